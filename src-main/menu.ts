import { basename } from 'node:path'
import { Menu, nativeTheme, type MenuItemConstructorOptions as Item } from 'electron'
import { THEMES, type Command, type Theme } from './bridge'
import { EXPORTS } from './export-menu'

interface MenuActions {
  command(command: Command): void
  open(path: string): void
  setTheme(theme: Theme): void
}

const separator: Item = { type: 'separator' }
const THEME_LABELS = { system: 'As the system', light: 'Light', dark: 'Dark' }
const isMac = process.platform === 'darwin'

/** The native menu. The window says which of its commands make sense at the moment. */
export class AppMenu {
  private enabled = new Set<string>()
  private readonly commands = new Set<Command>()

  constructor(private readonly actions: MenuActions) {}

  enable(commands: string[]): void {
    this.enabled = new Set(commands)
    for (const command of this.commands) {
      const item = Menu.getApplicationMenu()?.getMenuItemById(command)
      if (item) item.enabled = this.enabled.has(command)
    }
  }

  build(recent: string[]): void {
    const menus: Item[] = [
      { label: '&File', submenu: this.fileMenu(recent) },
      { label: '&Edit', submenu: this.editMenu() },
      { label: '&View', submenu: this.viewMenu() },
      { label: '&Run', submenu: this.runMenu() },
      { label: '&Help', submenu: [this.item('about', 'Shortcuts and version', 'F1')] },
    ]
    Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus))
  }

  private item(id: Command, label: string, accelerator?: string): Item {
    this.commands.add(id)
    return { id, label, accelerator, enabled: this.enabled.has(id), click: () => this.actions.command(id) }
  }

  private fileMenu(recent: string[]): Item[] {
    return [
      this.item('new', 'New case', 'CmdOrCtrl+N'),
      this.item('open', 'Open case, shape or mesh…', 'CmdOrCtrl+O'),
      this.item('open-results', 'Open results folder…', 'CmdOrCtrl+Shift+O'),
      {
        label: 'Open recent',
        enabled: recent.length > 0,
        // A single & would mark a shortcut letter.
        submenu: recent.map((path) => ({
          label: basename(path).replaceAll('&', '&&'),
          click: () => this.actions.open(path),
        })),
      },
      separator,
      this.item('save', 'Save', 'CmdOrCtrl+S'),
      this.item('save-as', 'Save as…', 'CmdOrCtrl+Shift+S'),
      separator,
      { label: 'Export', submenu: this.exportMenu() },
      separator,
      { role: isMac ? 'close' : 'quit' },
    ]
  }

  private exportMenu(): Item[] {
    return EXPORTS.flatMap((group) => [separator, ...group.map((entry) => this.item(...entry))]).slice(1)
  }

  private editMenu(): Item[] {
    return [
      this.item('undo', 'Undo', 'CmdOrCtrl+Z'),
      this.item('redo', 'Redo', process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z'),
      separator,
      { role: 'cut' },
      { role: 'copy' },
      { role: 'paste' },
      { role: 'selectAll' },
    ]
  }

  private viewMenu(): Item[] {
    const themes = THEMES.map((theme): Item => ({
      id: `theme-${theme}`,
      label: THEME_LABELS[theme],
      type: 'radio',
      checked: nativeTheme.themeSource === theme,
      click: () => this.actions.setTheme(theme),
    }))
    return [
      this.item('page-start', 'Start', 'CmdOrCtrl+1'),
      this.item('page-model', 'Model', 'CmdOrCtrl+2'),
      this.item('page-sweep', 'Sweep', 'CmdOrCtrl+3'),
      this.item('page-runs', 'Runs', 'CmdOrCtrl+4'),
      this.item('page-verification', 'Verification', 'CmdOrCtrl+5'),
      separator,
      this.item('toggle-plots', 'Show or hide plots', 'CmdOrCtrl+J'),
      { label: 'Theme', submenu: themes },
      separator,
      { role: 'zoomIn' },
      { role: 'zoomOut' },
      { role: 'resetZoom' },
      { role: 'togglefullscreen' },
    ]
  }

  private runMenu(): Item[] {
    return [
      this.item('run', 'Run or continue', 'F5'),
      this.item('pause', 'Pause', 'F6'),
      this.item('step', 'One step', 'F7'),
      this.item('stop', 'Stop', 'Shift+F5'),
      separator,
      this.item('resume', 'Resume from checkpoint', 'CmdOrCtrl+F5'),
      this.item('check-accuracy', 'Check accuracy', 'F8'),
    ]
  }
}

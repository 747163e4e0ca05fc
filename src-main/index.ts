import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { app } from 'electron'
import { lockDown } from './security'
import { Shell } from './shell'

/** The file or folder on a command line. An unpackaged app has its own folder as the first plain argument. */
function namedPath(): string | undefined {
  const plain = process.argv.slice(1).filter((argument) => !argument.startsWith('-'))
  const path = plain[process.defaultApp ? 1 : 0]
  // Some Linux desktops pass a URL.
  return path && (path.startsWith('file://') ? fileURLToPath(path) : resolve(path))
}

function main(): void {
  let opening = namedPath()
  // A file opened while the app runs goes to the window that is there already.
  if (!app.requestSingleInstanceLock({ opening })) return app.quit()

  let shell: Shell | undefined
  const open = (path: string | undefined): void => {
    if (shell) shell.present(path)
    else opening = path ?? opening
  }
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { opening?: string }).opening))
  // On macOS, file associations arrive as events.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open(path)
  })
  app.on('window-all-closed', () => app.quit())
  // Machines without a usable graphics driver, such as remote desktops, still get a view.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  // Dense curves draw faster on the processor, and far faster than on a software graphics driver.
  app.commandLine.appendSwitch('disable-accelerated-2d-canvas')
  lockDown()
  app.once('ready', () => (shell = new Shell(resolve(__dirname, '..'), opening)))
}

main()

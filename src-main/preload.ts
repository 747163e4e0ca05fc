import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge } from './bridge'

const bridge: Bridge = {
  invoke: (method, input) => ipcRenderer.invoke('shell', method, input),
  listen: (listener) => void ipcRenderer.on('event', (_, event) => listener(event)),
}
contextBridge.exposeInMainWorld('echoform', bridge)

ipcRenderer.on('port', ({ ports }, hostId: number) => window.postMessage({ hostId }, window.origin, ports))

// A drop grants access to a file, so it is handled here, out of the page's reach, and only if the user made it.
window.addEventListener('dragover', (event) => event.preventDefault())
window.addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0]
  if (!file || !event.isTrusted) return
  event.preventDefault()
  // Electron 32 replaced File.path with webUtils.
  const path = webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path
  if (path) ipcRenderer.send('drop', path)
})

// The entry of the app's utility processes.
import { FileAccess } from './utility/access'
import { createHandlers } from './utility/handlers'
import { serve } from './utility/serve'

/** As much of Electron's ports as is used here; the solver does not depend on Electron. */
interface Port {
  on(event: 'message', listener: (event: { data: unknown; ports: Port[] }) => void): void
  on(event: 'close', listener: () => void): void
  postMessage(message: unknown): void
  start(): void
}

const parent = (process as unknown as { parentPort: Port }).parentPort
const access = new FileAccess((message) => parent.postMessage(message))

parent.on('message', ({ data, ports: [window] }) => {
  if (!window) return access.receive(data)
  const { handlers, stop } = createHandlers(access)
  window.on('message', (event) => void serve(handlers, event.data, (reply) => window.postMessage(reply)))
  // A run outlives its window just long enough to write a checkpoint.
  window.on('close', () => void stop().finally(() => process.exit()))
  window.start()
})

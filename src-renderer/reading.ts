import { fileName } from './format'
import { Host } from './links/host'
import { useMessages } from './stores/messages'

/** A large file would hold up the errands, and stay in their memory. */
const reader = new Host('check')

/** Reads a file in a process of its own, and says so meanwhile. */
export async function readAside<Value>(file: string, read: (host: Host) => Promise<Value>): Promise<Value> {
  const messages = useMessages()
  const waiting = `Reading ${fileName(file)}…`
  messages.tell('info', waiting)
  try {
    return await read(reader)
  } finally {
    messages.retract(waiting)
    reader.kill()
  }
}

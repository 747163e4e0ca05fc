import { MessageChannelMain, utilityProcess, type UtilityProcess, type WebContents } from 'electron'
import { accessMessageSchema } from '../src-solver/hosts/protocol'
import type { HostRole, ShellEvent } from './bridge'
import type { Grants } from './grants'

/** Starts the solver's utility processes, joins each to the window by a port of its own, and reports their ends. */
export class Hosts {
  private readonly running = new Map<number, UtilityProcess>()

  constructor(
    private readonly script: string,
    private readonly grants: Grants,
  ) {}

  start(contents: WebContents, role: HostRole, id: number): void {
    const child = utilityProcess.fork(this.script, [], { serviceName: `Echoform ${role}` })
    this.running.set(id, child)
    child.on('message', (message) => this.answer(child, message))
    child.on('exit', (code) => {
      if (this.running.get(id) !== child) return
      this.running.delete(id)
      if (!contents.isDestroyed()) contents.send('event', { type: 'host-exit', id, code } satisfies ShellEvent)
    })
    const { port1, port2 } = new MessageChannelMain()
    child.postMessage('connect', [port1])
    contents.postMessage('port', id, [port2])
  }

  stop(id: number): void {
    const child = this.running.get(id)
    this.running.delete(id)
    if (child && !child.kill()) child.once('spawn', () => child.kill())
  }

  /** The page has gone. Each host sees its port close, writes a checkpoint if it is running a case, and ends. */
  abandon(): void {
    this.running.clear()
  }

  private answer(child: UtilityProcess, message: unknown): void {
    const { id, action, path, access } = accessMessageSchema.parse(message)
    if (action === 'grant') this.grants.add(path, access)
    child.postMessage({ id, allowed: this.grants.allows(path, access) })
  }
}

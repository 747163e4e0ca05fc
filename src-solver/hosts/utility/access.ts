import * as z from 'zod'
import { fileReferences, parseCase, type LoadedCase } from '../../case/load'
import type { Case } from '../../case/schema'
import { InputError } from '../../errors'
import type { Access, AccessMessage } from '../protocol'

const answerSchema = z.strictObject({ id: z.int(), allowed: z.boolean() })

/** Asks the main process before touching any path that came from the window. */
export class FileAccess {
  private readonly waiting = new Map<number, (allowed: boolean) => void>()
  private lastId = 0

  constructor(private readonly send: (message: AccessMessage) => void) {}

  receive(message: unknown): void {
    const { id, allowed } = answerSchema.parse(message)
    this.waiting.get(id)?.(allowed)
    this.waiting.delete(id)
  }

  async require(path: string, access: Access): Promise<void> {
    if (await this.exchange('ask', path, access)) return
    throw new InputError(`Echoform can ${access} only files that you have chosen`, { file: path })
  }

  /** Only for paths that were read from a file which the user chose. */
  grant(path: string, access: Access): Promise<boolean> {
    return this.exchange('grant', path, access)
  }

  /** The window's draft, whose paths are all absolute, once its files are known to be the user's. */
  async admit(draft: Case): Promise<LoadedCase> {
    const loaded = parseCase(draft, '/')
    for (const { file } of fileReferences(loaded.case)) await this.require(file, 'read')
    return loaded
  }

  private exchange(action: AccessMessage['action'], path: string, access: Access): Promise<boolean> {
    const id = ++this.lastId
    this.send({ id, action, path, access })
    return new Promise((resolve) => this.waiting.set(id, resolve))
  }
}

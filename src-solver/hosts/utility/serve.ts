import { basename } from 'node:path'
import * as z from 'zod'
import { InputError, RunError } from '../../errors'
import {
  callSchema,
  requestSchemas,
  type Input,
  type Method,
  type Note,
  type Output,
  type InputFault,
  type Reply,
} from '../protocol'

export type Handlers = {
  [M in Method]: (input: Input<M>, note: (note: Note<M>) => void) => Output<M> | Promise<Output<M>>
}

/** The window has buttons where the command line has flags and keys to type. */
const TYPING_ADVICE = /[;,][^;,]* with --[a-z]+|: set "weld": true[^.]*/g

export function describeProblem(error: unknown): InputFault {
  if (error instanceof InputError) {
    const { key, file, line } = error.place
    const inFile = { file: file && basename(file), line }
    const reason = error.reason.replace(TYPING_ADVICE, '')
    const [message, beside] = [error.place, inFile].map((place) => new InputError(reason, place).message)
    return { kind: 'input', message, reason: beside, key, clash: error.reason.includes('--overwrite') }
  }
  const message = error instanceof Error ? error.message : String(error)
  if (error instanceof RunError) return { kind: 'run', message, reason: message }
  console.error(error)
  return { kind: 'fault', message, reason: message }
}

/** Answers one message from the window, which is not trusted to have sent a valid one. */
export async function serve(handlers: Handlers, message: unknown, send: (reply: Reply) => void): Promise<void> {
  const { id } = z.object({ id: z.int() }).catch({ id: -1 }).parse(message)
  try {
    const call = callSchema.safeParse(message)
    const input = call.success ? requestSchemas[call.data.method].safeParse(call.data.input) : call
    if (!call.success || !input.success) throw new InputError(`invalid request: ${input.error?.issues[0].message}`)
    const value = await handlers[call.data.method](input.data as never, (note) => send({ id, type: 'note', note }))
    send({ id, type: 'value', value })
  } catch (error) {
    send({ id, type: 'problem', problem: describeProblem(error) })
  }
}

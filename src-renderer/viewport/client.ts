import type { ViewRequest, ViewResults } from '../../src-solver/view/protocol'
import type { Requester } from './types'

/** The solver process has moved on to another mesh or field. */
export class Stale extends Error {
  constructor(readonly type: ViewRequest['type']) {
    super()
  }
}

/** Asks the solver process, and remembers the last answer on each topic. */
export class ViewClient {
  private readonly answers: Map<string, { key: string; result: unknown }> = new Map()

  constructor(private readonly request: Requester) {}

  async ask<Request extends ViewRequest>(request: Request): Promise<ViewResults[Request['type']]> {
    // Vue's proxies cannot cross to another process.
    const reply = await this.request(JSON.parse(JSON.stringify(request)))
    if (reply.stale) throw new Stale(request.type)
    return reply.result as ViewResults[Request['type']]
  }

  /** Asks only if the request or the `version` differs from the last on this topic. */
  async recall<Request extends ViewRequest>(
    topic: string,
    request: Request,
    version?: number,
  ): Promise<ViewResults[Request['type']]> {
    const key = JSON.stringify([request, version])
    const last = this.answers.get(topic)
    const result = last?.key === key ? (last.result as ViewResults[Request['type']]) : await this.ask(request)
    this.answers.set(topic, { key, result })
    return result
  }

  forget(): void {
    this.answers.clear()
  }
}

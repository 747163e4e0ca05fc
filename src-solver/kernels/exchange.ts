import { memoised } from '../memoised'
import type { Transfer } from '../ranks'
import type { Decomposition } from './decompose'
import type { Cargo } from './pack-halo'
import type { Subdomain } from './subdomain'

const TAGS: Record<Cargo, number> = { values: 0, sums: 1 }

interface Message {
  from: number
  to: number
  bytes: Uint8Array
}

/** This rank's messages of one cargo and level. */
interface Routes {
  copies: { source: Uint8Array; target: Uint8Array }[]
  sends: Message[]
  receives: Message[]
}

function routesOf({ ranks, rankOf }: Decomposition, subdomains: Subdomain[], cargo: Cargo, level: number): Routes {
  const messages = (end: 'outgoing' | 'incoming'): Message[] =>
    subdomains
      .flatMap(({ index, mail }) =>
        (mail?.[cargo][end].boxes ?? []).map(({ other, bytesFor }) => {
          const [from, to] = end === 'outgoing' ? [index, other] : [other, index]
          return { from, to, bytes: bytesFor(level) }
        }),
      )
      .filter(({ bytes }) => bytes.length)
      // Two ranks tell their messages apart by this order.
      .sort((a, b) => a.from - b.from || a.to - b.to)
  const isLocal = ({ from, to }: Message): boolean => rankOf[from] === ranks.rank && rankOf[to] === ranks.rank
  const [outgoing, incoming] = [messages('outgoing'), messages('incoming')]
  const targets = incoming.filter(isLocal)
  return {
    copies: outgoing.filter(isLocal).map(({ bytes }, k) => ({ source: bytes, target: targets[k].bytes })),
    sends: outgoing.filter((message) => !isLocal(message)),
    receives: incoming.filter((message) => !isLocal(message)),
  }
}

/** Carries one cargo between subdomains: by a copy within a rank, and otherwise while other work goes on. */
export class Exchange {
  private readonly routesFor = memoised((level: number) =>
    routesOf(this.decomposition, this.subdomains, this.cargo, level),
  )
  private sending: Transfer[] = []
  private receiving: Transfer[] = []

  constructor(
    private readonly decomposition: Decomposition,
    private readonly subdomains: Subdomain[],
    private readonly cargo: Cargo,
  ) {}

  start(level: number): void {
    const { ranks, rankOf } = this.decomposition
    const { copies, sends, receives } = this.routesFor(level)
    const tag = TAGS[this.cargo]
    this.receiving = receives.map(({ from, bytes }) => ranks.startReceive(rankOf[from], tag, bytes))
    this.settle()
    for (const subdomain of this.subdomains) subdomain.move(this.cargo, 'outgoing', level)
    this.sending = sends.map(({ to, bytes }) => ranks.startSend(rankOf[to], tag, bytes))
    for (const { source, target } of copies) target.set(source)
  }

  finish(level: number): void {
    this.decomposition.ranks.finish(this.receiving)
    for (const subdomain of this.subdomains) subdomain.move(this.cargo, 'incoming', level)
  }

  /** Waits until the outgoing boxes may be written again. */
  settle(): void {
    this.decomposition.ranks.finish(this.sending.splice(0))
  }
}

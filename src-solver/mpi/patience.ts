/** Times in milliseconds. A wait polls, then offers its core between polls, and then sleeps between them. */
const POLL_FOR = 0.01
const YIELD_FOR = 1
const LONGEST_NAP = 2
/** A nap's share of the time since anything happened, and so the most that it adds to a wait. */
const NAP_SHARE = 0.1
/** A poll that takes this long has moved a part of a long message, and more will follow. */
const BUSY_POLL = 0.05
/** If the core is gone this long once offered, others need it, and waits go straight to sleep for a while. */
const TAKEN_FOR = 0.3
const CROWDED_FOR = 100

const bed = new Int32Array(new SharedArrayBuffer(4))
let crowdedUntil = 0

/** Polls until `isDone`. `meanwhile` is called only once the wait has grown long. */
export function waitUntil(isDone: () => boolean, yieldCore: () => void, meanwhile?: () => void): void {
  if (isDone()) return
  const began = performance.now()
  let lastBusy = began
  for (let before = began; !isDone(); before = performance.now()) {
    const now = performance.now()
    if (now - began < POLL_FOR) continue
    if (now - began > YIELD_FOR) meanwhile?.()
    else if (now > crowdedUntil) {
      yieldCore()
      if (performance.now() - now > TAKEN_FOR) crowdedUntil = now + CROWDED_FOR
      continue
    }
    if (now - before > BUSY_POLL) lastBusy = now
    else Atomics.wait(bed, 0, 0, Math.min(LONGEST_NAP, NAP_SHARE * (now - lastBusy)))
  }
}

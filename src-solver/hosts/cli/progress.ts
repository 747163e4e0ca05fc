import { constants } from 'node:os'
import cliProgress from 'cli-progress'
import { stopSignals } from './signals'
import { isSilent, note } from './terminal'

const LOG_INTERVAL_MS = 10_000

/** A bar on a terminal, and a line now and then in a log. It appears with the first update. */
export function progressBar(): { update(fraction: number, detail: string): void; stop(): void } {
  const bar = new cliProgress.SingleBar(
    {
      format: '{bar} {percentage}%  {detail}',
      barsize: 30,
      clearOnComplete: true,
      gracefulExit: false,
      linewrap: true,
      noTTYOutput: false,
    },
    cliProgress.Presets.shades_classic,
  )
  let logged = -Infinity
  return {
    update(fraction, detail) {
      if (isSilent()) return
      if (process.stderr.isTTY) {
        if (bar.isActive) bar.update(fraction, { detail })
        else bar.start(1, fraction, { detail })
      } else if (Date.now() - logged > LOG_INTERVAL_MS) {
        logged = Date.now()
        note(`${Math.floor(100 * fraction)}%  ${detail}`)
      }
    },
    stop: () => bar.stop(),
  }
}

/** Aborted by Ctrl-C, `kill` or a closing terminal. Its reason is the shell's exit code for that signal. */
export function stopRequest(quiet = false): AbortSignal {
  const controller = new AbortController()
  let askedAt = Infinity
  for (const name of stopSignals()) {
    process.on(name, () => {
      const code = 128 + constants.signals[name]
      // npm and job scripts pass a signal on, so one request can arrive twice.
      if (name === 'SIGINT' && Date.now() - askedAt > 1000) process.exit(code)
      if (controller.signal.aborted) return
      askedAt = Date.now()
      if (!quiet) note(`Stopping at a checkpoint${name === 'SIGINT' ? ' (Ctrl-C again quits without one)' : ''}`)
      controller.abort(code)
    })
  }
  return controller.signal
}

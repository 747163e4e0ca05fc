import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { VerifyRow } from '../../src-solver/hosts/protocol'
import { Host } from '../links/host'
import { useMessages } from './messages'
import { useRun } from './run'

/** The studies against exact solutions, run in a process of their own. */
export const useVerification = defineStore('verification', () => {
  const messages = useMessages()
  const run = useRun()
  const host = new Host('verify')
  const selected = ref<string>()
  const running = ref<string>()
  const rows = shallowRef<VerifyRow[]>([])

  function add(row: VerifyRow): void {
    const others = rows.value.filter(
      ({ name, degree, coupling }) => name !== row.name || degree !== row.degree || coupling !== row.coupling,
    )
    rows.value = [...others, row]
  }

  /** Runs the study at one degree, or else at all of its own. */
  async function start(name: string, degree?: number): Promise<void> {
    running.value = name
    await messages.attempt('The study failed', () => host.call('verify', { name, degree, threads: run.threads }, add))
    host.kill()
    running.value = undefined
  }

  return { selected, running, rows, start, stop: () => host.kill() }
})

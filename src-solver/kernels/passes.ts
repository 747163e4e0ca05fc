import type { Arena } from './arena'
import { GROUP, TASK_WORDS, taskWords, type Task } from './layout'

/** What one thread does in one turn. It waits for some other jobs of its pass, which are given by their places. */
export interface Job {
  tasks: Task[]
  waits: number[]
}

/** Writes a record for each job of a pass, as the scheduler reads them. `table` names the module's functions. */
export function writePass(arena: Arena, table: string[], jobs: Job[]): Uint32Array {
  const records = arena.words((jobs.length * GROUP.end) / 4)
  jobs.forEach(({ tasks, waits }, place) => {
    const words = tasks.flatMap((task) => taskWords(task, table))
    const others = waits.map((other) => records.byteOffset + other * GROUP.end)
    const fields = [words.length / TASK_WORDS, arena.putWords(words), others.length, arena.putWords(others)]
    records.set(fields, (place * GROUP.end + GROUP.taskCount) / 4)
  })
  return records
}

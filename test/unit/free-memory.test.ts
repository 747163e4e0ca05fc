import { mkdirSync, writeFileSync } from 'node:fs'
import { totalmem } from 'node:os'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { freeMemory, freeMemoryOnLinux } from '../../src-solver/model/free-memory'
import { scratch } from '../support/scratch'

const { folder } = scratch()
const GIB = 2 ** 30
const MEMINFO = `MemTotal:       ${64 * 2 ** 20} kB
MemFree:         ${2 ** 20} kB
MemAvailable:   ${40 * 2 ** 20} kB
CommitLimit:    ${32 * 2 ** 20} kB
Committed_AS:   ${2 * 2 ** 20} kB
`

function freeGib(files: Record<string, string | number>) {
  const root = folder()
  for (const [name, text] of Object.entries({ 'proc/meminfo': MEMINFO, ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), `${text}\n`)
  }
  return freeMemoryOnLinux(root) / GIB
}

it('counts the cache as free, unless the system never overcommits', () => {
  expect(freeGib({})).toBe(40)
  expect(freeGib({ 'proc/sys/vm/overcommit_memory': 2 })).toBe(30)
})

it("takes the least room of all the groups round a Slurm task's, in version 2", () => {
  const job = {
    'proc/self/cgroup': '0::/job/step/task',
    'proc/self/mountinfo': '30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw',
    'sys/fs/cgroup/job/memory.max': 16 * GIB,
    'sys/fs/cgroup/job/memory.current': 15 * GIB,
    // Shared memory is among `file`, and cannot be taken back.
    'sys/fs/cgroup/job/memory.stat': `file ${9 * GIB}\ninactive_file ${4 * GIB}\nactive_file ${2 * GIB}`,
    'sys/fs/cgroup/job/step/memory.max': 12 * GIB,
    'sys/fs/cgroup/job/step/memory.current': GIB,
    'sys/fs/cgroup/job/step/task/memory.max': 'max',
    'sys/fs/cgroup/job/step/task/memory.current': GIB,
  }
  expect(freeGib(job)).toBe(7)
  expect(freeGib({ ...job, 'sys/fs/cgroup/job/step/task/memory.high': 3 * GIB })).toBe(2)
  expect(freeGib({ ...job, 'sys/fs/cgroup/job/step/memory.current': 13 * GIB })).toBe(0)
})

it('finds a version 1 group in a container, which mounts only its own', () => {
  const container = {
    'proc/self/cgroup': '5:cpu,cpuacct:/other\n4:memory:/my pod/a\n0::/',
    'proc/self/mountinfo': [
      '40 30 0:30 /other /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu,cpuacct',
      '41 30 0:31 /my\\040pod/a /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory',
    ].join('\n'),
    'sys/fs/cgroup/memory/memory.limit_in_bytes': 8 * GIB,
    'sys/fs/cgroup/memory/memory.usage_in_bytes': 5 * GIB,
    'sys/fs/cgroup/memory/memory.stat': `inactive_file 0\ntotal_inactive_file ${3 * GIB}`,
  }
  expect(freeGib(container)).toBe(6)
  const unlimited = { ...container, 'sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712' }
  expect(freeGib(unlimited)).toBe(40)
  const stat = `hierarchical_memory_limit ${6 * GIB}`
  expect(freeGib({ ...unlimited, 'sys/fs/cgroup/memory/memory.stat': stat })).toBe(1)
})

it('gives a part of the memory of this machine', () => {
  expect(freeMemory()).toBeGreaterThan(0)
  expect(freeMemory()).toBeLessThanOrEqual(totalmem())
})

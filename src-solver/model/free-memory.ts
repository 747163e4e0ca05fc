import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { freemem, totalmem } from 'node:os'
import { posix } from 'node:path'

type Read = (file: string) => string

/** How each version of control groups tells of memory. The system takes the `cache` back before it kills. */
const CGROUPS = [
  {
    membership: /^0::(.*)$/m,
    mount: / - cgroup2 /,
    limits: ['memory.max', 'memory.high'],
    use: 'memory.current',
    cache: ['active_file', 'inactive_file', 'slab_reclaimable'],
  },
  {
    membership: /^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)$/m,
    mount: / - cgroup \S+ (\S*,)?memory(,|$)/,
    limits: ['memory.limit_in_bytes'],
    use: 'memory.usage_in_bytes',
    cache: ['total_active_file', 'total_inactive_file'],
  },
]

function entry(table: string, name: string): number | undefined {
  const [, value, unit] = new RegExp(`^${name}:?\\s+(\\d+)( kB)?$`, 'm').exec(table) ?? []
  return value === undefined ? undefined : Number(value) * (unit ? 1024 : 1)
}

const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(parseInt(code, 8)))

/** The folders of this process's group and of all those round it that are in sight. */
function groupFolders(read: Read, { membership, mount }: (typeof CGROUPS)[number]): string[] {
  const group = membership.exec(read('/proc/self/cgroup'))?.[1]
  if (group === undefined) return []
  const mounts = read('/proc/self/mountinfo').split('\n')
  return mounts
    .filter((line) => mount.test(line))
    .flatMap((line) => {
      // A container mounts only its own part of the tree.
      const [top, place] = line.split(' ').slice(3, 5).map(unescaped)
      const steps = posix.relative(top, group).split('/').filter(Boolean)
      if (steps[0] === '..') return []
      return [place, ...steps.map((_, last) => posix.join(place, ...steps.slice(0, last + 1)))]
    })
}

function roomInGroups(read: Read): number[] {
  return CGROUPS.flatMap((version) =>
    groupFolders(read, version).map((folder) => {
      const stat = read(`${folder}/memory.stat`)
      const own = version.limits.map((name) => parseInt(read(`${folder}/${name}`)))
      // Version 1 also gives the least limit of the groups that are out of sight.
      const limits = [...own, entry(stat, 'hierarchical_memory_limit') ?? NaN].filter(Number.isFinite)
      const cache = version.cache.reduce((sum, name) => sum + (entry(stat, name) ?? 0), 0)
      return Math.min(...limits) - Math.max(0, Number(read(`${folder}/${version.use}`)) - cache)
    }),
  )
}

/** `root` is where /proc and /sys are. */
export function freeMemoryOnLinux(root = ''): number {
  const read: Read = (file) => {
    try {
      return readFileSync(root + file, 'utf8')
    } catch {
      return ''
    }
  }
  const info = read('/proc/meminfo')
  const rooms = [entry(info, 'MemAvailable') ?? freemem(), ...roomInGroups(read)]
  const neverOvercommits = read('/proc/sys/vm/overcommit_memory').trim() === '2'
  if (neverOvercommits) rooms.push((entry(info, 'CommitLimit') ?? Infinity) - (entry(info, 'Committed_AS') ?? 0))
  return Math.max(0, Math.min(...rooms))
}

/** macOS keeps hardly any memory unused, but tells what percentage it could give. */
function freeMemoryOnMac(): number {
  const { stdout } = spawnSync('/usr/sbin/sysctl', ['-n', 'kern.memorystatus_level'], { encoding: 'utf8' })
  return (totalmem() * (Number(stdout) || 100)) / 100
}

/** The bytes that this process could still take, without swapping and without being killed. */
export function freeMemory(): number {
  if (process.platform === 'linux') return freeMemoryOnLinux()
  // Windows counts its cache as free.
  return process.platform === 'darwin' ? freeMemoryOnMac() : freemem()
}

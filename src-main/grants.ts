import { isAbsolute, relative, resolve, sep } from 'node:path'
import type { Access } from '../src-solver/hosts/protocol'

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}

/** The files and folders that the user chose, or that an opened case names. The window can reach nothing else. */
export class Grants {
  private readonly granted = new Map<string, Access>()

  /** Nothing inside `readOnly` is ever written. */
  constructor(private readonly readOnly: string) {
    this.add(readOnly, 'read')
  }

  /** A folder's grant covers what is in it, and writing includes reading. */
  add(path: string, access: Access): string {
    const absolute = resolve(path)
    if (this.granted.get(absolute) !== 'write') this.granted.set(absolute, access)
    return absolute
  }

  allows(path: string, access: Access): boolean {
    if (!isAbsolute(path) || (access === 'write' && isWithin(this.readOnly, path))) return false
    return [...this.granted].some(([root, given]) => (access === 'read' || given === 'write') && isWithin(root, path))
  }

  require(path: string, access: Access): void {
    if (!this.allows(path, access)) throw new Error(`${path}: Echoform can ${access} only files that you have chosen`)
  }
}

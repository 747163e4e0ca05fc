import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { fileReferences, pinSurfaceNames, withAbsolutePaths } from '../case/load'
import type { Model } from '../model/model'
import type { ResolvedCase } from '../model/resolve'
import { digestsOf, type Digests } from '../output/digests'

/** By these the window tells whether a file has changed since the run. Undefined if the case names none. */
export function inputDigests(resolved: ResolvedCase): Digests | undefined {
  // A mesh that was handed over need not have a file.
  const files = fileReferences(resolved).flatMap(({ file }) => (existsSync(file) ? [file] : []))
  return files.length ? digestsOf(files) : undefined
}

/** A hash takes less than 2 GiB in one call. */
const HASHED_AT_ONCE = 2 ** 24

/**
 * Stands for all that the results depend on: not titles, paths, threads or how often checkpoints are written. A key
 * added to the case format must be left out while it has its default, or older checkpoints would no longer match.
 */
export function fingerprintOf({ loaded, mesh, materials, conditions }: Model, resolved: ResolvedCase): string {
  const hash = createHash('sha256')
  const spec = withAbsolutePaths({ ...loaded, case: resolved })
  pinSurfaceNames(spec)
  for (const reference of fileReferences(spec)) {
    if (reference !== spec.mesh) hash.update(readFileSync(reference.file))
    reference.file = ''
  }
  if ('file' in spec.mesh || mesh.cut) {
    const faces = Int32Array.from(conditions.keys())
    for (const array of [mesh.coordinates, mesh.corners, materials.regionOfCell, faces])
      for (let at = 0; at < array.length; at += HASHED_AT_ONCE) hash.update(array.subarray(at, at + HASHED_AT_ONCE))
    hash.update(JSON.stringify([...conditions.values()].map(({ name }) => name)))
  }
  const unimportant = { $schema: undefined, title: undefined, description: undefined }
  hash.update(JSON.stringify({ ...spec, ...unimportant, output: { ...spec.output, checkpointSeconds: undefined } }))
  return hash.digest('hex')
}

import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import * as z from 'zod'
import { fileReferences, parseCase, type LoadedCase } from '../case/load'
import { InputError } from '../errors'
import { requireEstimable } from '../estimate/estimate'
import { meshFiles } from '../mesh/read'
import { writeJson } from '../output/atomic'
import { digestsOf } from '../output/digests'
import { settle } from '../model/automatic/settle'
import { buildModel } from '../model/model'
import { listMembers, memberCase, type Member } from './members'
import { PLANES, type SweepAxis } from './types'

export const MANIFEST_FILE = 'sweep.json'

const manifestSchema = z.object({
  version: z.literal(1),
  case: z.unknown(),
  folder: z.string(),
  axes: z.array(z.object({ key: z.string(), values: z.array(z.unknown()), plane: z.enum(PLANES).optional() })),
  inputs: z.record(z.string(), z.string()),
  estimateError: z.boolean().optional(),
  slurmJob: z.string().regex(/^\d+$/).optional(),
})

export const isSweep = (folder: string): boolean => existsSync(join(folder, MANIFEST_FILE))

export interface Sweep {
  out: string
  base: LoadedCase
  axes: SweepAxis[]
  members: Member[]
  /** The SHA-256 of each mesh and signal file, by path, so that members of different inputs are never merged. */
  inputs: Record<string, string>
  estimateError?: boolean
  /** The job array submitted last. */
  slurmJob?: string
}

/** Meshes, the files that they include, and signals. */
export function inputFiles(cases: LoadedCase[]): string[] {
  const [meshes, signals] = [new Set<string>(), new Set<string>()]
  for (const { case: spec, folder } of cases) {
    for (const part of fileReferences(spec)) (part === spec.mesh ? meshes : signals).add(resolve(folder, part.file))
  }
  return [...[...meshes].flatMap((file) => meshFiles(file)), ...signals]
}

function faultOf(given: LoadedCase): unknown {
  try {
    const { loaded, mesh } = settle(given)
    buildModel(loaded, mesh)
    return undefined
  } catch (error) {
    return error
  }
}

/** Checks every member's case against the schema, and writes nothing. */
export function planSweep(given: LoadedCase, out: string, axes: SweepAxis[], estimateError?: boolean): Sweep {
  // The axes are recorded apart, so that values can be added.
  const base = { ...given, case: { ...given.case } }
  delete base.case.sweep
  const members = listMembers(axes)
  const cases = members.map(({ values }) => memberCase(base, axes, values))
  if (estimateError) requireEstimable(cases[0].case)
  // A fault that the first and the last member share lies in the case, and is not worth starting a sweep for.
  const fault = faultOf(cases[0])
  if (fault && String(fault) === String(faultOf(cases[cases.length - 1]))) throw fault
  const inputs = digestsOf(inputFiles(cases))
  return { out: resolve(out), base, axes, members, inputs, estimateError }
}

export function writeManifest({ out, base, axes, inputs, estimateError, slurmJob }: Sweep): void {
  const manifest = { version: 1, axes, estimateError, slurmJob, folder: base.folder, inputs, case: base.case }
  writeJson(join(out, MANIFEST_FILE), manifest)
}

export function openSweep(out: string): Sweep {
  const file = join(out, MANIFEST_FILE)
  if (!existsSync(file)) throw new InputError(`this is not a sweep's folder: it has no ${MANIFEST_FILE}`, { file: out })
  let manifest: z.output<typeof manifestSchema>
  try {
    manifest = manifestSchema.parse(JSON.parse(readFileSync(file, 'utf8')))
  } catch {
    throw new InputError('this is not a sweep that this Echoform can read; choose another folder', { file })
  }
  const { axes, inputs, estimateError, slurmJob } = manifest
  const base = parseCase(manifest.case, manifest.folder, file)
  return { out: resolve(out), base, axes, members: listMembers(axes), inputs, estimateError, slurmJob }
}

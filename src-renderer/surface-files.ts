// Bringing a surface file into the open case.
import type { Case, SurfacesSpec } from '../src-solver/case/schema'
import type { SurfaceFacts } from '../src-solver/hosts/protocol'
import type { Import } from './case/import'
import { addSurface, clearToSurfaces } from './case/surfaces'
import { fileName } from './format'
import { shell } from './links/shell'
import { readAside } from './reading'
import { useDocument } from './stores/document'
import { useLayout } from './stores/layout'
import { useMessages } from './stores/messages'
import { useModel } from './stores/model'
import { useSurfaceImport, type Answer } from './stores/surface-import'

/** Undefined if it is no surface file. */
export function readFacts(file: string): Promise<SurfaceFacts | undefined> {
  return readAside(file, (host) => host.call('surface', { file }))
}

/** Gives a room a source and a probe, once its mesh can say where its fluid is. */
export async function furnish({ frequency }: Import): Promise<void> {
  const document = useDocument()
  const model = useModel()
  const { generation } = document
  const source = await model.freePoint()
  const probe = source && (await model.freePoint(source))
  if (!source || document.generation !== generation || document.draft?.sources.length) return
  document.amend((draft) => {
    draft.sources.push({ position: source, amplitude: 1, signal: { type: 'ricker', frequency } })
    if (probe && !draft.probes.length) draft.probes.push({ name: 'probe 1', position: probe })
  })
}

export async function applyImport(answer: Answer): Promise<void> {
  const { file, unit, dimension, filling, material, action } = answer
  useDocument().change((draft: Case) => {
    if (action === 'replace') clearToSurfaces(draft, dimension, unit)
    const own = (draft.mesh as SurfacesSpec).unit === unit ? {} : { unit }
    addSurface(draft, { file, interior: 'body', ...own }, filling, filling === 'material' ? material : undefined)
  })
  useLayout().goTo(['mesh'])
  if (filling === 'inside') await furnish(answer)
}

export async function chooseSurface(action: 'add' | 'replace'): Promise<void> {
  const file = await shell('chooseSource', { kind: 'surface' })
  if (!file) return
  await useMessages().attempt(`Cannot open ${fileName(file)}`, async () => {
    const facts = await readFacts(file)
    if (!facts)
      throw new Error('This is not a closed surface. Echoform reads STL, OBJ, PLY, STEP, IGES, BREP, Gmsh and CSV.')
    const answer = await useSurfaceImport().ask(file, facts, [action])
    if (answer) await applyImport(answer)
  })
}

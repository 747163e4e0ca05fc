import { statSync } from 'node:fs'
import { dirname } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { fileReferences, type LoadedCase } from '../../case/load'
import { InputError } from '../../errors'
import type { Field } from '../../mesh/field'
import type { Mesh } from '../../mesh/mesh'
import { SurfaceError } from '../../mesh/surfaces/refusal'
import { hasSkin } from '../../mesh/tiles/shapes'
import { settle } from '../../model/automatic/settle'
import { describeModel, type ModelDescription } from '../../model/describe'
import { RULES } from '../../model/rules'
import { readSnapshot, readToDraw } from '../../output/vtk/read'
import { writeVtu, type VtuOptions } from '../../output/vtk/write'
import { ViewService, type Annotations } from '../../view/service'
import type { ModelInfo } from '../protocol'
import { freePoint } from './free-point'
import { meshFacts, meshKey, modelMesh, type ModelMesh } from './model-mesh'
import { describeProblem } from './serve'

/** Undefined while the case is incomplete, which the check reports. */
function description(loaded: LoadedCase, mesh: Mesh): ModelDescription | undefined {
  try {
    return describeModel(loaded, mesh)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** The case's mesh and the field that the window shows, kept from one request to the next. */
export class Stage {
  readonly view = new ViewService()
  private built?: ModelMesh & { key: string; facts: Omit<ModelInfo, 'changed'> }
  private described?: {
    key: string
    annotations: Annotations
    facts: Pick<ModelInfo, 'maxFrequency' | 'fluids' | 'wallFits'>
  }
  private field?: Field
  /** Where the field was read from. */
  private file?: string
  /** The folder of a field that is drawn on its own mesh. */
  private ownMeshOf?: string
  /** The run that a field on cut cells is of. It always brings its own mesh. */
  private cutSource?: Mesh | string

  describe(loaded: LoadedCase): ModelInfo {
    const [builtBefore, annotatedBefore] = [this.built, this.described?.annotations]
    const key = meshKey(loaded)
    if (this.built?.key !== key) {
      const fresh = modelMesh(loaded)
      const isSame = builtBefore && !fresh.refusal && isDeepStrictEqual(fresh.mesh, builtBefore.mesh)
      const mesh = isSame ? builtBefore.mesh : fresh.mesh
      this.built = { ...fresh, mesh, key, facts: meshFacts(mesh) }
    }
    const { mesh, refusal, facts } = this.built
    const saved = fileReferences(loaded.case).map(({ file }) => statSync(file, { throwIfNoEntry: false })?.mtimeMs)
    const caseKey = JSON.stringify([key, loaded.case, saved])
    if (this.described?.key !== caseKey) {
      // Cut cells are made anew whenever the choice may differ, and choosing for them takes long.
      const settled = refusal ? undefined : settle(loaded, RULES, mesh, mesh.cut && this.built.chosen).loaded
      const { pointsPerWavelength, discontinuous, maxFrequency, fluids, wallFits } =
        (settled && description(settled, mesh)) ?? {}
      const fault = refusal instanceof SurfaceError ? refusal.fault : undefined
      const annotations = { degree: settled?.case.method.degree, pointsPerWavelength, discontinuous, fault }
      this.described = { key: caseKey, annotations, facts: { maxFrequency, fluids, wallFits } }
    }
    const changed = mesh !== builtBefore?.mesh || !isDeepStrictEqual(this.described.annotations, annotatedBefore)
    if (changed && !this.ownMeshOf) this.mount()
    return {
      ...facts,
      changed,
      ...this.described.facts,
      problem: refusal && describeProblem(refusal),
    }
  }

  freePoint(taken: number[][]): number[] | undefined {
    return this.built && !this.built.refusal ? freePoint(this.built.mesh, taken) : undefined
  }

  showLive(field: Field): void {
    this.file = undefined
    this.show(field, undefined, field.mesh)
  }

  dropLive(): void {
    if (this.field && !this.file) this.show(undefined, undefined)
  }

  /** Every snapshot stores a scattered pressure. Under moving walls alone it only repeats the total: `totalOnly`. */
  showStored(file: string | undefined, ownMesh: boolean, totalOnly: boolean = false): void {
    const field = file ? readToDraw(file) : undefined
    this.file = file
    if (totalOnly) delete field?.quantities.scattered_pressure
    this.show(field, file && ownMesh ? dirname(file) : undefined, file && dirname(file))
  }

  exportField(file: string, options: VtuOptions): void {
    if (!this.field) throw new InputError('there is no field to export: run the case first')
    if (options.surface && !hasSkin(this.field.mesh))
      throw new InputError('this field has no surface of its own: only closed surfaces and regridded meshes give one')
    const isCoarsened = this.field.mesh.order < this.field.degree
    const { mesh } = this.file && isCoarsened ? readSnapshot(this.file) : this.field
    writeVtu(file, { ...this.field, mesh }, options)
  }

  private show(field: Field | undefined, ownMeshOf: string | undefined, source?: Mesh | string): void {
    const cutSource = field?.mesh.cut && source
    const moved = ownMeshOf !== this.ownMeshOf || cutSource !== this.cutSource
    this.cutSource = cutSource
    this.field = field
    this.ownMeshOf = ownMeshOf
    if (moved) this.mount()
    else this.view.setField(field)
  }

  private mount(): void {
    this.view.setMesh(this.ownMeshOf ? undefined : this.built?.mesh, this.described?.annotations)
    this.view.setField(this.field)
  }
}

import createWabt from 'wabt'
import { faceKernel } from './face'
import { Constants, KERNELS, type KernelSpec } from './layout'
import { schedulerFunctions } from './scheduler'
import { Simd } from './simd'
import { forcingKernel, updateKernel } from './update'
import { volumeKernels } from './volume'
import { range } from './wat'

export const PAGE_BYTES = 65536
export const MAX_PAGES = 65536

export interface KernelModule {
  module: WebAssembly.Module
  constants: Constants
}

export const kernelName = ({ dimension, degree, form, precision }: KernelSpec): string =>
  `wasm-simd ${dimension}d degree-${degree} ${form} ${precision}`

async function assemble(spec: KernelSpec): Promise<KernelModule> {
  const simd = new Simd(spec.precision)
  const constants = new Constants()
  const functions = [
    ...volumeKernels(spec, constants),
    faceKernel(spec, 'wall'),
    faceKernel(spec, 'face'),
    forcingKernel(simd),
    updateKernel(simd, 'update', 0),
    ...range(4).map((stretches) => updateKernel(simd, `layer${stretches as 0 | 1 | 2 | 3}`, stretches)),
    ...schedulerFunctions(),
  ]
  const text = `(module
    (type $kernel (func (param i32 i32 i32 i32 i32 i32 i32)))
    (import "solver" "memory" (memory 1 ${MAX_PAGES} shared))
    (table funcref (elem ${KERNELS.map((name) => `$${name}`).join(' ')}))
    ${functions.join('\n')}
    (export "sweep" (func $sweep))
    (export "serve" (func $serve)))`
  const parsed = (await createWabt()).parseWat(kernelName(spec), text, { simd: true, threads: true })
  const { buffer } = parsed.toBinary({ write_debug_names: true })
  parsed.destroy()
  return { module: new WebAssembly.Module(Uint8Array.from(buffer)), constants }
}

const modules = new Map<string, Promise<KernelModule>>()

export function kernelModule(spec: KernelSpec): Promise<KernelModule> {
  const module = modules.get(kernelName(spec)) ?? assemble(spec)
  modules.set(kernelName(spec), module)
  return module
}

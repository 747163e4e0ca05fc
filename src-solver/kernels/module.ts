import { encodeModule, type ModuleParts } from './encode'
import { faceKernel } from './face'
import { Constants, KERNELS, type KernelSpec } from './layout'
import { schedulerFunctions } from './scheduler'
import { Simd } from './simd'
import { forcingKernel, updateKernel } from './update'
import { volumeKernels } from './volume'

export const PAGE_BYTES = 65536
export const MAX_PAGES = 65536

export interface KernelModule {
  module: WebAssembly.Module
  constants: Constants
}

export const kernelName = ({ dimension, degree, form, precision }: KernelSpec): string =>
  `wasm-simd ${dimension}d degree-${degree} ${form} ${precision}`

export function generateKernels(spec: KernelSpec, constants: Constants): ModuleParts {
  const simd = new Simd(spec.precision)
  const functions = [
    ...volumeKernels(spec, constants),
    faceKernel(spec, 'wall'),
    faceKernel(spec, 'face'),
    forcingKernel(simd),
    updateKernel(simd, 'update', 0),
    ...([0, 1, 2, 3] as const).map((stretches) => updateKernel(simd, `layer${stretches}`, stretches)),
    ...schedulerFunctions(),
  ]
  return { functions, table: KERNELS, exports: ['sweep', 'serve'], maxPages: MAX_PAGES }
}

const modules = new Map<string, KernelModule>()

export function kernelModule(spec: KernelSpec): KernelModule {
  const known = modules.get(kernelName(spec))
  if (known) return known
  const constants = new Constants()
  const compiled = { module: new WebAssembly.Module(encodeModule(generateKernels(spec, constants))), constants }
  modules.set(kernelName(spec), compiled)
  return compiled
}

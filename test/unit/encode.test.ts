import createWabt from 'wabt'
import { expect, test } from 'vitest'
import { encodeModule } from '../../src-solver/kernels/encode'
import { Constants, type KernelSpec } from '../../src-solver/kernels/layout'
import { generateKernels } from '../../src-solver/kernels/module'

const specs: KernelSpec[] = [
  { dimension: 2, degree: 1, form: 'adjoint', precision: 'single' },
  { dimension: 3, degree: 4, form: 'adjoint', precision: 'double' },
  { dimension: 3, degree: 16, form: 'two-point', precision: 'single' },
]

test.each(specs)('the kernels of $dimension D, degree $degree are encoded as wabt assembles them', async (spec) => {
  const parts = generateKernels(spec, new Constants())
  const signature = (code) => `(param${' i32'.repeat(code.parameterCount)})`
  const text = `(module
    (type (func ${signature(parts.functions[0])}))
    (import "solver" "memory" (memory 1 ${parts.maxPages} shared))
    (table funcref (elem ${parts.table.map((name) => `$${name}`).join(' ')}))
    ${parts.functions.map((code) => `(func $${code.name} ${signature(code)} (local ${code.locals.join(' ')}) ${code.body})`).join('\n')}
    ${parts.exports.map((name) => `(export "${name}" (func $${name}))`).join('\n')})`
  const typed = text.replaceAll('(call_indirect', '(call_indirect (type 0)')
  const expected = (await createWabt()).parseWat('kernels', typed, { simd: true, threads: true }).toBinary({}).buffer
  const encoded = encodeModule(parts)
  expect(Buffer.compare(encoded.subarray(0, expected.length), expected)).toBe(0)
  expect(WebAssembly.Module.customSections(new WebAssembly.Module(encoded), 'name')).toHaveLength(1)
})

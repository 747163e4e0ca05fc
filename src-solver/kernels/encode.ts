import type { Code } from './wat'

/**
 * Turns our small subset of WebAssembly text into the binary format. A full assembler would add 15 MB and half a second
 * to every run; a test holds this one to wabt's output, byte for byte.
 */
export interface ModuleParts {
  functions: Code[]
  /** Names, in the order of the table. They all have the signature of the first function. */
  table: readonly string[]
  exports: string[]
  maxPages: number
}

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value % 128), ...unsigned(Math.floor(value / 128))]
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [128 | (value & 127), ...signed(value >> 7)]
}

const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)]

// prettier-ignore
const OPCODES: Record<string, number[]> = {
  'br': [0x0c], 'br_if': [0x0d], 'call': [0x10], 'drop': [0x1a], 'local.get': [0x20], 'local.set': [0x21],
  'i32.const': [0x41], 'i64.const': [0x42], 'i32.eqz': [0x45], 'i32.eq': [0x46], 'i32.ne': [0x47],
  'i32.lt_s': [0x48], 'i32.lt_u': [0x49], 'i32.add': [0x6a], 'i32.sub': [0x6b], 'i32.mul': [0x6c],
  'i32.div_u': [0x6e], 'i32.rem_u': [0x70], 'i8x16.shuffle': simd(13), 'f64x2.promote_low_f32x4': simd(95),
  'f32x4.add': simd(228), 'f32x4.sub': simd(229), 'f32x4.mul': simd(230),
  'f64x2.add': simd(240), 'f64x2.sub': simd(241), 'f64x2.mul': simd(242), 'f64x2.div': simd(243),
}

/** Each ends in log₂ of its alignment, and is followed by its offset. */
// prettier-ignore
const MEMORY_OPCODES: Record<string, number[]> = {
  'i32.load': [0x28, 2], 'v128.load': [...simd(0), 4], 'v128.store': [...simd(11), 4],
  'v128.load32_splat': [...simd(9), 2], 'v128.load64_splat': [...simd(10), 3],
  'memory.atomic.notify': [0xfe, 0x00, 2], 'memory.atomic.wait32': [0xfe, 0x01, 2],
  'i32.atomic.load': [0xfe, 0x10, 2], 'i32.atomic.store': [0xfe, 0x17, 2],
  'i32.atomic.rmw.add': [0xfe, 0x1e, 2], 'i32.atomic.rmw.cmpxchg': [0xfe, 0x48, 2],
}

const TYPES = { i32: 0x7f, v128: 0x7b }
const [LOOP, IF, ELSE, END, NO_RESULT] = [0x03, 0x04, 0x05, 0x0b, 0x40]

function instruction(name: string, words: string[], indexOf: (name: string) => number): number[] {
  if (name in MEMORY_OPCODES)
    return [...MEMORY_OPCODES[name], ...unsigned(Number(words[0]?.slice('offset='.length) ?? 0))]
  if (name === 'v128.const') return [...simd(12), ...new Uint8Array(BigInt64Array.from(words.slice(1), BigInt).buffer)]
  if (name === 'call_indirect') return [0x11, 0, 0]
  const immediate = name.endsWith('.const') ? signed : unsigned
  return [
    ...OPCODES[name],
    ...words.flatMap((word) => immediate(word.startsWith('$') ? indexOf(word.slice(1)) : Number(word))),
  ]
}

/** What an opening and a closing bracket stand for. */
type Brackets = [opening: number[], closing: number[]]

/** A folded instruction comes after its operands, and a block round its contents. */
function assembler(indexOf: (name: string) => number): (text: string) => number[] {
  const known = new Map<string, Brackets>([
    ['loop', [[LOOP, NO_RESULT], [END]]],
    ['if', [[], [END]]],
    ['then', [[IF, NO_RESULT], []]],
    ['else', [[ELSE], []]],
  ])
  const learn = (head: string): Brackets => {
    const [name, ...words] = head.split(/\s+/)
    const brackets: Brackets = [[], instruction(name, words, indexOf)]
    known.set(head, brackets)
    return brackets
  }
  return (text) => {
    const bytes: number[] = []
    const closing: number[][] = []
    for (const piece of text.split('(').slice(1)) {
      let end = piece.indexOf(')')
      const head = (end < 0 ? piece : piece.slice(0, end)).trim()
      const brackets = known.get(head) ?? learn(head)
      bytes.push(...brackets[0])
      closing.push(brackets[1])
      for (; end >= 0; end = piece.indexOf(')', end + 1)) bytes.push(...(closing.pop() as number[]))
    }
    return bytes
  }
}

const list = (items: number[][]): number[] => unsigned(items.length).concat(...items)
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes)
const text = (value: string): number[] => sized([...Buffer.from(value)])

function localRuns({ locals }: Code): number[][] {
  const starts = locals.flatMap((type, k) => (type === locals[k - 1] ? [] : [k]))
  return starts.map((start, run) => [...unsigned((starts[run + 1] ?? locals.length) - start), TYPES[locals[start]]])
}

/** A module that imports `solver.memory`, a shared memory. The functions' names go in too, for profilers. */
export function encodeModule({ functions, table, exports, maxPages }: ModuleParts): Uint8Array<ArrayBuffer> {
  const indexOf = (name: string): number => functions.findIndex((code) => code.name === name)
  const assemble = assembler(indexOf)
  const arities = [...new Set(functions.map(({ parameterCount }) => parameterCount))]
  const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)))
  const body = (code: Code): number[] => sized(list(localRuns(code)).concat(assemble(code.body), END))
  const names = section(
    1,
    functions.map(({ name }, index) => [...unsigned(index), ...text(name)]),
  )
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(
        1,
        arities.map((arity) => [0x60, ...sized(new Array<number>(arity).fill(TYPES.i32)), 0]),
      ),
      section(2, [[...text('solver'), ...text('memory'), 2, 3, 1, ...unsigned(maxPages)]]),
      section(
        3,
        functions.map(({ parameterCount }) => [arities.indexOf(parameterCount)]),
      ),
      section(4, [[0x70, 1, table.length, table.length]]),
      section(
        7,
        exports.map((name) => [...text(name), 0, indexOf(name)]),
      ),
      section(9, [[0, ...OPCODES['i32.const'], 0, END, ...sized(table.map(indexOf))]]),
      section(10, functions.map(body)),
      [0, ...sized([...text('name'), ...names])],
    ),
  )
}

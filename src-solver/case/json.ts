import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import { InputError, type Place } from '../errors'

type Key = NonNullable<Place['key']>

export interface JsonDocument {
  value: unknown
  /** The line of the key, or of its nearest ancestor that the text holds. */
  lineOf(key: Key): number
}

const SYNTAX: Record<string, string> = {
  InvalidSymbol: 'unexpected text; names and strings need straight double quotes, and numbers look like 0.5 or 4e4',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the closing }',
  InvalidCommentToken: 'JSON has no comments; put notes in "description"',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled; paths may use / on every system',
  InvalidUnicode: 'a backslash in a string must be doubled; paths may use / on every system',
  InvalidCharacter: 'a string holds a tab or another control character',
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length

function syntaxError(text: string, { error, offset, length }: ParseError, file: string): InputError {
  const before = text.slice(0, offset).trimEnd()
  const found = text.slice(offset, offset + Math.min(length, 30))
  if (before.endsWith(',') && /^[}\]]$/.test(found)) {
    return new InputError(`not valid JSON: remove the comma before ${found}`, {
      file,
      line: lineAt(text, before.length),
    })
  }
  const decimalComma = /\d,$/.test(before) && /^\d/.test(found)
  const reason = decimalComma ? 'numbers need a decimal point, not a comma' : SYNTAX[printParseErrorCode(error)]
  const where = found ? `at ${JSON.stringify(found)}` : 'at the end of the file'
  return new InputError(`not valid JSON ${where}: ${reason ?? 'malformed number'}`, {
    file,
    line: lineAt(text, offset),
  })
}

function refuseRepeatedKeys(node: Node, key: Key, text: string, file: string): void {
  const seen = new Map<string, Node>()
  node.children?.forEach((child, index) => {
    if (node.type === 'array') return refuseRepeatedKeys(child, [...key, index], text, file)
    const [{ value: name }, value] = child.children as [Node, Node]
    const first = seen.get(name)
    if (first) {
      const place = { file, line: lineAt(text, child.offset), key: [...key, name] }
      throw new InputError(`this key is given twice, first on line ${lineAt(text, first.offset)}`, place)
    }
    seen.set(name, child)
    refuseRepeatedKeys(value, [...key, name], text, file)
  })
}

/** Strict JSON, with the line of every fault and key. */
export function parseJson(text: string, file: string): JsonDocument {
  const errors: ParseError[] = []
  let tree: Node | undefined
  try {
    tree = parseTree(text, errors, { disallowComments: true })
    if (tree && !errors.length) refuseRepeatedKeys(tree, [], text, file)
  } catch (error) {
    throw error instanceof RangeError ? new InputError('the JSON is nested too deeply', { file }) : error
  }
  if (!text.trim()) throw new InputError('the file is empty', { file })
  if (!tree || errors.length) throw syntaxError(text, errors[0], file)
  const root = tree
  const lineOf = (key: Key): number => {
    const node = findNodeAtLocation(root, key)
    if (!node) return lineOf(key.slice(0, -1))
    return lineAt(text, (node.parent?.type === 'property' ? node.parent : node).offset)
  }
  return { value: JSON.parse(text), lineOf }
}

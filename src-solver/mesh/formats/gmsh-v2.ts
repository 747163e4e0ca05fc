import { LIMITS } from '../limits'
import type { ElementType } from '../shapes'
import type { GmshInput, Sections } from './gmsh-input'

/** Version 2.2, where each element carries its own physical tag. */
export function version2Sections(input: GmshInput): Sections {
  const { scanner, stored } = input

  /** Counts are text even in a binary file. */
  function count(what: string, limit: number): number {
    const value = scanner.checkCount(scanner.integer(`the number of ${what}`), what, 8, limit)
    input.startData()
    return value
  }

  function readNodes(parametric: boolean): void {
    const nodeCount = count('nodes', LIMITS.nodes)
    stored.positions.reserve(3 * nodeCount)
    for (let node = 0; node < nodeCount; node++) {
      input.node(input.int('a node tag'))
      if (!parametric) continue
      const dimension = input.dimension()
      input.int('an entity tag')
      input.skipReals(dimension % 3)
    }
  }

  function readElement(tag: number, type: ElementType, tagCount: number): void {
    const element = stored.addElement(type, tag)
    for (let k = 0; k < tagCount; k++) {
      const value = input.int('a physical or entity tag')
      if (k === 0 && value !== 0) input.group(type.shape.dimension, value).push(element)
    }
    for (let k = 0; k < type.nodeCount; k++) input.nodes.connect(scanner, input.int('a node tag'))
  }

  function readElements(): void {
    for (let left = count('elements', LIMITS.elements); left > 0;) {
      if (scanner.binary) {
        const type = input.type()
        const run = scanner.checkCount(input.int('the number of elements'), 'elements of one type', 8, left)
        const tagCount = input.int('the number of tags')
        for (let k = 0; k < run; k++) readElement(input.int('an element tag'), type, tagCount)
        left -= run
      } else {
        const tag = input.int('an element tag')
        readElement(tag, input.type(), input.int('the number of tags'))
        if (scanner.moreOnLine()) scanner.unexpected(`the end of element ${tag}`)
        left--
      }
    }
  }

  return new Map([
    ['nodes', () => readNodes(false)],
    ['parametricnodes', () => readNodes(true)],
    ['elements', readElements],
  ])
}

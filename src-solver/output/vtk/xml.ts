import { SaxesParser } from 'saxes'
import { InputError } from '../../errors'

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const FORBIDDEN_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

export const escapeXml = (text: string): string =>
  text.replace(FORBIDDEN_IN_XML, '\ufffd').replace(/[&<>"\t\n\r]/g, (c) => ENTITIES[c] ?? `&#${c.charCodeAt(0)};`)

export function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}="${escapeXml(String(value))}"`))
    .join(' ')
}

export interface Element {
  name: string
  parent?: string
  attributes: Record<string, string | undefined>
  text: string
}

/** Every element of a document, in order. */
export function parseElements(xml: string, file: string): Element[] {
  const elements: Element[] = []
  const open: Element[] = []
  const parser = new SaxesParser()
  parser.on('opentag', (tag) => {
    const element = { name: tag.name, parent: open.at(-1)?.name, attributes: tag.attributes, text: '' }
    elements.push(element)
    open.push(element)
  })
  parser.on('text', (text) => {
    if (open.length) open[open.length - 1].text += text
  })
  parser.on('closetag', () => open.pop())
  parser.on('error', (error) => {
    throw new InputError(`the XML is damaged: ${error.message.replace(/^[\d:]+ /, '')}`, { file, line: parser.line })
  })
  parser.write(xml).close()
  return elements
}

/** Where in the user's input a problem lies. */
export interface Place {
  file?: string
  line?: number
  /** Path of a case key, such as `['probes', 0, 'position']`. The window shows the problem beside that field. */
  key?: (string | number)[]
}

function describeKey(key: (string | number)[]): string {
  return key.map((part, index) => (typeof part === 'number' ? `[${part}]` : index ? `.${part}` : part)).join('')
}

/** Bad input: exit code 2. The message reads "file:line: key: reason". */
export class InputError extends Error {
  override readonly name: string = 'InputError'

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const file = place.file && (place.line ? `${place.file}:${place.line}` : place.file)
    super([file, place.key && describeKey(place.key), reason].filter(Boolean).join(': '))
  }
}

/** A valid case whose run failed, by a blow-up or a full disk for instance: exit code 1. */
export class RunError extends Error {
  override readonly name: string = 'RunError'
}

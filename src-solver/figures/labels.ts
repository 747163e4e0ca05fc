// The window's names for the values of a case, for use wherever a key would otherwise be shown.

/** The path of a value in a case, such as `['probes', 0, 'position']`. */
export type Key = (string | number)[]

/** Where a field's label is not just its key in plain words. */
const LABELS = new Map(
  Object.entries({
    angle: 'Incidence angle',
    'mesh.shape': 'Geometry',
    'mesh.file': 'Mesh file',
    'mesh.unit': 'Length unit',
    'mesh.min': 'Lower corner',
    'mesh.max': 'Upper corner',
    'mesh.cells': 'Elements along',
    semiAxes: 'Semi-axes',
    translate: 'Move',
    cellSize: 'Element size',
    margin: 'Medium depth',
    cycles: 'Length',
    rampCycles: 'Ramp',
    'signal.type': 'Signal',
    'signal.from': 'Start frequency',
    'signal.to': 'End frequency',
    type: 'Condition',
    materials: 'Material',
    boundaries: 'Condition',
    incident: 'Incident wave',
    dbPerMetre: 'Loss',
    ph: 'pH',
    youngsModulus: 'Young’s modulus',
    poissonsRatio: 'Poisson’s ratio',
    'selection.angle': 'Crease angle',
    'selection.at': 'Clicked point',
    'plane.side': 'Infinite plane',
    'plane.at': 'Plane at',
    'ports.frequencies': 'Result frequencies',
    'mesh.domain': 'Fluid lies',
    'mesh.refine': 'Refine',
    'farField.frequencies': 'Far-field frequencies',
    'farField.directions': 'Far-field directions',
    'farField.pattern': '3D pattern',
    'method.form': 'Split form',
    'method.integrator': 'Runge–Kutta',
    'time.end': 'End time',
    'time.step': 'Time step',
    'output.cells': 'VTK cells',
    mapFrequencies: 'Map frequencies',
    checkpointSeconds: 'Checkpoints',
    includeLayer: 'Include the layer',
    wav: 'WAV files',
  }),
)
const VECTORS = ['semiAxes', 'min', 'max', 'cells', 'position', 'direction', 'at', 'size', 'translate', 'rotate']
const UNITS: [RegExp, string][] = [
  [/^angle$|^mesh\..*\.(rotate|angle)$/, '°'],
  [/^mesh\.surfaces\.(length|size|translate)$|^mesh\.selections\..*\.at$/, 'm'],
  [/(\.frequency|[fF]requencies|signal\.(from|to)|sampleRate)$/, 'Hz'],
  [/\.(radius|cellSize|margin|semiAxes|shells|min|max|position|thickness|depth|plane\.at)$/, 'm'],
  [/\.(delay|duration|end|step|longestStep|checkpointSeconds)$/, 's'],
  [/\.density$/, 'kg/m³'],
  [/Speed$|^boundaries\..*\.amplitude$/, 'm/s'],
  [/^(incident|ports)\.amplitude$|^materials\..*\.(pressure|youngsModulus)$/, 'Pa'],
  [/\.impedance$/, 'Pa·s/m'],
  [/\.dbPerMetre$/, 'dB/m'],
  [/\.flowResistivity$/, 'Pa·s/m²'],
  [/\.temperature$/, '°C'],
  [/\.salinity$/, '‰'],
  [/\.humidity$/, '%'],
]

const isName = (part: string | number): part is string => typeof part === 'string'
const plainWords = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (first) => first.toUpperCase())

/** A key as the command line writes it, such as `sources[0].position[1]` or `materials["a.b"].density`. */
export function parseKey(text: string): Key {
  const parts = [...text.matchAll(/\["([^"]*)"\]|\[(\d+)\]|[^.[\]]+/g)]
  return parts.map(([part, quoted, index]) => quoted ?? (index ? Number(index) : part))
}

/** Whose value a key names, and the rest of the key. */
function ownerOf(key: Key): [owner: string | undefined, rest: Key] {
  const [root, which] = key
  if (which === undefined) return [undefined, key]
  if (root === 'incident') return ['the incident wave', key]
  if (root === 'ports') return ['the ports', key]
  if (root === 'materials' || root === 'boundaries') {
    const rest = root === 'materials' ? 'the default region' : 'the default boundary'
    return [which === '*' ? rest : String(which), [root, ...key.slice(2)]]
  }
  if (which === 'selections' && key.length > 3) return [String(key[2]), ['selection', ...key.slice(3)]]
  const at = key.findIndex(
    (part, index) => !isName(part) && /^(sources|probes|surfaces|sweep)$/.test(String(key[index - 1])),
  )
  if (at < 0) return [undefined, key]
  return [`${String(key[at - 1]).replace(/s$/, '')} ${Number(key[at]) + 1}`, key.slice(at + 1)]
}

export function labelOf(key: Key): string {
  const [owner, rest] = ownerOf(key)
  const names = rest.filter(isName)
  const name = names.at(-1)
  if (!name) return plainWords(owner ?? '')
  const label = LABELS.get(names.slice(-2).join('.')) ?? LABELS.get(name) ?? plainWords(name)
  const indices = rest.slice(rest.lastIndexOf(name) + 1) as number[]
  const places = indices.map((index, depth) => (VECTORS.includes(name) || depth ? 'xyz'[index] : index + 1))
  const parent = names.at(-2) ?? ''
  const needsParent = names.length > 2 && !['signal', 'plane'].includes(parent)
  const within = needsParent ? `${plainWords(parent)}: ${label.toLowerCase()}` : label
  return [within, ...places, ...(owner ? ['of', owner] : [])].join(' ')
}

/** Of a column of probes.csv. */
export const traceLabel = (column: string): string => column.replace(/:(scattered|velocity|stress)$/, ', $1')

export function unitOf(key: Key): string | undefined {
  const path = key.filter(isName).join('.')
  return UNITS.find(([pattern]) => pattern.test(path))?.[1]
}

const KEY_IN_TEXT =
  /(?<![\w"/\\.-])(?:mesh|materials|boundaries|incident|sources|ports|probes|farField|method|time|output)(?:\.[\w*]+|\[\d+\]|\["[^"]*"\])+|\b(?:cellSize|mapFrequencies)\b/g
const FILE_ENDING = /\.(json|csv|txt|wav|msh|inp|mesh|ism|stl|obj|ply|vtu|pvd|bin)$/i

/** Advice on the case file, and what the window has for it. */
const PHRASES: [RegExp, string][] = [
  [/(set|with) "regrid": true( under "mesh" in the case)?/g, '$1 “Regrid”'],
  [/leave it out of "boundaries"/g, 'give it no condition of its own'],
  [/under "boundaries"/g, 'under Boundaries'],
  [/"sampleRate"/g, '“Sample rate”'],
  [/(set|remove) "column"/g, '$1 “Column”'],
]

/** A message of the solver's, with the keys in it replaced by the window's labels. */
export function inOwnWords(message: string): string {
  const reworded = PHRASES.reduce((text, [pattern, words]) => text.replace(pattern, words), message)
  return reworded.replace(KEY_IN_TEXT, (text) => (FILE_ENDING.test(text) ? text : `“${labelOf(parseKey(text))}”`))
}

import { listExamples } from '../../case/examples'
import { MATERIALS } from '../../case/materials'
import { aligned, answer } from './terminal'

export function examples({ json }: { json?: boolean }): void {
  const list = listExamples()
  const table = aligned(list.map(({ name, title }) => [name, title]))
  answer(json, list, () => `${table}\n\nRun one with: echoform run example:NAME --out DIR`)
}

export function materials({ json }: { json?: boolean }): void {
  const table = aligned([
    ['name', 'kg/m³', 'm/s', 'description', 'source'],
    ...MATERIALS.map((row) => [
      row.name,
      row.density,
      row.soundSpeed,
      row.description + (row.solid ? ' *' : ''),
      row.source,
    ]),
  ])
  answer(
    json,
    MATERIALS,
    () => `${table}\n\n* A solid is modelled as a fluid with its longitudinal speed, without shear.`,
  )
}

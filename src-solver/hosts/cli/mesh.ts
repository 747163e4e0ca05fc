import { describeMeshFile } from '../../mesh/read'
import { aligned, answer, rounded, warn, whole } from './terminal'

export function mesh(file: string, { json, weld }: { json?: boolean; weld?: boolean }): void {
  const description = describeMeshFile(file, { weld })
  const { format, dimension, geometryOrder, cells, elements, measure, regions, boundaries, warnings } = description
  const [shapes, measureName] = dimension === 2 ? ['quadrilaterals', 'Area'] : ['hexahedra', 'Volume']
  const tables = [
    [
      ['Format', format],
      ['Cells', `${whole(cells)} in ${dimension}D, of geometry order ${geometryOrder}`],
      ['Solved as', `${whole(elements)} ${shapes}`],
      [measureName, `${rounded(measure, 9)}, in the file's units`],
    ],
    [
      ['Region', 'Cells', measureName],
      ...Object.entries(regions).map(([name, region]) => [name, whole(region.cells), rounded(region.measure, 9)]),
    ],
    [['Boundary', 'Faces'], ...Object.entries(boundaries).map(([name, { faces }]) => [name, whole(faces)])],
  ]
  answer(json, description, () => tables.map(aligned).join('\n\n'))
  warnings.forEach(warn)
}

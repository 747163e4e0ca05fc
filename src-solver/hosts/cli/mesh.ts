import { describeMeshFile } from '../../mesh/read'
import { aligned, answer, rounded, warn, whole } from './terminal'

export function mesh(file: string, { json, weld }: { json?: boolean; weld?: boolean }): void {
  const description = describeMeshFile(file, { weld })
  const { dimension, geometryOrder, cells, measure, regions, boundaries, warnings } = description
  const [cellName, measureName] = dimension === 2 ? ['quadrilaterals', 'Area'] : ['hexahedra', 'Volume']
  answer(json, description, () =>
    [
      `${whole(cells)} ${cellName} of geometry order ${geometryOrder}. ${measureName} ${rounded(measure, 9)}, in the file's units.`,
      aligned([
        ['Region', 'Cells', measureName],
        ...Object.entries(regions).map(([name, region]) => [name, whole(region.cells), rounded(region.measure, 9)]),
      ]),
      aligned([['Boundary', 'Faces'], ...Object.entries(boundaries).map(([name, { faces }]) => [name, whole(faces)])]),
    ].join('\n\n'),
  )
  warnings.forEach(warn)
}

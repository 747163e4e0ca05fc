import { filesOf } from './case/files'
import { errandHost } from './links/host'
import { useDocument } from './stores/document'
import { useModel } from './stores/model'
import { useResults } from './stores/results'
import { useRun } from './stores/run'
import { useSweep } from './stores/sweep'

/** The user is back, perhaps from saving one of the case's files in a mesher or a CAD program. */
export async function catchUpWithFiles(): Promise<void> {
  const document = useDocument()
  const model = useModel()
  const results = useResults()
  const run = useRun()
  const sweep = useSweep()
  const files = filesOf(document.draft)
  const isIdle = (): boolean => !run.active && !model.describing
  if (!files.length || !isIdle()) return
  if ((await model.reloadMesh()) && isIdle()) {
    results.leaveMesh()
    model.refresh()
  }
  for (const shown of [results, sweep]) {
    const { folder } = shown
    if (!folder) continue
    // A folder that cannot be read says so when it is next used.
    const changed = await errandHost.call('changedFiles', { folder, files }).catch(() => undefined)
    if (changed && shown.folder === folder) shown.changedFiles = changed
  }
}

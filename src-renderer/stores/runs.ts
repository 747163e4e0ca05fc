import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { ListedRun } from '../../src-solver/hosts/protocol'
import { isCurrent } from '../case/compare'
import { filesOf } from '../case/files'
import { errandHost } from '../links/host'
import { shell } from '../links/shell'
import { useDocument } from './document'
import { defaultFolder, earlierFolders } from './folders'
import { useMessages } from './messages'
import { useResults } from './results'
import { useRun } from './run'
import { useSweep, varied } from './sweep'

/** The runs and sweeps of the open case. */
export const useRuns = defineStore('runs', () => {
  const document = useDocument()
  const messages = useMessages()
  const results = useResults()
  const run = useRun()
  const sweep = useSweep()
  /** The newest first. */
  const list = shallowRef<ListedRun[]>()
  /** The folders that the case has used since it was opened. */
  let used = new Set<string>()

  async function refresh(): Promise<ListedRun[]> {
    const { generation } = document
    const folders = [...new Set([...(await earlierFolders()), ...used])]
    const found = await errandHost.call('runs', { folders, files: filesOf(document.draft) })
    return generation === document.generation ? (list.value = found) : []
  }

  async function link(folders: string[]): Promise<void> {
    if (document.file) await shell('linkFolders', { caseFile: document.file, folders })
  }

  function note(folder: string | false | undefined): void {
    if (!folder || used.has(folder)) return
    used.add(folder)
    void messages.attempt('Cannot note where these results are', () => link([folder]))
  }

  /** Shows the newest run and the newest sweep of the case as it stands, or else the newest at all. */
  async function showLatest(): Promise<void> {
    const readable = (await refresh()).filter((entry) => entry.case)
    const draft = document.draft as Case
    const variesAlike = ({ sweep: swept }: ListedRun): boolean =>
      !swept || !draft.sweep || varied(swept.axes) === varied(draft.sweep)
    const latest = (entries: ListedRun[]): ListedRun | undefined =>
      entries.find((entry) => isCurrent(entry, draft) && variesAlike(entry)) ?? entries[0]
    const single = latest(readable.filter((entry) => !entry.sweep))
    const swept = latest(readable.filter((entry) => entry.sweep))
    // The user may have been quicker.
    if (single && !run.active && !results.folder && (await results.load(single.folder))) run.folder = single.folder
    if (swept && !sweep.active) await sweep.load(swept.folder)
  }

  /** After saving under a new name. A copy of a saved case takes along only what is in view. */
  async function follow(hadFile: boolean): Promise<void> {
    const inView = [!results.member && results.folder, sweep.result && sweep.folder].filter(
      (folder) => typeof folder === 'string',
    )
    used = new Set(hadFile ? inView : used)
    await link([...used])
    run.folder = await defaultFolder('results')
    if (!sweep.result) sweep.folder = undefined
  }

  watch(() => !results.member && results.folder, note)
  watch(() => sweep.result && sweep.folder, note)
  watch(
    () => document.generation,
    () => {
      list.value = undefined
      used = new Set()
    },
    { flush: 'sync' },
  )

  return { list, refresh, showLatest, follow }
})

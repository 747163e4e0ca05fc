import type { Input } from '../../src-solver/hosts/protocol'
import { fileName } from '../format'
import { errandHost } from '../links/host'
import { shell } from '../links/shell'
import { useDocument } from './document'
import { useMessages } from './messages'

/** Cases without a file that share these names have nothing to do with each other. */
const ANONYMOUS = ['Untitled', 'Recovered']

const isAnonymous = (): boolean => !useDocument().file && ANONYMOUS.includes(useDocument().name)

/** Where the open case's first run or sweep goes. */
export async function defaultFolder(ending: 'results' | 'sweep'): Promise<string> {
  const { file, name } = useDocument()
  const folder = await shell('resultsFolder', { caseFile: file, name, ending })
  return isAnonymous() ? shell('freeFolder', { beside: folder }) : folder
}

/** Those in which the open case has had runs or sweeps before. */
export async function earlierFolders(): Promise<string[]> {
  const { file, name } = useDocument()
  return isAnonymous() ? [] : shell('caseFolders', { caseFile: file, name })
}

export type Target = Pick<Input<'run'>, 'out' | 'earlier'>

/** Earlier results in a run's folder are replaced only on the user's word. Undefined if they cancel. */
export async function askAboutEarlier(out: string, mayResume: boolean): Promise<Target | undefined> {
  const held = await errandHost.call('folder', { folder: out })
  if (held === 'free') return { out, earlier: 'refuse' }
  const isUnfinished = held === 'resumable'
  const answer = await useMessages().ask({
    title: 'Keep the earlier results?',
    text: `The folder ${fileName(out)} holds ${isUnfinished ? 'an unfinished run' : 'earlier results'}. “Keep both” writes this run to a new folder beside it.`,
    answers: isUnfinished && mayResume ? ['Replace', 'Resume', 'Keep both'] : ['Replace', 'Keep both'],
  })
  if (answer === 'Keep both') return { out: await shell('freeFolder', { beside: out }), earlier: 'refuse' }
  return answer && { out, earlier: answer === 'Resume' ? 'resume' : 'overwrite' }
}

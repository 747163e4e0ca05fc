import { listExamples } from '../../case/examples'
import { loadCase, placeInCase, type LoadedCase } from '../../case/load'
import { suggestName } from '../../case/suggest'
import { InputError } from '../../errors'

function caseFile(argument: string): string {
  const name = /^example:(.*)/.exec(argument)?.[1]
  if (name === undefined) return argument
  const examples = listExamples()
  const example = examples.find((candidate) => candidate.name === name)
  if (example) return example.file
  const names = examples.map((candidate) => candidate.name)
  throw new InputError(`there is no example "${name}"; ${suggestName(name, names)}`)
}

/** Loads the case of a command, and gives the errors of `use` their line in its file. */
export async function withCase<Result>(
  argument: string,
  use: (loaded: LoadedCase) => Result,
): Promise<Awaited<Result>> {
  const loaded = loadCase(caseFile(argument))
  try {
    return await use(loaded)
  } catch (error) {
    throw placeInCase(error, loaded.file)
  }
}

import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileReferences, loadCase, withAbsolutePaths } from '../../case/load'
import { InputError } from '../../errors'
import { isSweep, MANIFEST_FILE, openSweep } from '../../sweep/manifest'
import type { Opened } from '../protocol'
import type { FileAccess } from './access'

const isResults = (folder: string): boolean => existsSync(join(folder, 'summary.json')) || isSweep(folder)

/** A case starts with a brace, in any encoding and after any byte-order mark. */
function isCase(file: string): boolean {
  if (/\.(json|echoform)$/i.test(file)) return true
  const start = Buffer.alloc(256)
  const descriptor = openSync(file, 'r')
  try {
    readSync(descriptor, start)
  } finally {
    closeSync(descriptor)
  }
  return /^[^!-~]*\{/.test(start.toString('latin1'))
}

function resultsFolderOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats) throw new InputError('there is no such file or folder', { file: path })
  if (stats.isDirectory()) {
    if (isResults(path)) return path
    throw new InputError('this is not a results folder: it has no summary.json', { file: path })
  }
  return ['summary.json', 'field.pvd', MANIFEST_FILE].includes(basename(path)) && isResults(dirname(path))
    ? dirname(path)
    : undefined
}

/** Tells what the user chose. That choice extends to saving it again, and to reading the files that it names. */
export async function openPath(path: string, access: FileAccess): Promise<Opened> {
  await access.require(path, 'read')
  const folder = resultsFolderOf(path)
  if (!folder && !isCase(path)) return { kind: 'mesh', path }
  const sweep = folder && isSweep(folder) && openSweep(folder)
  const draft = withAbsolutePaths(sweep ? sweep.base : loadCase(folder ? join(folder, 'case.json') : path))
  if (sweep) draft.sweep = sweep.axes
  for (const { file } of fileReferences(draft)) {
    if (!statSync(file, { throwIfNoEntry: false })?.isDirectory()) await access.grant(file, 'read')
  }
  const writable = await access.grant(folder ?? path, 'write')
  if (folder) return { kind: sweep ? 'sweep' : 'results', path: folder, case: draft }
  return { kind: writable ? 'case' : 'example', path, case: draft }
}

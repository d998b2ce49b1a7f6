import { randomUUID } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { DescryError, messageOf } from '../model/errors.ts'
import type { Preview } from '../model/preview.ts'

// A preview file is JSON that maps links to previews, for keeping in version control. It is read and written
// synchronously, so that the documents of one build cannot overwrite each other's entries.

function readText(path: string): string {
  try {
    const bytes = readFileSync(path)
    // Windows PowerShell saves text as UTF-16.
    return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return ''
    throw error
  }
}

/** Returns the file's previews by link. A missing file is empty. A damaged one is an error, and is never replaced. */
export function readPreviewFile(path: string): Map<string, Preview> {
  try {
    const parsed = JSON.parse(readText(path).trim() || '{}')
    if (!parsed || typeof parsed !== 'object' || Array.isArray(parsed)) throw new Error('it is not an object')
    const previews = new Map(Object.entries<Preview>(parsed))
    for (const [link, preview] of previews) {
      // People edit these entries, and a card would drop a date in another format without a word.
      if (typeof preview?.title !== 'string') throw new Error(`the entry for ${link} has no title`)
      if (preview.published && !/^\d{4}(?:-\d\d|$)/.test(preview.published))
        throw new Error(`"published" in the entry for ${link} must be a date such as 2026-03-14`)
    }
    return previews
  } catch (cause) {
    const message = `The cache file ${path} cannot be read: ${messageOf(cause)}. Repair it, or delete it to fetch again.`
    throw new DescryError('invalid_option', message, { cause })
  }
}

/** Adds previews to the file as it is now, and keeps it sorted by link, so that diffs and merges stay small. */
export function addToPreviewFile(path: string, added: Iterable<[string, Preview]>): void {
  const previews = [...new Map([...added, ...readPreviewFile(path)])].sort(([a], [b]) => (a < b ? -1 : 1))
  const temporary = `${path}.${randomUUID()}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(temporary, `${JSON.stringify(Object.fromEntries(previews), null, 2)}\n`)
  renameSync(temporary, path)
}

import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { DescryError, messageOf } from '../../../model/errors.ts'
import type { MainContent, Preview } from '../../../model/preview.ts'
import { isTransient } from '../../../net/errors.ts'
import { escapeUrl } from '../../../readers/content/markdown/urls.ts'
import { explainMissingContent } from '../../../views/markdown.ts'
import { replaceOptionsWithFlags } from '../../output/report.ts'
import { FORMATS } from '../formats.ts'
import { LinkSet } from '../link-set.ts'
import type { ListEntry } from '../lists/bookmark.ts'
import type { BatchOutput } from '../output.ts'
import { toFileName } from './file-names.ts'
import { NotesFolder } from './folder.ts'
import type { ImageSaver } from './images.ts'
import { formatNote, titleOfNote } from './note.ts'

/** A link that failed has no note, so it is recorded in this file, as a line of `--output` would record it. */
const FAILURES_FILE = '.descry-failed.jsonl'

interface NotesOptions {
  retriesFailed: boolean
  images?: ImageSaver
  notify(line: string): void
  /** Called for each note that has warnings. */
  onIncomplete(): void
}

/** Lists what is missing from the content. A note has no icon or embed, so warnings about those do not matter. */
function contentWarnings(preview: Preview): string[] {
  if (!preview.content) return [explainMissingContent(preview)]
  return preview.warnings.flatMap(({ code, message }) => (code === 'icon' || code === 'oembed' ? [] : message))
}

/** The note of a link to an image shows that image. */
function contentOfImage({ kind, mime, url, wall }: Preview): MainContent | undefined {
  if (kind !== 'image' || wall || !mime.startsWith('image/')) return undefined
  return { markdown: `![](${escapeUrl(url)})`, text: '', words: 0, minutes: 0, images: [{ url }], headings: [] }
}

/** Writes one Markdown file for each link into a folder, and never replaces a file. */
export function notesOutput(path: string, { retriesFailed, images, notify, onIncomplete }: NotesOptions): BatchOutput {
  const attempt = <T>(act: () => T): T => {
    try {
      return act()
    } catch (cause) {
      const isFile = ['EEXIST', 'ENOTDIR'].includes(Object(cause).code)
      const reason = isFile ? `${Object(cause).path} is not a folder` : messageOf(cause)
      throw new DescryError('invalid_option', `Cannot write to ${path}: ${reason}. Check --notes.`, { cause })
    }
  }
  const folder = attempt(() => new NotesFolder(path))
  const failuresPath = join(path, FAILURES_FILE)
  const failures = attempt(() => readFailures(failuresPath, folder.savedLinks))
  const rewriteFailures = (): void =>
    attempt(() =>
      failures.size > 0
        ? folder.replaceFile(FAILURES_FILE, [...failures.values()].join(''))
        : rmSync(failuresPath, { force: true }),
    )
  // A killed run may have left half a line, which the next one must not be appended to.
  rewriteFailures()

  const earlier = { all: folder.savedLinks, failed: new LinkSet(), toRetry: new LinkSet() }
  for (const [url, line] of failures) {
    earlier.all.add(url)
    earlier[retriesFailed && isTransient(JSON.parse(line).error) ? 'toRetry' : 'failed'].add(url)
  }

  async function writeNote(url: string, found: Preview, entry: ListEntry): Promise<void> {
    const preview = { ...found, content: found.content ?? contentOfImage(found) }
    const addFile = (name: string, bytes: Uint8Array): unknown => attempt(() => folder.addFile(name, bytes))
    const saved = preview.content && (await images?.save(preview.content, entry.link, addFile))
    const warnings = [...contentWarnings(preview), ...(saved?.warnings ?? [])].map(replaceOptionsWithFlags)
    const note = formatNote(url, { ...preview, content: saved?.content ?? preview.content }, entry, warnings)
    const name = toFileName(titleOfNote(preview, entry)) || toFileName(url.replace(/^\w+:/, '')) || 'Untitled'
    attempt(() => folder.addNote(name, note))
    failures.delete(url)
    if (warnings.length === 0) return
    notify(`${url}: ${warnings[0]}${warnings.length > 1 ? ' The note lists more warnings.' : ''}`)
    onIncomplete()
  }

  return {
    earlier,
    write(result, entry) {
      if (result.preview) return writeNote(result.url, result.preview, entry)
      const line = FORMATS.json.formatLine(result)
      attempt(() => appendFileSync(failuresPath, line))
      failures.set(result.url, line)
      notify(`No note for ${result.url}: ${replaceOptionsWithFlags(result.error.message)}`)
      return undefined
    },
    close: rewriteFailures,
  }
}

/** Maps each link that has failed, and still has no note, to its last line. */
function readFailures(path: string, savedLinks: LinkSet): Map<string, string> {
  const failures = new Map<string, string>()
  for (const line of existsSync(path) ? readFileSync(path, 'utf8').split('\n') : []) {
    const result = FORMATS.json.parseLine(line.trim())
    if (result?.error && !savedLinks.has(result.url)) failures.set(result.url, `${line.trim()}\n`)
  }
  return failures
}

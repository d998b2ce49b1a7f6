import type { Preview } from '../../../model/preview.ts'
import { markdownOfText } from '../../../readers/content/markdown/escape.ts'
import { cleanText, distinct } from '../../../text/clean.ts'
import { formatDocument } from '../../../views/markdown.ts'
import { type BookmarkDetails, parseBookmarkDate } from '../lists/bookmark.ts'
import { escapeForObsidian, toObsidianTag } from './obsidian.ts'

const FRONT_MATTER = /^\ufeff?---\r?\n(.*?)(?:\n---|$)/s
/** Obsidian rewrites the front matter when a property is edited, so the value may be in any of YAML's styles. */
const SAVED_FROM = /^savedFrom:\s+(?:[>|]-?\s+)?(?:("(?:[^"\\]|\\.)*")|'((?:[^']|'')*)'|(\S.*))/m

/** Returns the link that a note was saved from, as it was written in the list. */
export function findSavedLink(note: string): string | undefined {
  const [, doubleQuoted, singleQuoted, plain] = SAVED_FROM.exec(FRONT_MATTER.exec(note)?.[1] ?? '') ?? []
  try {
    return doubleQuoted ? JSON.parse(doubleQuoted) : (singleQuoted?.replaceAll("''", "'") ?? plain?.trim())
  } catch {
    return undefined
  }
}

/** The title of a page without content is often made up from its URL, so the bookmark's own title is better. */
export function titleOfNote({ title, content }: Preview, bookmark: BookmarkDetails): string {
  const own = cleanText(bookmark.title ?? '')
  return content ? title || own : own || title
}

/** Formats a note. `warnings` says what is missing from it. */
export function formatNote(link: string, preview: Preview, bookmark: BookmarkDetails, warnings: string[]): string {
  const { folder, tags = [], added } = bookmark
  const properties = {
    savedFrom: link,
    folder,
    tags: distinct(tags.map(toObsidianTag), (tag) => tag.toLowerCase()),
    // Browsers write 0 for an unknown date. Any other text is kept, even if it cannot be read as a date.
    added: added && added !== '0' && (parseBookmarkDate(added) ?? added),
    warnings,
  }
  const body = preview.content?.markdown ?? markdownOfText(preview.description ?? '')
  // A text file may contain terminal escape codes.
  const printable = body.replace(/[^\P{Cc}\n\t]/gu, '')
  // A Markdown file keeps its own syntax, which may be meant for Obsidian.
  const escaped = preview.mime === 'text/markdown' ? printable : escapeForObsidian(printable)
  return formatDocument({ ...preview, title: titleOfNote(preview, bookmark) }, properties, escaped)
}

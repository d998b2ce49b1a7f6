import { linksInList } from '../../src/cli/batch/lists/index.ts'
import { inPieces } from './pages.ts'

/** Returns everything that `descry batch` reads from a list that arrives in pieces of `size` bytes. */
export async function readList(content, options = {}, size = 65_536) {
  const [entries, skipped, notes] = [[], [], []]
  const list = { name: 'list', onSkip: (why) => skipped.push(why), onNotice: (note) => notes.push(note), ...options }
  for await (const entry of linksInList(inPieces(Buffer.from(content), size), list)) entries.push(entry)
  return { entries, links: entries.map(({ link }) => link), skipped, notes }
}

export const linksIn = async (content, options, size) => (await readList(content, options, size)).links

/** The encodings and line endings with which editors save a text file. */
export const SAVED = {
  'as it is': (text) => text,
  'with a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'with CR, and none at the end': (text) => text.trimEnd().replaceAll('\n', '\r'),
  'with blank lines': (text) => `\n\n${text.replaceAll('\n', '\n\n')}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in UTF-16BE with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'in windows-1252': (text) => Buffer.from(text, 'latin1'),
}

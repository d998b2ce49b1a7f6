import { chunkSource, joinBytes, readAtLeast, readUpTo, streamSource } from '../../../model/bytes.ts'
import type { ByteSource } from '../../../model/resource.ts'
import { readBinaryPlistString } from '../../../readers/saved/binary-plist.ts'
import {
  BINARY_PLIST_SIGNATURE,
  isShortcut,
  linksInShortcuts,
  MAX_SHORTCUT_BYTES,
} from '../../../readers/saved/shortcut.ts'
import { toByteString } from '../../../text/encodings/byte-strings.ts'
import type { ListEntry } from './bookmark.ts'
import { columnChoiceNotice } from './columns.ts'
import { keepHttpLink, type ListContext, listError } from './context.ts'
import { GZIP_SIGNATURE, gunzip } from './gzip.ts'
import { isBookmarkFile, linksInHtml } from './html.ts'
import { isJson, linksInJson } from './json.ts'
import { detectMarkup, stripTags } from './markup.ts'
import { isMimeMessage, linksInMessage, MAX_MESSAGE_BYTES } from './mime.ts'
import { linksInProse } from './prose.ts'
import { linksInTable } from './table.ts'
import { detectTableLayout } from './table-layout.ts'
import { decodeStream, splitLines } from './text.ts'
import { linksInXml } from './xml.ts'

const HEAD_LENGTH = 32 * 1024
/**
 * If a pipe has sent a link and then stays idle for this many milliseconds, its format is detected from the input so
 * far.
 */
const PIPE_IDLE_TIMEOUT = 300
const ZIP = 'PK\x03\x04'

export interface ListOptions extends Pick<ListContext, 'name'>, Partial<Omit<ListContext, 'name'>> {
  /** The input is a pipe, so more bytes may be slow to arrive. */
  isLive?: boolean
  maxUnpackedBytes?: number
}

/** A reader yields a bare link if its format says nothing else about it. */
type Entries = AsyncGenerator<string | ListEntry>

/** Detects the format of a list, and lazily yields its entries in order, with their links as written. */
export async function* linksInList(bytes: AsyncIterable<Uint8Array>, options: ListOptions): AsyncGenerator<ListEntry> {
  const fileName = (options.fileName ?? options.name).replace(/\.gz$/i, '')
  const list: ListContext = { onSkip() {}, onNotice() {}, ...options, fileName }
  let opened = await peekSignature(bytes)
  if (opened.signature.startsWith(GZIP_SIGNATURE))
    opened = await peekSignature(gunzip(readChunks(opened.source), list, options.maxUnpackedBytes))
  for await (const entry of linksInBytes(opened.source, opened.signature, list, options.isLive))
    yield typeof entry === 'string' ? { link: entry } : entry
}

/** The returned `source` still yields the whole input. */
async function peekSignature(bytes: AsyncIterable<Uint8Array>): Promise<{ signature: string; source: ByteSource }> {
  const rest = streamSource(bytes)
  const first = await readAtLeast(rest, BINARY_PLIST_SIGNATURE.length)
  const signature = toByteString(joinBytes(first).subarray(0, BINARY_PLIST_SIGNATURE.length))
  return { signature, source: chunkSource(first, rest) }
}

async function* linksInBytes(source: ByteSource, signature: string, list: ListContext, isLive?: boolean): Entries {
  if (signature.startsWith(ZIP))
    return yield* (await import('./sheets/index.ts')).linksInSpreadsheet(readChunks(source), list)
  if (signature === BINARY_PLIST_SIGNATURE) {
    const link = readBinaryPlistString((await readUpTo(source, MAX_SHORTCUT_BYTES)).bytes, 'URL')
    if (!link && /\.webarchive$/i.test(list.fileName))
      throw listError(list, 'is a Safari web archive. Save the page as Page Source instead')
    if (!link) throw listError(list, "is a property list, but not a valid shortcut. Export Safari's bookmarks as HTML")
    return yield* keepHttpLink(link, list)
  }
  // The parts of a MIME message have encodings of their own, so the bytes are kept until the format is known.
  let kept: Uint8Array[] | undefined = []
  const chunks = readChunks(source, (chunk) => kept?.push(chunk))
  const { head, text } = await peekHead(decodeStream(chunks, list.name), isLive)
  if (!isMimeMessage(head)) {
    kept = undefined
    return yield* linksInText(text, head, list)
  }
  let length = 0
  for await (const piece of text) {
    length += piece.length
    if (length >= MAX_MESSAGE_BYTES) break
  }
  yield* linksInMessage(joinBytes(kept), list)
}

async function* readChunks(source: ByteSource, onChunk?: (chunk: Uint8Array) => void): AsyncGenerator<Uint8Array> {
  for (let chunk = await source.read(); chunk; chunk = await source.read()) {
    onChunk?.(chunk)
    yield chunk
  }
}

async function* linksInText(text: AsyncIterable<string>, head: string, list: ListContext): Entries {
  const { fileName: name, column, onSkip } = list
  const noSuchColumn = (): Error => listError(list, `is not a table with a column "${column}". Remove --column`)
  const isMarkdown = /\.(?:md|markdown|mdx)$/i.test(name)
  const hasTableExtension = /\.(?:[ct]sv|tab)$/i.test(name)
  if (isShortcut(head)) {
    for await (const link of linksInShortcuts(splitLines(text))) yield* keepHttpLink(link, list)
    return
  }
  if (isJson(head, name)) return yield* linksInJson(text, list)

  const markup = detectMarkup(head, name)
  if (list.refusesPage && /<(?:!doctype )?html[\s>]/i.test(head) && markup?.kind === 'html' && !isBookmarkFile(head))
    throw listError(list, 'answered with a web page instead of a list. Check the address, and whether it needs a login')
  if (markup && markup.kind !== 'text' && !isMarkdown) {
    if (column) throw noSuchColumn()
    return yield* markup.kind === 'xml' ? linksInXml(text, markup.root, list) : linksInHtml(text, head, list)
  }
  const layout =
    isMarkdown || (markup && !column && !hasTableExtension)
      ? undefined
      : detectTableLayout(head, { column, hasTableExtension })
  if (!layout && column && column !== '1' && !head.toLowerCase().includes(column.toLowerCase())) throw noSuchColumn()
  if (!layout) return yield* linksInProse(markup ? stripTags(splitLines(text)) : splitLines(text), isMarkdown, onSkip)
  if (layout.otherLinkColumns > 0 && !column) list.onNotice(columnChoiceNotice(layout))
  yield* linksInTable(text, layout, list)
}

/**
 * Reads the first lines for format detection. The returned `text` still yields the whole input, including those lines.
 */
async function peekHead(
  chunks: AsyncGenerator<string>,
  isLive = false,
): Promise<{ head: string; text: AsyncIterable<string> }> {
  let start = ''
  let next = chunks.next()
  while (start.length < HEAD_LENGTH) {
    const step = await (isLive && /[./]\w.{0,99}[\r\n]/.test(start) ? withIdleTimeout(next) : next)
    if (!step || step.done) break
    start += step.value
    next = chunks.next()
  }
  // Prevent an unhandled rejection. The error is thrown later, when `text` awaits the same promise.
  next.catch(() => {})
  async function* text(): AsyncGenerator<string> {
    yield start
    for (let step = await next; !step.done; step = await chunks.next()) yield step.value
  }
  const cut = start.slice(0, HEAD_LENGTH)
  const end = start.length < HEAD_LENGTH ? 0 : Math.max(cut.lastIndexOf('\n'), cut.lastIndexOf('\r')) + 1
  return { head: end ? cut.slice(0, end) : cut, text: text() }
}

function withIdleTimeout<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PIPE_IDLE_TIMEOUT, undefined)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

import { getDocument, PDFDataRangeTransport, Util } from 'unpdf/pdfjs'
import { INFO_KEYS } from '../info.ts'
import { groupIntoBlocks, groupIntoParagraphs } from './layout.ts'
import { groupIntoLines, mostCommon, type PdfLine } from './lines.ts'
import type { PdfClient, PdfMetadata, PdfRequest, PdfResult } from './messages.ts'
import { findTitleAndDescription } from './prose.ts'

type Document = Awaited<ReturnType<typeof getDocument>['promise']>

const RANGE_CHUNK_BYTES = 32 * 1024
const MAX_XMP = 256 * 1024
const MAX_ITEMS_PER_PAGE = 100_000
const TEXT_ONLY_OPTIONS = {
  isEvalSupported: false,
  useSystemFonts: true,
  disableFontFace: true,
  useWasm: false,
  verbosity: 0,
}

/** Node 20 lacks `Iterator.prototype.find`, which pdf.js calls when it receives a range. */
const SET_ITERATOR = Object.getPrototypeOf(new Set().keys())
if (!('find' in SET_ITERATOR)) {
  const value = function (this: Iterable<unknown>, test: (item: unknown) => boolean): unknown {
    return [...this].find(test)
  }
  Object.defineProperty(SET_ITERATOR, 'find', { value, writable: true, configurable: true })
}

/** Reads a PDF with pdf.js. A fault in the file is reported to `client`. Aborts and `client`'s errors are thrown. */
export async function extractPdf(request: PdfRequest, client: PdfClient, signal?: AbortSignal): Promise<void> {
  let stop: (reason: unknown) => void = () => {}
  const stopped = new Promise<never>((_, reject) => (stop = reject))
  const onAbort = (): void => stop(signal?.reason)
  signal?.addEventListener('abort', onAbort)

  const range = new PDFDataRangeTransport(request.size, null)
  let isOpen = true
  let fetching = Promise.resolve()
  range.requestDataRange = (start, end) => {
    const fetch = async (): Promise<void> => {
      const bytes = isOpen && (await client.readRange(start, end))
      if (bytes && isOpen) range.onDataRange(start, bytes)
    }
    fetching = fetching.then(fetch).catch(stop)
  }
  const source = request.bytes
    ? { data: request.bytes }
    : { range, rangeChunkSize: RANGE_CHUNK_BYTES, disableAutoFetch: true, disableStream: true }
  const task = getDocument({ ...source, ...TEXT_ONLY_OPTIONS })
  const results = generateResults(task.promise, request)
  try {
    for (;;) {
      const { value } = await Promise.race([stopped, results.next()])
      if (!value) return
      client.report(value)
    }
  } finally {
    isOpen = false
    signal?.removeEventListener('abort', onAbort)
    task.destroy().catch(() => {})
    await fetching
  }
}

async function* generateResults(opening: Promise<Document>, request: PdfRequest): AsyncGenerator<PdfResult, undefined> {
  try {
    const pdf = await opening
    if (request.wantsMetadata) yield { metadata: await readMetadata(pdf) }
    // An unreadable page does not stop the others from being read.
    for (let number = 1; number <= (request.wantsAllPages ? pdf.numPages : 1); number++) {
      const page = await readLines(pdf, number).catch(() => undefined)
      const { lines = [], height = 1 } = page ?? {}
      if (number === 1) yield { opening: findTitleAndDescription(groupIntoParagraphs(lines, height)) }
      if (request.wantsAllPages) yield { page: groupIntoBlocks(lines, height), isUnreadable: !page }
    }
  } catch (error) {
    yield { failure: error instanceof Error && error.name === 'PasswordException' ? 'locked' : 'damaged' }
  }
}

async function readMetadata(pdf: Document): Promise<PdfMetadata> {
  const { info, metadata } = await pdf.getMetadata()
  const text = (key: string): string | undefined => {
    const value: unknown = Reflect.get(info, key)
    return typeof value === 'string' ? value : undefined
  }
  return {
    info: Object.fromEntries(INFO_KEYS.map((key) => [key, text(key)])),
    xmp: metadata?.getRaw()?.slice(0, MAX_XMP),
    lang: text('Language'),
    pages: pdf.numPages,
  }
}

async function readLines(pdf: Document, number: number): Promise<{ lines: PdfLine[]; height: number }> {
  const page = await pdf.getPage(number)
  const { items, styles } = await page.getTextContent()
  page.cleanup()
  const texts = items.slice(0, MAX_ITEMS_PER_PAGE).filter((item) => 'str' in item)
  // Rotate the page so that most of its text is horizontal, whatever its display rotation.
  const turns = texts.map(({ str, transform: [a, b] }) => ({
    text: str,
    turn: Math.round((Math.atan2(b, a) * 2) / Math.PI),
  }))
  const { transform, height } = page.getViewport({ scale: 1, rotation: (mostCommon(turns, 'turn') ?? 0) * 90 })
  const placed = texts.map((item) => {
    const [across = 0, slope = 0, , down = 0, left = 0, y = 0] = Util.transform(transform, item.transform)
    const size = across > Math.abs(slope) * 10 ? Math.abs(down) : 0
    const { str: text, fontName: font, hasEOL: endsLine } = item
    const isMonospaced = styles[font]?.fontFamily === 'monospace'
    return { text, font, isMonospaced, size, left, right: left + item.width, y, endsLine }
  })
  return { lines: groupIntoLines(placed), height }
}

import { DescryError, messageOf } from '../../../model/errors.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { Diagnostic } from '../../../model/warnings.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import { createCharsetDecoder, resolveCharsetOption } from '../../../text/encodings/labels.ts'
import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'
import { latin1 } from '../bytes/binary.ts'
import { ReadLimitError, ResourceLimitError } from '../bytes/errors.ts'
import { SMALL_FILE_BYTES } from '../bytes/file-bytes.ts'
import { type FileJob, fillMissing, MAX_CONTENT_LENGTH, wantsContent } from '../facts.ts'
import { formatOf } from '../formats.ts'
import { extensionOf, UNKNOWN_TYPE } from '../identify/type.ts'

interface TextHints {
  /** The MIME types from the Content-Type header and from the file name. */
  declared: string
  named: string | undefined
  /** The charset from the header, and the caller's `charset` option. */
  label: string | undefined
  override: Settings['charset']
}

/** Parsing Markdown takes much more memory than its text does. */
const MAX_MARKDOWN_BYTES = 512 * 1024
const XML_ENCODING = /^\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)/
// biome-ignore lint/suspicious/noControlCharactersInRegex: saved logs contain ANSI colour codes
const TERMINAL_COLOUR = /\x1b\[[\d;]{0,40}m/g
const TEXT_TYPE = /^text\/|[/+](?:json5?|xml|yaml|toml|sql|x-sh|javascript)$|mpegurl$/
/** These types are accepted only if the content confirms them, whatever the header or the name says. */
const SNIFFED_TYPE = /^(?:text\/(?:plain|html)|image\/svg\+xml|application\/(?:rss|atom|xhtml)\+xml)$/

/** Windows gives a CSV file the type of an Excel workbook. */
const CSV_TYPE = /\/(?:x-)?(?:csv|tsv|(?:comma|tab)-separated-values|vnd\.ms-excel)$/
const JSON_TYPE = /[/+](?:x-)?(?:nd)?jsonl?$/

const encodingWarning = (charset = 'text'): Diagnostic => ({
  code: 'encoding',
  leaves: 'complete',
  message: `The file is not valid ${charset}. If you know its encoding, set charset.`,
})

async function decodeWithHints(
  bytes: Uint8Array,
  { label, override }: TextHints,
): Promise<{ text: string; charset?: string }> {
  if (!override) {
    // Many servers label every text file as UTF-8, whatever it was saved as.
    const isMislabelled = /^utf-?8$/i.test(label ?? '') && !looksLikeUtf8(bytes)
    return decodeText(bytes, (isMislabelled ? undefined : label) ?? XML_ENCODING.exec(latin1(bytes, 0, 200))?.[1])
  }
  if (typeof override === 'string') {
    const charset = await resolveCharsetOption(override)
    return { text: (await createCharsetDecoder(charset)).decode(bytes), charset }
  }
  try {
    return { text: String(override(bytes)) }
  } catch (cause) {
    throw new DescryError('invalid_option', `The function given as "charset" failed: ${messageOf(cause)}`, { cause })
  }
}

/** Text formats have no signature, so the header decides the type, followed by the file name. */
function typeOfText({ declared, named }: TextHints, isXml: boolean): string {
  const isMedia = /^(?:image|audio|video)\//.test(declared) && !TEXT_TYPE.test(declared)
  if (declared !== UNKNOWN_TYPE && !SNIFFED_TYPE.test(declared) && !isMedia && !formatOf(declared)) return declared
  const isNameTrusted = declared === 'text/plain' ? named === 'text/markdown' : TEXT_TYPE.test(named ?? '')
  if (named && isNameTrusted && !SNIFFED_TYPE.test(named)) return named
  return isXml ? 'application/xml' : 'text/plain'
}

function firstParagraph(text: string): string | undefined {
  const paragraphs = text.split(/\n[ \t]*\n/, 50).filter((each) => /\p{L}/u.test(each))
  const prose = paragraphs.find((each) => /[.!?。！？](?:\s|$)/.test(each)) ?? paragraphs[0]
  return prose?.replace(/^[ \t]*[-=*_~#]{3,}[ \t]*$/gm, '')
}

const normaliseText = (text: string): string =>
  text.replace(/\r\n?/g, '\n').replace(TERMINAL_COLOUR, '').replaceAll('\0', '')

/** Returns the usual extension of the text's format. Servers send CSV and JSON under many types, so the name counts too. */
async function formatOfText(mime: string, { named = '' }: TextHints, text: string): Promise<string> {
  const type = mime === 'text/plain' && (CSV_TYPE.test(named) || JSON_TYPE.test(named)) ? named : mime
  if (CSV_TYPE.test(type)) return /^\s*<(?:\?xml|!doctype|html|table)/i.test(text) ? 'xml' : 'csv'
  return JSON_TYPE.test(type) ? 'json' : ((await extensionOf(type)) ?? 'txt')
}

/** The main content of a text file is the whole file. */
async function readContent(job: FileJob, hints: TextHints, mime: string): Promise<void> {
  const { file, warnings } = job
  const limit = mime === 'text/markdown' ? MAX_MARKDOWN_BYTES : MAX_CONTENT_LENGTH
  file.raiseBudget(limit)
  const bytes = await file.readHead(limit + 1)
  const isWhole = bytes.length === file.size
  const { readTextContent, withoutCutLine } = await import('./text-content.ts')
  const decoded = await decodeWithHints(bytes, hints)
  const text = isWhole ? normaliseText(decoded.text) : withoutCutLine(normaliseText(decoded.text))
  if (text.includes('\ufffd')) warnings.push(encodingWarning(decoded.charset))
  await readTextContent(job, { text, format: await formatOfText(mime, hints, text), isWhole })
  if (bytes.length > limit) throw new ResourceLimitError(`Only the first ${limit / 1024} KB of the text were read.`)
  if (!isWhole && file.remainingBytes <= 0) throw new ReadLimitError()
}

async function readTextMetadata(job: FileJob, hints: TextHints): Promise<void> {
  const { file, facts } = job
  const { text: written, charset } = await decodeWithHints(await file.readHead(SMALL_FILE_BYTES), hints)
  const text = normaliseText(written)
  facts.charset = charset
  facts.mime = typeOfText(hints, text.trimStart().startsWith('<?xml'))

  if (facts.mime === 'text/markdown')
    return fillMissing(facts, (await import('./markdown.ts')).parseMarkdownFacts(text))
  if (text.trimStart().startsWith('<')) {
    const root = (await import('../containers/xml.ts')).parseXml(text)
    if (root.localName === 'svg') return (await import('../image/svg.ts')).readSvg(job, root, text)
    if (await (await import('./feed.ts')).readFeed(job, root, text)) return
  }
  if (facts.mime === 'text/plain') fillMissing(facts, { description: firstParagraph(text) })
}

/** Reads any text file. Plain text, Markdown, SVG and feeds have their metadata near the start. */
export async function readText(job: FileJob, hints: TextHints): Promise<void> {
  await readTextMetadata(job, hints)
  const { title, description, authors, charset, mime = '' } = job.facts
  if (String([title, description?.slice(0, -1), authors]).includes('\ufffd'))
    job.warnings.push(encodingWarning(charset))
  if (wantsContent(job) && !mime.startsWith('image/')) await readContent(job, hints, mime)
}

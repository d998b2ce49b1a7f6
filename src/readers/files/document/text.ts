import { DescryError, messageOf } from '../../../model/errors.ts'
import type { Settings } from '../../../model/options/index.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import { decoderFor, requiredEncoding } from '../../../text/encodings/labels.ts'
import { latin1 } from '../bytes/binary.ts'
import { SMALL_FILE } from '../bytes/file-bytes.ts'
import { fill, type Job } from '../facts.ts'
import { formatOf } from '../formats.ts'
import { UNKNOWN } from '../identify/type.ts'

interface Hints {
  /** The types that the header and the file's name give. */
  declared: string
  named: string | undefined
  /** The header's charset, and the caller's. */
  label: string | undefined
  override: Settings['charset']
}

const XML_ENCODING = /^\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)/
// biome-ignore lint/suspicious/noControlCharactersInRegex: a saved log is full of these
const TERMINAL_COLOUR = /\x1b\[[\d;]{0,40}m/g
const TEXT_TYPE = /^text\/|[/+](?:json5?|xml|yaml|toml|sql|x-sh|javascript)$|mpegurl$/
/** These are believed only of the content. */
const TOLD_BY_CONTENT = /^(?:text\/(?:plain|html)|image\/svg\+xml|application\/(?:rss|atom|xhtml)\+xml)$/

async function decoded(bytes: Uint8Array, { label, override }: Hints): Promise<{ text: string; charset?: string }> {
  if (!override) return decodeText(bytes, label ?? XML_ENCODING.exec(latin1(bytes, 0, 200))?.[1])
  if (typeof override === 'string') {
    const charset = await requiredEncoding(override)
    return { text: (await decoderFor(charset)).decode(bytes), charset }
  }
  try {
    return { text: String(override(bytes)) }
  } catch (cause) {
    throw new DescryError('invalid_option', `The function given as "charset" failed: ${messageOf(cause)}`, { cause })
  }
}

/** One kind of text has the same bytes as the next, so here the header decides, and then the name. */
function typeOfText({ declared, named }: Hints, isXml: boolean): string {
  const isMedia = /^(?:image|audio|video)\//.test(declared) && !TEXT_TYPE.test(declared)
  if (declared !== UNKNOWN && !TOLD_BY_CONTENT.test(declared) && !isMedia && !formatOf(declared)) return declared
  const isBelieved = declared === 'text/plain' ? named === 'text/markdown' : TEXT_TYPE.test(named ?? '')
  if (named && isBelieved && !TOLD_BY_CONTENT.test(named)) return named
  return isXml ? 'application/xml' : 'text/plain'
}

function firstParagraph(text: string): string | undefined {
  const paragraphs = text.split(/\n[ \t]*\n/, 50).filter((each) => /\p{L}/u.test(each))
  const prose = paragraphs.find((each) => /[.!?。！？](?:\s|$)/.test(each)) ?? paragraphs[0]
  return prose?.replace(/^[ \t]*[-=*_~#]{3,}[ \t]*$/gm, '')
}

async function readKindOfText(job: Job, hints: Hints): Promise<void> {
  const { file, facts } = job
  const { text: written, charset } = await decoded(await file.start(SMALL_FILE), hints)
  const text = written.replace(/\r\n?/g, '\n').replace(TERMINAL_COLOUR, '').replaceAll('\0', '')
  facts.charset = charset
  facts.mime = typeOfText(hints, text.trimStart().startsWith('<?xml'))

  if (facts.mime === 'text/markdown') return fill(facts, (await import('./markdown.ts')).markdownFacts(text))
  if (text.trimStart().startsWith('<')) {
    const root = (await import('../containers/xml.ts')).parseXml(text)
    if (root.localName === 'svg') return (await import('../image/svg.ts')).readSvg(job, root, text)
    if (await (await import('./feed.ts')).readFeed(job, root, text)) return
  }
  if (facts.mime === 'text/plain') fill(facts, { description: firstParagraph(text) })
}

/** Plain text, Markdown, SVG and feeds: all have what a preview needs at their start. */
export async function readText(job: Job, hints: Hints): Promise<void> {
  await readKindOfText(job, hints)
  const { title, description, authors, charset = 'text' } = job.facts
  if (!String([title, description?.slice(0, -1), authors]).includes('\ufffd')) return
  job.warnings.push({
    code: 'encoding',
    message: `The file is not valid ${charset}. If you know its encoding, set charset.`,
  })
}

import { toByteString } from '../../text/encodings/byte-strings.ts'
import { sniffUnicodeEncoding } from '../../text/encodings/labels.ts'

/** The most bytes that are examined to tell a page from a file. */
export const SNIFF_BYTES = 2048
const SIGNATURE_BYTES = 16

const HTML_TYPES = new Set(['text/html', 'application/xhtml+xml'])
// biome-ignore lint/suspicious/noControlCharactersInRegex: the bytes that the MIME Sniffing standard calls binary
const BINARY = /^(?:%PDF-|GIF8[79]a|%!PS|\{\\rtf|RIFF|ID3|OggS|fLaC)|[\0-\x08\x0b\x0e-\x1a\x1c-\x1f]/
const PREAMBLE = /^(?:\s+|<\?[^>]*>|<!--[\s\S]*?-->)/
const USUAL_START = /^\s*<!doctype html[\s>]/i
const FIRST_TAG = /^<(?:!doctype\s+)?([a-z][\w:.-]*)[\s/>[]/i
const PAGE_TAG = /^(?:html|head|body|title|meta|link|base|script|style|iframe|h1|div|font|table|a|b|br|p|main|article)$/
const XML_FILE_TAG = /^(?:svg|rss|feed|rdf:rdf|urlset|sitemapindex|opml)$/
const PAGE_AFTER_TEXT = /^[^<]*(?:<(?:br|b|\/b) ?\/?>[^<]*)*<(?:!doctype html|html)[\s>]/i
const NAMED_AS_TEXT = /\.(?:md|markdown|mdx|txt|vue|svelte|jsx|tsx)$/i

function decodeStart(start: Uint8Array): string {
  const text = toByteString(start.subarray(0, SNIFF_BYTES))
  const encoding = sniffUnicodeEncoding(start)
  if (!encoding) return text
  if (encoding === 'utf-8') return text.slice(3)
  return new TextDecoder(encoding).decode(start.subarray(0, SNIFF_BYTES), { stream: true })
}

/**
 * Whether a body is HTML, even if its content type says otherwise. Returns undefined while more bytes could change the
 * answer, which never happens if `isWhole` is true.
 */
export function isHtml(
  start: Uint8Array,
  isWhole: boolean,
  mime: string | undefined,
  path: string,
): boolean | undefined {
  const isFinal = isWhole || start.length >= SNIFF_BYTES
  if (!isFinal && start.length < SIGNATURE_BYTES * 2 + 4) return undefined
  if (USUAL_START.test(toByteString(start.subarray(0, 32)))) return true
  let text = decodeStart(start)
  const saysHtml = mime ? HTML_TYPES.has(mime) : /\.x?html?$/i.test(path)
  if (!/^\s*</.test(text) && BINARY.test(text.slice(0, SIGNATURE_BYTES))) return false

  for (let skipped = PREAMBLE.exec(text); skipped; skipped = PREAMBLE.exec(text)) text = text.slice(skipped[0].length)
  const tag = FIRST_TAG.exec(text)?.[1]?.toLowerCase()
  if (tag === 'html') return true
  // A README often opens with a <div> or a <p>.
  if (tag) return saysHtml ? !XML_FILE_TAG.test(tag) : PAGE_TAG.test(tag) && !NAMED_AS_TEXT.test(path)
  if (saysHtml && /^[^<]/.test(text)) return true
  if (!isFinal) return undefined
  return saysHtml || (!/^[{[]/.test(text) && !NAMED_AS_TEXT.test(path) && PAGE_AFTER_TEXT.test(text))
}

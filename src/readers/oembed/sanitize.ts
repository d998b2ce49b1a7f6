import { escapeMarkup } from '../../text/escape.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { htmlParserClass } from '../../text/parsers.ts'
import { words } from '../../text/patterns.ts'
import { parsePixels } from '../html/metadata/images.ts'
import type { EmbedFrame } from './frame.ts'

/** A provider's markup, taken apart. */
export interface SanitizedMarkup {
  /** Its first frame. The address may be of any kind. */
  frame?: EmbedFrame
  /** The rest, written afresh from harmless elements and attributes only. */
  html: string
  /** The address of its first https script. */
  script?: string
  /** The text of a quoted post. */
  quote?: string
}

type HtmlAttributes = Record<string, string>

const MAX_LENGTH = 128 * 1024
const MAX_DEPTH = 100
const setOf = (list: string): Set<string> => new Set(words(list))
const ALLOWED_ELEMENTS =
  setOf(`a audio b blockquote br cite code div em figcaption figure footer i img li ol p pre section
  small source span strong time u ul video`)
const VOID_ELEMENTS = setOf('br img source')
const DROPPED_WITH_CONTENT = setOf(
  'applet head iframe math noembed noframes noscript object script select style svg template textarea title xmp',
)
const ALLOWED_ATTRIBUTE = /^(?:alt|class|controls|datetime|dir|height|lang|title|type|width|data-[\w-]+)$/
/** Frameworks in the page that shows the embed would run or obey these. */
const FRAMEWORK_ATTRIBUTE =
  /^data-(?:action|ajax|bind|bs|controller|dojo|hx|init|method|ng|on|remote|signals|target|toggle|turbo|v|wp|x)(?:-|$)/
const UNSAFE_VALUE = /[<>]|\{\{|^(?:javascript|vbscript|data):/i

/** Without a scheme, as in `//host/path`, an address is taken as https. */
const parseEmbedUrl = (written: string | undefined): URL | undefined =>
  webUrl(written?.trim().replace(/^\/\//, 'https://'))

function sanitizeAttribute(name: string, value: string): string | undefined {
  if (['href', 'cite', 'src', 'poster'].includes(name)) {
    const url = parseEmbedUrl(value)
    return url && (url.protocol === 'https:' || name === 'href' || name === 'cite') ? publicHref(url) : undefined
  }
  // Loaders find their place by id. With a hyphen, an id cannot stand in for one of the page's variables.
  if (name === 'id') return /^\w+-[\w-]+$/.test(value) ? value : undefined
  if (!ALLOWED_ATTRIBUTE.test(name) || FRAMEWORK_ATTRIBUTE.test(name)) return undefined
  return UNSAFE_VALUE.test(value.replace(/[\s\p{Cc}]/gu, '')) ? undefined : value
}

function startTag(name: string, attributes: HtmlAttributes): string {
  const kept = Object.entries(attributes).map(([attribute, written]) => {
    const value = sanitizeAttribute(attribute, written)
    return value === undefined ? '' : ` ${attribute}="${escapeMarkup(value)}"`
  })
  return `<${name}${kept.join('')}${name === 'a' ? ' target="_blank" rel="noopener nofollow ugc"' : ''}>`
}

function parseFrame({ src, width, height, title }: HtmlAttributes): EmbedFrame | undefined {
  const url = parseEmbedUrl(src)
  return (
    url && { src: url.href, width: parsePixels(width) || undefined, height: parsePixels(height) || undefined, title }
  )
}

/** Nothing of the input is passed through: all that comes out is escaped text and tags from the lists above. */
export function sanitizeMarkup(source: string): SanitizedMarkup {
  const markup: SanitizedMarkup = { html: '' }
  const open: { name: string; isDropped: boolean; isQuote: boolean }[] = []
  let hasQuoteEnded = false
  const parser = new (htmlParserClass())({
    onopentag(name, attributes) {
      if (open.length >= MAX_DEPTH) throw new Error('its markup is nested too deeply')
      const parent = open.at(-1)
      if (name === 'iframe' && !parent?.isDropped) markup.frame ??= parseFrame(attributes)
      if (name === 'script') markup.script ??= sanitizeAttribute('src', attributes.src ?? '')
      const isDropped = parent?.isDropped || DROPPED_WITH_CONTENT.has(name)
      const isQuote = !hasQuoteEnded && (parent?.isQuote || (name === 'p' && parent?.name === 'blockquote'))
      open.push({ name, isDropped, isQuote })
      if (isQuote && name === 'br') markup.quote += ' '
      if (isQuote) markup.quote ??= ''
      if (!isDropped && ALLOWED_ELEMENTS.has(name)) markup.html += startTag(name, attributes)
    },
    ontext(text) {
      if (open.at(-1)?.isDropped) return
      if (open.at(-1)?.isQuote) markup.quote += text
      markup.html += escapeMarkup(text)
    },
    onclosetag(name) {
      // A tag that the input ends inside is closed without having been opened.
      if (open.at(-1)?.name !== name) return
      const closed = open.pop()
      hasQuoteEnded ||= closed?.isQuote === true && name === 'p'
      if (!closed?.isDropped && ALLOWED_ELEMENTS.has(name) && !VOID_ELEMENTS.has(name)) markup.html += `</${name}>`
    },
  })
  parser.end(source.slice(0, MAX_LENGTH))
  return { ...markup, html: markup.html.trim() }
}

import { escapeMarkup } from '../../text/escape.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { htmlParserClass } from '../../text/parsers.ts'
import { words } from '../../text/patterns.ts'
import { parsePixels } from '../html/metadata/images.ts'
import type { EmbedFrame } from './frame.ts'

/** The safe parts of a provider's markup. */
export interface SanitizedMarkup {
  /** The first `<iframe>`. Its URL may still be plain http, which `createFrameEmbed` refuses. */
  frame?: EmbedFrame
  /** The remaining markup, rebuilt from allowed elements and attributes only. */
  html: string
  /** The URL of the first https script, which is the provider's loader. */
  script?: string
  /** The text of a quoted post, taken from the first paragraph in a `<blockquote>`. */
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
/** Attributes that a framework in the host page, such as htmx, Stimulus or Bootstrap, would act on. */
const FRAMEWORK_ATTRIBUTE =
  /^data-(?:action|ajax|bind|bs|controller|dojo|hx|init|method|ng|on|remote|signals|target|toggle|turbo|v|wp|x)(?:-|$)/
const UNSAFE_VALUE = /[<>]|\{\{|^(?:javascript|vbscript|data):/i

/** Parses an absolute http(s) URL. A protocol-relative URL, such as `//host/path`, is read as https. */
const parseEmbedUrl = (written: string | undefined): URL | undefined =>
  webUrl(written?.trim().replace(/^\/\//, 'https://'))

function sanitizeAttribute(name: string, value: string): string | undefined {
  if (['href', 'cite', 'src', 'poster'].includes(name)) {
    const url = parseEmbedUrl(value)
    return url && (url.protocol === 'https:' || name === 'href' || name === 'cite') ? publicHref(url) : undefined
  }
  // Loader scripts find their element by its id. Requiring a hyphen prevents DOM clobbering, because such an id cannot
  // be the name of one of the host page's variables.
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

/**
 * Sanitises markup with an allowlist. No input is copied through: the output is rebuilt from escaped text and allowed
 * tags. Throws if the markup is nested too deeply.
 */
export function sanitizeMarkup(source: string): SanitizedMarkup {
  const markup: SanitizedMarkup = { html: '' }
  const open: { name: string; isDropped: boolean; isQuote: boolean }[] = []
  let hasQuoteEnded = false
  const parser = new (htmlParserClass())({
    onopentag(name, attributes) {
      if (open.length >= MAX_DEPTH) throw new Error("the embed's markup is nested too deeply")
      const parent = open.at(-1)
      if (name === 'iframe' && !parent?.isDropped) markup.frame ??= parseFrame(attributes)
      if (name === 'script') markup.script ??= sanitizeAttribute('src', attributes.src ?? '')
      const isDropped = parent?.isDropped || DROPPED_WITH_CONTENT.has(name)
      const isQuote = !hasQuoteEnded && (parent?.isQuote || (name === 'p' && parent?.name === 'blockquote'))
      open.push({ name, isDropped, isQuote })
      if (isQuote && name === 'br') markup.quote += '\n'
      if (isQuote) markup.quote ??= ''
      if (!isDropped && ALLOWED_ELEMENTS.has(name)) markup.html += startTag(name, attributes)
    },
    ontext(text) {
      if (open.at(-1)?.isDropped) return
      if (open.at(-1)?.isQuote) markup.quote += text
      markup.html += escapeMarkup(text)
    },
    onclosetag(name) {
      // If the input ends inside a start tag, the parser reports a close without a matching open.
      if (open.at(-1)?.name !== name) return
      const closed = open.pop()
      hasQuoteEnded ||= closed?.isQuote === true && name === 'p'
      if (!closed?.isDropped && ALLOWED_ELEMENTS.has(name) && !VOID_ELEMENTS.has(name)) markup.html += `</${name}>`
    },
  })
  parser.end(source.slice(0, MAX_LENGTH))
  return { ...markup, html: markup.html.trim() }
}

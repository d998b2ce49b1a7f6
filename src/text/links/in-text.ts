import { anyOf, pattern } from '../patterns.ts'
import { isMeantAsLink } from './bare.ts'
import { INVISIBLE, MAX_URL_LENGTH, parseUrl } from './parse.ts'

// This does not use linkify-it, which misses links that touch CJK text, cuts paths at a dash and rejects hosts with an
// underscore.

const CJK = '\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}'
const EMOJI = '(?:\\p{Emoji_Presentation}|\\p{Extended_Pictographic}\\ufe0f)'
const SCHEME = /(?<![a-z\d@#$])https?:\/\//gi
const LABEL = String.raw`[a-z\d\p{sc=Latn}\p{sc=Cyrl}][a-z\d\p{sc=Latn}\p{sc=Cyrl}-]{0,62}`
/** A bare host must not continue a word, a path, an email address or a link with another scheme. */
const BEFORE_BARE = String.raw`(?<![\d\p{sc=Latn}\p{sc=Cyrl}@#$%&=+./\\-]|[a-z\d]_|mailto:)`
/** A bare host must not be the start of an email address, a longer name or a function call. */
const AFTER_BARE = String.raw`(?![\d\p{sc=Latn}\p{sc=Cyrl}(]|[\w.+-]{0,64}@|[._-][a-z\d])`
const BARE_HOST = String.raw`${BEFORE_BARE}((?:${LABEL}\.){1,8}${LABEL})${AFTER_BARE}`
const QUOTES = /["`“”„‟«»‹›‘＂＇〝〞〟]|’(?!\p{Ll})/u
const WIDE_BRACKETS = /[（）［］｛｝＜＞｟｠「」｢｣『』【】《》〈〉〔〕〖〗〘〙〚〛]/
const PUNCTUATION = anyOf(/[<>…。｡、､，；：！？．｜]/, QUOTES, WIDE_BRACKETS)
// Invisible characters end a link too, because apps put direction marks around a link in right-to-left text.
const END = pattern('iu')`[\s\p{Cc}]|${PUNCTUATION}|${INVISIBLE}|[,;]https?://|\[/(?:url|img)\]`
/** An emoji after a word belongs to the surrounding text. After a slash, it may be part of the path. */
const EMOJI_AFTER_WORD = new RegExp(`(?<=[\\p{L}\\p{N}.,!)])${EMOJI}`, 'u')
const AUTHORITY = /^https?:\/\/(?:[\w.~%!$&+=:-]+@)?(?:\[[\da-f:.]+\]|[\p{L}\p{M}\p{N}\p{So}_.-]+)(?::\d{1,5})?/iu
const WORD_AFTER_DOMAIN = new RegExp(
  `^(https?://[^/?#]*?\\.[a-z]{2,})(?:[${CJK}]|${EMOJI}(?![^/]{0,63}\\.[a-z]))`,
  'iu',
)
const TOUCHES_CJK = new RegExp(`[${CJK}]`, 'u')
const WORD_AFTER_PATH = new RegExp(`(?<=[a-z\\d])[${CJK}]`, 'iu')
const LOCAL_HOST = /^(?:localhost|\[.+\]|[\d.]+)$/
const TOP_LEVEL_DOMAIN = /^(?:[a-z]{2,}|xn--[a-z\d-]+)$/
const TRAILING = ".,;:!?'’*|\\–—～،؛؟۔।॥"
const OPENING = '([{'
const CLOSING = ')]}'
const OTHER_LINK = /:\/\/\S*[\p{L}\p{N}]/gu
/** How many characters on each side of a link are searched for a matching bracket. */
const CONTEXT_LENGTH = 300

/** The text before and after a link, on the same line. */
interface LinkContext {
  before: string
  after: string
}

/** Built on first use, because only the `bare` option needs this large pattern. */
let schemeOrHost: RegExp | undefined

export function* linksInText(text: string, bare = false): Generator<string> {
  if (bare) schemeOrHost ??= pattern('giu')`${SCHEME}|${BARE_HOST}`
  let searchedTo = 0
  for (const { index, 1: bareHost } of text.matchAll((bare && schemeOrHost) || SCHEME)) {
    if (index < searchedTo || (bareHost && !isMeantAsLink(`${bareHost}/`, bareHost))) continue
    const ahead = text.slice(index, index + MAX_URL_LENGTH + 1)
    const end = ahead.search(END)
    const word = end < 0 ? ahead : ahead.slice(0, end)
    const context = {
      before:
        text
          .slice(Math.max(0, index - CONTEXT_LENGTH), index)
          .split('\n')
          .at(-1) ?? '',
      after: ahead.slice(word.length, word.length + CONTEXT_LENGTH).split('\n', 1)[0] ?? '',
    }
    const scheme = bareHost ? 'https://' : ''
    const whole = word.length > MAX_URL_LENGTH ? undefined : linkAtStart(scheme + word, context)
    const link = whole?.slice(scheme.length)
    searchedTo = index + (link ?? word).length
    if (whole && link && hasRealHost(whole) && (!bareHost || isMeantAsLink(link, bareHost))) yield link
  }
}

function linkAtStart(written: string, context: LinkContext): string | undefined {
  const before = context.before.at(-1) ?? ' '
  // Slack writes links as <link|label>.
  const unlabelled = before === '<' ? (written.split('|', 1)[0] ?? '') : written
  const word = WORD_AFTER_DOMAIN.exec(unlabelled)?.[1] ?? withoutEmphasis(unlabelled, before)
  const authority = AUTHORITY.exec(word)?.[0]
  if (!authority) return undefined
  let rest = /^[/?#]/.test(word.slice(authority.length)) ? word.slice(authority.length) : ''
  // CJK text with no space before a link has none after it either, so the link ends where that text resumes. Wiki paths
  // are exempt, because their titles do mix scripts.
  if (TOUCHES_CJK.test(before) && !rest.includes('/wiki/')) rest = rest.split(WORD_AFTER_PATH, 1)[0] ?? ''
  const link = authority + cutAtProseBracket(rest.split(EMOJI_AFTER_WORD, 1)[0] ?? '', context)
  let end = link.length
  while ((TRAILING + OPENING).includes(link.charAt(end - 1))) end--
  return link.slice(0, end)
}

/**
 * Removes a closing emphasis mark. Chat apps write `*bold*`, `_italic_` and `~struck~` with characters that are also
 * valid in a URL.
 */
function withoutEmphasis(word: string, before: string): string {
  let end = "*_~|'".includes(before) ? word.lastIndexOf(before) : -1
  if (end < 0 || /[\p{L}\p{N}]/u.test(word.slice(end))) return word
  while (word[end - 1] === before) end--
  return word.slice(0, end)
}

/**
 * Cuts a path at a bracket that belongs to the surrounding text. That is a bracket with no match in the path, which
 * either has a match outside the link or closes after the path's last word.
 */
function cutAtProseBracket(path: string, context: LinkContext): string {
  const [before = '', after = ''] = [context.before, context.after].map((text) => text.replace(OTHER_LINK, ''))
  const open: number[] = []
  const lastWord = path.search(/[\p{L}\p{N}][^\p{L}\p{N}]*$/u)
  for (let at = 0; at < path.length; at++) {
    const closing = path.charAt(at)
    const opening = OPENING[CLOSING.indexOf(closing)]
    if (OPENING.includes(closing)) open.push(at)
    else if (opening && path[open.at(-1) ?? -1] === opening) open.pop()
    else if (opening && (at > lastWord || before.lastIndexOf(opening) > before.lastIndexOf(closing)))
      return path.slice(0, at)
  }
  const isClosedLater = (opening: string): boolean =>
    after.split(opening, 1)[0]?.includes(CLOSING.charAt(OPENING.indexOf(opening))) === true
  return path.slice(
    0,
    open.find((at) => isClosedLater(path.charAt(at))),
  )
}

function hasRealHost(link: string): boolean {
  const url = parseUrl(link)
  if (!url) return false
  const labels = url.hostname.replace(/\.$/, '').split('.')
  if (labels.some((label) => !label || label.length > 63 || /^[-_]|[-_]$/.test(label))) return false
  if (LOCAL_HOST.test(url.hostname)) return true
  // A host without a dot counts as an intranet host only if a port or a path follows it.
  if (labels.length === 1) return url.port !== '' || url.pathname !== '/'
  return TOP_LEVEL_DOMAIN.test(labels.at(-1) ?? '') && !labels.at(-2)?.includes('_')
}

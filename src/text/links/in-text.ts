import { pattern } from '../patterns.ts'
import { INVISIBLE, MAX_URL_LENGTH, parseUrl } from './tidy.ts'

// linkify-it misses links that touch CJK text, cuts paths at a dash and refuses hosts with an underscore.

const CJK = '\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}'
const EMOJI = '(?:\\p{Emoji_Presentation}|\\p{Extended_Pictographic}\\ufe0f)'
const START = /(?<![a-z\d@#$])https?:\/\//gi
const PUNCTUATION = /[<>"`“”«»…。、，；：！？．「」『』【】《》〈〉〔〕]/
// Apps wrap a link in direction marks where the text around it runs from right to left.
const END = pattern('iu')`[\s\p{Cc}]|${PUNCTUATION}|${INVISIBLE}|[,;]https?://|\[/(?:url|img)\]`
/** After a word, an emoji is the writer's. After a slash, it may be the path. */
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
const OPENING = '([{（'
const CLOSING = ')]}）'

export function* linksInText(text: string): Generator<string> {
  let searchedTo = 0
  for (const { index } of text.matchAll(START)) {
    if (index < searchedTo) continue
    const ahead = text.slice(index, index + MAX_URL_LENGTH + 1)
    const end = ahead.search(END)
    const word = end < 0 ? ahead : ahead.slice(0, end)
    const link = word.length > MAX_URL_LENGTH ? undefined : linkAtStart(word, text[index - 1] ?? ' ')
    searchedTo = index + (link ?? word).length
    if (link && hasRealHost(link)) yield link
  }
}

function linkAtStart(written: string, before: string): string | undefined {
  // Slack writes <link|label>.
  const unlabelled = before === '<' ? (written.split('|', 1)[0] ?? '') : written
  const word = WORD_AFTER_DOMAIN.exec(unlabelled)?.[1] ?? withoutEmphasis(unlabelled, before)
  const authority = AUTHORITY.exec(word)?.[0]
  if (!authority) return undefined
  let rest = /^[/?#]/.test(word.slice(authority.length)) ? word.slice(authority.length) : ''
  // Where the writer puts no space before a link, there is none after it either. A wiki's titles do mix scripts.
  if (TOUCHES_CJK.test(before) && !rest.includes('/wiki/')) rest = rest.split(WORD_AFTER_PATH, 1)[0] ?? ''
  const link = authority + upToUnpairedBracket(rest.split(EMOJI_AFTER_WORD, 1)[0] ?? '')
  let end = link.length
  while (TRAILING.includes(link.charAt(end - 1))) end--
  return link.slice(0, end)
}

/** Chat apps mark `*bold*`, `_italic_` and `~struck~` text with characters that a URL may hold too. */
function withoutEmphasis(word: string, before: string): string {
  let end = "*_~|'".includes(before) ? word.lastIndexOf(before) : -1
  if (end < 0 || /[\p{L}\p{N}]/u.test(word.slice(end))) return word
  while (word[end - 1] === before) end--
  return word.slice(0, end)
}

function upToUnpairedBracket(path: string): string {
  const open: number[] = []
  for (let at = 0; at < path.length; at++) {
    const closes = CLOSING.indexOf(path.charAt(at))
    if (OPENING.includes(path.charAt(at))) open.push(at)
    else if (closes >= 0 && path[open.at(-1) ?? -1] !== OPENING[closes]) return path.slice(0, open[0] ?? at)
    else if (closes >= 0) open.pop()
  }
  return path.slice(0, open[0])
}

function hasRealHost(link: string): boolean {
  const url = parseUrl(link)
  if (!url) return false
  const labels = url.hostname.replace(/\.$/, '').split('.')
  if (labels.some((label) => !label || label.length > 63 || /^[-_]|[-_]$/.test(label))) return false
  if (LOCAL_HOST.test(url.hostname)) return true
  // A name with no dot is an intranet's only if more follows it.
  if (labels.length === 1) return url.port !== '' || url.pathname !== '/'
  return TOP_LEVEL_DOMAIN.test(labels.at(-1) ?? '') && !labels.at(-2)?.includes('_')
}

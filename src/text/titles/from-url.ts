import { cleanText, decodePercents } from '../clean.ts'
import { displayHost } from '../links/display-host.ts'
import { anyOf, anyWord, pattern } from '../patterns.ts'

const PAGE_EXTENSION = /\.(?:[sx]?html?|php\d?|aspx?|jsp|cfm|cgi)$/i
const ROUTE_WORD = anyWord(`index default home amp stdin view watch show status(?:es)? edit preview viewform embed
  details? item permalink display read play[ _-]?(?:er)? viewtopic showthread`)
/** Words that only label an id after them. `/videos` names a page, but `/videos/8812` has no usable title. */
const BEFORE_ID = pattern(
  'i',
)`^${anyWord(`[a-z] files? folders? documents? videos? posts? photos? articles? story stories
  products? comments? reels? shorts? clips? tracks? pins? threads? topics? users? profile share pages? node id`)}$`
const LOCALE = /[a-z]{2}(?:-[a-z]{2})?/
const ID = /[^\p{L}]*|[\da-f-]{12,}|(?=.*\d)[a-z\d]{8,}/u
const MEANINGLESS_SEGMENT = pattern('iu')`^${anyOf(ROUTE_WORD, LOCALE, ID)}$`

/** Whether a name is a random id such as `aqz-KE-bpKQ`, which changes case more often than words do. */
function isRandom(name: string): boolean {
  const runs = /^[\w-]{10,}$/.test(name) ? (name.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? []) : []
  return /[a-z\d][A-Z]/.test(name) && runs.length * 3 > name.length && !runs.some((run) => /[a-z]{5}/.test(run))
}

/** Derives a title from the last path segment that reads as words, or else from the host. The result is never empty. */
export function titleFromUrl(url: URL): string {
  const parts = url.pathname.split('/').map((part) => cleanText(decodePercents(part)))
  const names = parts.filter(Boolean).map((part) => part.slice(0, 1000).replace(PAGE_EXTENSION, ''))
  const slug = names.findLast((name, index) => {
    const isFollowed = index < names.length - 1 || url.search !== ''
    return !MEANINGLESS_SEGMENT.test(name) && !isRandom(name) && !(isFollowed && BEFORE_ID.test(name))
  })
  if (url.protocol === 'about:') return 'Untitled'
  if (url.protocol === 'file:') return parts.at(-1) || 'Untitled'
  const words = slug
    ?.replace(/[-_](?:\d{6,}|(?=[a-f]*\d)[\da-f]{10,})$/, '')
    .replace(/[-_+]+/g, ' ')
    .trim()
  return words ? words.charAt(0).toUpperCase() + words.slice(1) : displayHost(url)
}

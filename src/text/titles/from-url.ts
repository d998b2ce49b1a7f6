import { cleanText, decodePercents } from '../clean.ts'
import { displayHost } from '../links/display-host.ts'
import { anyOf, anyWord, pattern } from '../patterns.ts'

const PAGE_ENDING = /\.(?:[sx]?html?|php\d?|aspx?|jsp|cfm|cgi)$/i
const ROUTE_WORD = anyWord('index default home amp view watch show stdin')
const LOCALE = /[a-z]{2}(?:-[a-z]{2})?/
const ID = /[^\p{L}]*|[\da-f-]{12,}|(?=.*\d)[a-z\d]{8,}/u
const SAYS_NOTHING = pattern('iu')`^${anyOf(ROUTE_WORD, LOCALE, ID)}$`

/** The last part of the path that reads as words, else the host. Never empty. */
export function titleFromUrl(url: URL): string {
  const parts = url.pathname.split('/').map((part) => cleanText(decodePercents(part)))
  const slug = parts.map((part) => part.replace(PAGE_ENDING, '')).findLast((part) => !SAYS_NOTHING.test(part))
  if (url.protocol === 'file:') return parts.at(-1) || 'Untitled'
  const words = slug
    ?.replace(/[-_](?:\d{6,}|(?=[a-f]*\d)[\da-f]{10,})$/, '')
    .replace(/[-_+]+/g, ' ')
    .trim()
  return words ? words.charAt(0).toUpperCase() + words.slice(1) : displayHost(url)
}

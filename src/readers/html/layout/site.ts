import { cleanText, comparisonKey } from '../../../text/clean.ts'
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { isSameSite } from '../../../text/links/hosts.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { anyWord, pattern } from '../../../text/patterns.ts'
import { jsonLdThings } from '../metadata/schema.ts'
import { type Page, perMetadata } from '../page.ts'

export const SITE_NAME_TAGS = [
  'og:site_name',
  'application-name',
  'apple-mobile-web-app-title',
  'twitter:app:name:iphone',
]
const GENERIC_LABEL = pattern()`^${anyWord('www\\d? m com? org net gov edu ac blogs? news shop forums? community [a-z]{2}')}$`
const ARTICLE = pattern('i')`^${anyPhrase('articles')}$`
const LEADING_ARTICLE = pattern()`^${anyPhrase('articles')}(?=.{3})`

export const webSiteNames = (page: Page): string[] =>
  jsonLdThings(page).flatMap((thing) => (thing.is(/^WebSite$/i) ? thing.texts('name') : []))

export const publisherNames = perMetadata((page): string[] => {
  const things = jsonLdThings(page).slice(0, 100)
  return [
    ...things.flatMap((thing) => thing.things('publisher')).flatMap((thing) => thing.texts('name')),
    ...things.filter((thing) => thing.is(/Organization$/i)).flatMap((thing) => thing.texts('name')),
  ]
})

/** The comparison keys of the site's names, from its metadata and from its host name. */
const spellings = perMetadata((page): { declared: Set<string>; host: string[]; bareHost: string[] } => {
  const written = [...SITE_NAME_TAGS, 'twitter:site']
    .flatMap((key) => page.meta(key).slice(0, 3))
    .concat(webSiteNames(page), publisherNames(page))
  const hostname = page.base.hostname.replace(/^www\d?\./, '')
  const labels = hostname.split('.').slice(0, -1)
  const distinctive = labels.filter((label) => !GENERIC_LABEL.test(label))
  const host = [
    hostname,
    hostname.split('.').slice(-2).join('.'),
    ...(distinctive.length > 0 ? distinctive : labels.slice(-1)),
  ]
  const keys = host.map(comparisonKey).filter(Boolean)
  const hasHost = (part: string): boolean => keys.some((key) => comparisonKey(part).includes(key))
  const names = [...new Set(written)].slice(0, 20).flatMap((each) => {
    const text = cleanText(each.slice(0, 300))
    const [first = text, ...others] = text.split(/ [-–—|·•:] |: /)
    const last = others.at(-1)
    if (!last) return text
    // A declared name often includes a slogan, and sometimes follows the page's own headline.
    return [text, last.length < first.length && hasHost(last) && !hasHost(first) ? last : first]
  })
  return { declared: new Set(names.map(comparisonKey).filter(Boolean)), host: keys, bareHost: keys.map(withoutArticle) }
})

const withoutArticle = (key: string): string => key.replace(LEADING_ARTICLE, '')

/** Whether a name is the host name as people would write it. */
export function matchesHost(text: string, page: Page, key = comparisonKey(text)): boolean {
  // Host names transliterate characters that they cannot contain, such as "ü" to "ue" and "&" to "and".
  const asInHost = /[äöüß&]/i.test(text)
    ? comparisonKey(text.toLowerCase().replace(/[äöü]/g, '$&e').replaceAll('ß', 'ss').replaceAll('&', 'and'))
    : key
  const { host, bareHost } = spellings(page)
  return host.includes(asInHost) || bareHost.includes(withoutArticle(key))
}

export function isSiteName(text: string, page: Page, key = comparisonKey(text)): boolean {
  const { declared } = spellings(page)
  return declared.has(key) || declared.has(withoutArticle(key)) || matchesHost(text, page, key)
}

/** A looser test than `isSiteName`: both "Acme Blog" and "Acme" match acmetools.com. */
export function resemblesSiteName(text: string, page: Page): boolean {
  const whole = comparisonKey(text)
  if (isSiteName(text, page, whole)) return true
  const { declared, host } = spellings(page)
  const key = withoutArticle(whole)
  const words = text.split(/[^\p{L}\p{N}]+/u).filter(Boolean)
  const initials = comparisonKey(
    words
      .filter((word) => /^\p{Lu}/u.test(word))
      .map((word) => word[0])
      .join(''),
  )
  // This shortens "The New York Times" to "nytimes".
  const shortened = comparisonKey(
    words
      .filter((word) => !ARTICLE.test(word))
      .map((word, index, all) => (index < all.length - 1 ? word[0] : word))
      .join(''),
  )
  return [...declared, ...host].some(
    (name) =>
      (key.length >= 3 && name.includes(key) && (key.length >= name.length / 2 || name.startsWith(key))) ||
      (name.length >= 3 && key.includes(name) && key.length <= name.length + 24 && words.length <= 5) ||
      (initials.length >= 3 && name === initials) ||
      (words.length > 2 && name === shortened),
  )
}

export const isHomePage = ({ pathname, search }: URL): boolean =>
  /^\/(?:[a-z]{2}(?:[-_][a-z]{2})?\/?)?(?:(?:index|default|home)(?:\.\w+|\/)?)?$/i.test(pathname) &&
  !/[?&](?:p|id|page_id)=/.test(search)

/** Whether an inner page's `og:url` is the home page. If so, its Open Graph tags are site-wide defaults. */
export function hasHomePageCard(page: Page): boolean {
  const named = webUrl(page.meta('og:url')[0], page.base)
  return (
    named !== undefined && !named.search && isHomePage(named) && isSameSite(named, page.base) && !isHomePage(page.url)
  )
}

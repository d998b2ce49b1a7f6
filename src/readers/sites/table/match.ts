// This module imports only types and needs only `URL`, so that a browser can run it without the rest of Descry.
import type { FramePermission } from '../../../model/frames.ts'

/** A rule that takes a field's value from a tag of the page, or from a template. */
export interface FieldRule {
  /** A meta tag's name, `title`, `json-ld:property`, `microdata:property` or a template. */
  from: string
  /** A regular expression to run on the text. Without it, the whole text is the value. */
  pattern?: string
  /** Builds the value from the pattern's groups, as in `$2 $1`. The default is `$1`. */
  value?: string
}

/**
 * One kind of link on one platform. Its keys are those of platform files, a stored format, so they must not be renamed.
 * docs/platforms.md describes each key.
 */
export interface PlatformEntry {
  name: string
  kind?: string
  icon?: string
  color?: string
  domains: string[]
  extractors: string[]
  idValidator?: string
  deepLink?: string
  /**
   * The template of the page's URL. It is omitted if the id alone cannot rebuild that URL, and the entry then has no
   * app links.
   */
  webLink?: string
  media?: 'video' | 'audio' | 'image'
  params?: Record<string, string>
  /** Like `params`, but matched against the URLs in the page's `alternate` links and player tags. */
  pageParams?: Record<string, string>
  permalink?: string | string[]
  oembed?: string
  title?: string | string[]
  player?: { src: string | string[]; width?: number; height?: number; needs?: FramePermission[] }
  thumbnail?: { url: string | string[]; width?: number; height?: number; beatsPage?: boolean }
  fields?: Partial<Record<'title' | 'description' | 'authors' | 'published', FieldRule[]>>
  /** Example links, each with the id that must be extracted from it. */
  samples?: Record<string, string>
  /**
   * The built-in entry's way of matching links, present if a user's file has redefined it. It catches the links that
   * the user's patterns miss. `leads` is true if the user redefined no template: the built-in patterns then supply the
   * template values, since the built-in templates were written for them.
   */
  builtIn?: Pick<PlatformEntry, 'domains' | 'extractors' | 'idValidator' | 'webLink'> & { leads: boolean }
}

export interface PlatformTable {
  platforms: Record<string, PlatformEntry>
}

export interface PlatformLinks {
  key: string
  id: string
  appUrl?: string
  webUrl: string
}

export type TemplateValues = Record<string, string | undefined>

export interface PlatformMatch {
  key: string
  entry: PlatformEntry
  url: URL
  /** The app and web links. They are absent if the entry has no `webLink`. */
  links?: PlatformLinks
  /** The values for the entry's templates: `id`, its parts, and the `params` that were found in the link. */
  values: TemplateValues
}

const MAX_ID_LENGTH = 1024
/** Subdomains that serve the main site. Any other subdomain, such as `help.`, has different paths. */
const MAIN_SITE_SUBDOMAIN = /^(?:www|m|mobile|touch|amp|secure|[a-z]{2}(?:-[a-z]{2})?)\./
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i
const PLACEHOLDER = /\{(\w+)\}/g
const OPTIONAL_PARAMETER = /[?&#][\w-]+=\{(\w+)\?\}\w*/g
const ENDS_IN_HOST = /^https?:\/\/[^/?#]*$/i

const hostOf = (url: URL): string => url.hostname.replace(/\.$/, '')

/** Returns the host and each of its parent domains. A host that is too long for DNS has none. */
export function domainsOf(url: URL): string[] {
  const host = hostOf(url)
  const domains = host.length > 253 ? [] : [host]
  for (let dot = domains.length - 1; dot >= 0; ) {
    dot = host.indexOf('.', dot + 1)
    if (dot > 0) domains.push(host.slice(dot + 1))
  }
  return domains
}

/** Percent-encodes every character that could end the URL component that holds the value. Existing escapes are kept. */
const escapeValue = (value: string): string =>
  value.replace(/%(?![\da-f]{2})|[^\w%/:@,+.~!*()-]/giu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(/\p{Cs}/u.test(character) ? '\ufffd' : character),
  )

function fillPlaceholders(template: string, values: TemplateValues): string | undefined {
  let isComplete = true
  const text = template.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    // A value must not change the site if it is in the host, or climb to a parent path if it is anywhere else.
    const unsafeValue = ENDS_IN_HOST.test(template.slice(0, at)) ? /[^\w-]/ : DOT_SEGMENT
    if (!value || unsafeValue.test(value)) isComplete = false
    return escapeValue(value ?? '')
  })
  return isComplete ? text : undefined
}

/**
 * Returns the URL from the first template whose placeholders all have safe values. A parameter written as
 * `name={value?}` is optional, and is dropped if it has no value.
 */
export function fillTemplate(
  templates: string | readonly string[] | undefined,
  values: TemplateValues,
): string | undefined {
  for (const template of [templates ?? []].flat()) {
    const pruned = template.replace(OPTIONAL_PARAMETER, (part, name: string) =>
      values[name] ? part.replace('?}', '}') : part.replace(/^(\??).*/, '$1'),
    )
    const url = fillPlaceholders(pruned.replace('?&', '?').replace(/\?(?=#|$)/, ''), values)
    if (url) return url
  }
  return undefined
}

const isValidId = ({ idValidator = '\\S+' }: PlatformEntry, id: string): boolean =>
  id.length <= MAX_ID_LENGTH && !DOT_SEGMENT.test(id) && new RegExp(`^(?:${idValidator})$`).test(id)

/** Returns `id`, and its slash-separated parts as `id1`, `id2` and so on. */
const idValues = (id: string): TemplateValues => ({
  ...Object.fromEntries(id.split('/', 9).map((part, index) => [`id${index + 1}`, part])),
  id,
})

/** Returns the groups named `id1`, `id2` and so on, joined with slashes. Without those, returns the first group. */
function capturedValue(found: RegExpExecArray | null): string | undefined {
  if (!found?.groups?.id1) return found?.[1]
  const parts = Object.entries(found.groups).filter(([name, part]) => /^id\d$/.test(name) && part)
  return parts
    .sort()
    .map(([, part]) => part)
    .join('/')
}

/**
 * Builds the app and web links for an id, which may be untrusted. Returns `undefined` if the key is unknown, the id is
 * invalid or the entry has no `webLink`.
 */
export function linksFor(table: PlatformTable, key: string, id: string): PlatformLinks | undefined {
  const entry = Object.hasOwn(table.platforms, key) ? table.platforms[key] : undefined
  if (!entry || !isValidId(entry, id)) return undefined
  const webUrl = fillTemplate(entry.webLink, idValues(id))
  const appUrl = fillTemplate(entry.deepLink, idValues(id))
  return webUrl ? { key, id, ...(appUrl && { appUrl }), webUrl } : undefined
}

/** Converts `90`, `90s`, `1m30s` or `1:30` to whole seconds. */
function parseStartTime(time: string): string | undefined {
  const parts = /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)(?:\.\d+)?s?)?$/.exec(time)?.slice(1) ?? time.split(/:|%3A/i)
  const total = parts.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0)
  return Number.isSafeInteger(total) && total > 0 ? String(total) : undefined
}

/** Whether a link is on one of these domains, or on its `www.`, mobile or locale subdomain. */
export const isOnMainSite = (url: URL, domains: readonly string[]): boolean =>
  domains.includes(hostOf(url)) || domains.includes(hostOf(url).replace(MAIN_SITE_SUBDOMAIN, ''))

/** Returns the template values for a link, or `undefined` if the entry finds no valid id in it. */
function matchEntry(entry: PlatformEntry, url: URL, domains: readonly string[]): TemplateValues | undefined {
  if (!entry.domains.some((domain) => domains.includes(domain))) return undefined
  // A link that was copied from HTML source may still contain `&amp;`.
  const path = url.pathname + url.search.replaceAll('&amp;', '&') + url.hash
  const isMainSite = isOnMainSite(url, entry.domains)
  const find = (pattern: string): string | undefined => {
    if (!pattern.startsWith('^/'))
      return capturedValue(new RegExp(pattern).exec(`${url.protocol}//${hostOf(url)}${path}`))
    return isMainSite ? capturedValue(new RegExp(pattern).exec(path)) : undefined
  }
  for (const extractor of entry.extractors) {
    const id = find(extractor)
    if (!id || !isValidId(entry, id)) continue
    const params = Object.entries(entry.params ?? {}).map(([name, pattern]) => [name, find(pattern)])
    const values: TemplateValues = { ...Object.fromEntries(params), ...idValues(id) }
    values.start &&= parseStartTime(values.start.slice(0, 30))
    return values
  }
  return undefined
}

/** Returns the first entry that lists the link's domain and finds a valid id in the link. */
export function matchLink(table: PlatformTable, url: URL): PlatformMatch | undefined {
  if (url.protocol !== 'https:' && url.protocol !== 'http:') return undefined
  const domains = domainsOf(url)
  for (const [key, entry] of Object.entries(table.platforms)) {
    const own = matchEntry(entry, url, domains)
    const inherited = entry.builtIn && matchEntry({ ...entry, ...entry.builtIn }, url, domains)
    const values = entry.builtIn?.leads ? (inherited ?? own) : (own ?? inherited)
    if (values) return { key, entry, url, links: linksFor(table, key, (own ?? values).id ?? ''), values }
  }
  return undefined
}

// This module imports no code and uses only `URL`, so that a browser can run it as it is.
import type { FramePermission } from '../../../model/frames.ts'

/** Takes a field's value from a tag of the page, or from a template. */
export interface FieldRule {
  from: string
  pattern?: string
  /** Makes the value from the pattern's groups: `$1` unless it is given. */
  value?: string
}

/** One kind of link on one platform. docs/platforms.md describes each field. */
export interface PlatformEntry {
  name: string
  kind?: string
  icon?: string
  color?: string
  domains: string[]
  extractors: string[]
  idValidator?: string
  deepLink?: string
  /** Left out where the id alone does not lead back to the page. Such an entry has no app links. */
  webLink?: string
  media?: 'video' | 'audio' | 'image'
  params?: Record<string, string>
  /** As `params`, but found in the addresses of the page's `alternate` links and of its own player. */
  pageParams?: Record<string, string>
  permalink?: string | string[]
  oembed?: string
  title?: string | string[]
  player?: { src: string | string[]; width?: number; height?: number; needs?: FramePermission[] }
  thumbnail?: { url: string | string[]; width?: number; height?: number; beatsPage?: boolean }
  fields?: Partial<Record<'title' | 'description' | 'authors' | 'published', FieldRule[]>>
  /** Each link, with the id that it must give. */
  samples?: Record<string, string>
  /**
   * Where a user's file has redefined these, how the built-in entry knew its links. It takes those that the user's
   * patterns miss, and it `leads` where the templates to be filled are all its own.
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
  /** Missing where the entry has no `webLink`. */
  links?: PlatformLinks
  /** For the entry's templates: `id`, its parts, and those of its `params` that the link has. */
  values: TemplateValues
}

const MAX_ID_LENGTH = 1024
/** Under these a site is the same site. Any other subdomain, such as `help.`, has paths of its own. */
const MAIN_SITE_SUBDOMAIN = /^(?:www|m|mobile|touch|amp|secure|[a-z]{2}(?:-[a-z]{2})?)\./
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i
const PLACEHOLDER = /\{(\w+)\}/g
const OPTIONAL_PARAMETER = /[?&#][\w-]+=\{(\w+)\?\}\w*/g
const ENDS_IN_HOST = /^https?:\/\/[^/?#]*$/i

const hostOf = (url: URL): string => url.hostname.replace(/\.$/, '')

/** The host, then each domain above it. */
export function domainsOf(url: URL): string[] {
  const host = hostOf(url)
  const domains = host.length > 253 ? [] : [host]
  for (let dot = domains.length - 1; dot >= 0; ) {
    dot = host.indexOf('.', dot + 1)
    if (dot > 0) domains.push(host.slice(dot + 1))
  }
  return domains
}

/** Escapes all that could end the part of a URL that the value stands in. Escapes already there are kept. */
const escapeValue = (value: string): string =>
  value.replace(/%(?![\da-f]{2})|[^\w%/:@,+.~!*()-]/giu, (character) =>
    character === "'" ? '%27' : encodeURIComponent(/\p{Cs}/u.test(character) ? '\ufffd' : character),
  )

function fillPlaceholders(template: string, values: TemplateValues): string | undefined {
  let isComplete = true
  const text = template.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    const unsafeValue = ENDS_IN_HOST.test(template.slice(0, at)) ? /[^\w-]/ : DOT_SEGMENT
    if (!value || unsafeValue.test(value)) isComplete = false
    return escapeValue(value ?? '')
  })
  return isComplete ? text : undefined
}

/** The URL of the first template that can be filled. `{name?}` drops its query parameter where it has no value. */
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

/** `id`, and its parts between slashes as `id1`, `id2` and so on. */
const idValues = (id: string): TemplateValues => ({
  ...Object.fromEntries(id.split('/', 9).map((part, index) => [`id${index + 1}`, part])),
  id,
})

/** The first group, or those named `id1`, `id2` and so on with slashes between them. */
function capturedValue(found: RegExpExecArray | null): string | undefined {
  if (!found?.groups?.id1) return found?.[1]
  const parts = Object.entries(found.groups).filter(([name, part]) => /^id\d$/.test(name) && part)
  return parts
    .sort()
    .map(([, part]) => part)
    .join('/')
}

/** The links for an id from anywhere, or nothing if the table has no such key or the entry refuses the id. */
export function linksFor(table: PlatformTable, key: string, id: string): PlatformLinks | undefined {
  const entry = Object.hasOwn(table.platforms, key) ? table.platforms[key] : undefined
  if (!entry || !isValidId(entry, id)) return undefined
  const webUrl = fillTemplate(entry.webLink, idValues(id))
  const appUrl = fillTemplate(entry.deepLink, idValues(id))
  return webUrl ? { key, id, ...(appUrl && { appUrl }), webUrl } : undefined
}

/** `90`, `90s`, `1m30s` or `1:30` as whole seconds. */
function parseStartTime(time: string): string | undefined {
  const parts = /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)(?:\.\d+)?s?)?$/.exec(time)?.slice(1) ?? time.split(/:|%3A/i)
  const total = parts.reduce((sum, part) => sum * 60 + Number(part ?? 0), 0)
  return Number.isSafeInteger(total) && total > 0 ? String(total) : undefined
}

/** Whether a link is on one of these domains itself, and not on a subdomain with paths of its own. */
export const isOnMainSite = (url: URL, domains: readonly string[]): boolean =>
  domains.includes(hostOf(url)) || domains.includes(hostOf(url).replace(MAIN_SITE_SUBDOMAIN, ''))

/** The values of a link, if the entry finds a valid id in it. */
function matchEntry(entry: PlatformEntry, url: URL, domains: readonly string[]): TemplateValues | undefined {
  if (!entry.domains.some((domain) => domains.includes(domain))) return undefined
  // A link that was copied out of markup still has its `&amp;`.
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

/** The first entry that lists the link's host and finds a valid id in it. */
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

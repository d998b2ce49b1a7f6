import type { Archive } from '../../model/embeds.ts'
import type { HeaderList } from '../../model/resource.ts'
import { parseLinkHeader } from '../../net/link-header.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { domainsOf } from '../sites/table/match.ts'

/** An archived copy of a page (RFC 7089). */
export interface Memento {
  original: URL
  capturedAt: string
  /**
   * The parts of a Wayback-style URL. `prefix` runs to the end of the timestamp, `modifier` is a flag such as `id_`
   * that may follow it, and `target` is the original URL as written after them.
   */
  wayback?: { prefix: string; modifier: string; target: string }
}

const ARCHIVES: [domains: string, name: string, url: string][] = [
  ['archive.org', 'Internet Archive', 'https://archive.org/'],
  ['archive-it.org', 'Archive-It', 'https://archive-it.org/'],
  [
    'archive.today archive.is archive.ph archive.li archive.md archive.vn archive.fo',
    'archive.today',
    'https://archive.today/',
  ],
  ['perma.cc', 'Perma.cc', 'https://perma.cc/'],
  ['arquivo.pt', 'Arquivo.pt', 'https://arquivo.pt/'],
  ['webarchive.org.uk', 'UK Web Archive', 'https://www.webarchive.org.uk/'],
  [
    'webarchive.nationalarchives.gov.uk',
    'UK Government Web Archive',
    'https://www.nationalarchives.gov.uk/webarchive/',
  ],
  ['webarchive.loc.gov', 'Library of Congress Web Archives', 'https://www.loc.gov/web-archives/'],
  ['web.archive.org.au webarchive.nla.gov.au', 'Australian Web Archive', 'https://webarchive.nla.gov.au/'],
  ['swap.stanford.edu', 'Stanford Web Archive Portal', 'https://swap.stanford.edu/'],
  ['vefsafn.is', 'Icelandic Web Archive', 'https://vefsafn.is/'],
]
const HTTP_DATE = /(\d{1,2} [a-z]{3} \d{4} \d\d:\d\d:\d\d)(?: ([+-]\d{4}))?/i
/**
 * Matches the timestamp and modifier in a path such as `/web/20120304050607id_/…`. A timestamp of fewer than 14 digits
 * counts only if a URL follows it.
 */
const CAPTURE_PATH = /\/(\d{14}|\d{1,13}(?=(?:[a-z]{2}_)?\/https?:))([a-z]{2}_)?\/(?=.)/

/** Reads the `Memento-Datetime` header and the `original` link. Returns `undefined` unless both are valid. */
export function parseMemento(url: URL, headers: HeaderList): Memento | undefined {
  const [, date, zone = 'GMT'] = HTTP_DATE.exec(headers.get('memento-datetime')?.slice(0, 100) ?? '') ?? []
  const time = date ? Date.parse(`${date} ${zone}`) : Number.NaN
  const original = webUrl(parseLinkHeader(headers.get('link')).find(({ rels }) => rels.includes('original'))?.href, url)
  if (!original || Number.isNaN(time)) return undefined
  const capturedAt = new Date(time).toISOString().replace('.000Z', 'Z')
  const found = CAPTURE_PATH.exec(url.pathname)
  if (!found) return { original, capturedAt }
  const stamp = found[1]?.length === 14 ? found[1] : capturedAt.replace(/\D/g, '')
  const wayback = {
    prefix: `${url.origin}${url.pathname.slice(0, found.index)}/${stamp}`,
    modifier: found[2] ?? '',
    target: url.pathname.slice(found.index + found[0].length) + url.search,
  }
  return { original, capturedAt, wayback }
}

/** Returns the URL of the archive's copy of a file, such as an image, from the same time as the page. */
export function toArchivedUrl(fileUrl: string, { wayback }: Memento): string {
  if (!wayback || !/^https?:/.test(fileUrl)) return fileUrl
  const url = new URL(fileUrl)
  const isArchived = url.host === new URL(wayback.prefix).host && CAPTURE_PATH.test(url.pathname)
  return isArchived ? fileUrl : `${wayback.prefix}im_/${fileUrl}`
}

/** Whether a file belongs to the archive itself, such as the logo in its banner, and is not a capture. */
export function isArchiveAsset(fileUrl: string | undefined, served: URL): boolean {
  const url = webUrl(fileUrl, served)
  return url?.host === served.host && !CAPTURE_PATH.test(url.pathname)
}

/** Returns the parts of `preview.archive` that are known from the URL and headers, without another request. */
export function describeArchive(url: URL, { original, capturedAt }: Memento): Archive {
  const domains = domainsOf(url)
  const [, name, home] = ARCHIVES.find(([list]) => list.split(' ').some((each) => domains.includes(each))) ?? []
  const collection = name === 'Archive-It' && /^\/(\d{1,9})\/\d/.exec(url.pathname)?.[1]
  return {
    originalUrl: publicHref(original),
    capturedAt,
    name: name ?? url.hostname.replace(/^www\./, ''),
    url: home ?? `${url.origin}/`,
    icon: home && new URL('/favicon.ico', home).href,
    collection: collection ? { url: `${home}collections/${collection}` } : undefined,
  }
}

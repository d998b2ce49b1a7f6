import { parseContentType } from '../model/content-type.ts'
import type { Feed } from '../model/preview.ts'
import type { Evidence } from '../readers/evidence.ts'
import type { Page } from '../readers/html/page.ts'
import { cleanText, truncateText } from '../text/clean.ts'
import type { Field } from './field.ts'
import { onPage } from './shared/sources.ts'
import { cleanUrl, replaceLocalOrigin } from './shared/urls.ts'

const FEED_TYPE = /^application\/(?:(?:rss|atom|rdf)\+xml|feed\+json)$/
const MAX_FEEDS = 50

function declaredFeeds(page: Page): Feed[] {
  return page.found.links.flatMap(({ rels, href, type, title }) => {
    const { mime = '' } = parseContentType(type)
    const isFeed = FEED_TYPE.test(mime) || (/\/(?:xml|json)$/.test(mime) && /\b(?:rss|atom|feed)\b/i.test(title ?? ''))
    return rels.includes('feed') || (rels.includes('alternate') && isFeed) ? { url: href, title, mime } : []
  })
}

function cleanFeeds(feeds: Feed[], evidence: Evidence): Feed[] | undefined {
  const byUrl = new Map<string, Feed>()
  for (const feed of feeds.slice(0, MAX_FEEDS)) {
    const url = cleanUrl(feed.url, evidence)
    const title = truncateText(cleanText(feed.title ?? ''), 200) || undefined
    if (url && !byUrl.has(url)) byUrl.set(url, { url, title, mime: parseContentType(feed.mime).mime })
  }
  return byUrl.size > 0 ? [...byUrl.values()] : undefined
}

export const feeds: Field<Feed[]> = {
  declared: [onPage('link:alternate', (page) => [declaredFeeds(page)])],
  clean: cleanFeeds,
  refine: (list, evidence) => list.map((feed) => replaceLocalOrigin(feed, evidence)),
}

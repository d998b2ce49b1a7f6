import * as v from 'valibot'
import { parseCount } from '../../text/numbers.ts'
import { dateFromUnixTime } from './table/id-timestamps.ts'
import { flag, number, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const ITEM = v.object({
  title: text,
  by: text,
  time: number,
  score: number,
  descendants: number,
  url: text,
  text,
  deleted: flag,
  dead: flag,
})

const authorOf = (user: string | undefined): SiteData =>
  user ? { authors: [user], authorUrl: `https://news.ycombinator.com/user?id=${user}` } : {}

function read({ key, markup }: SiteContext): SiteData | undefined {
  if (!key) return undefined
  const item = markup.first('.fatitem')
  const headline = item.first('.titleline a', '.storylink', '.titlelink')
  // The title holds an ISO time in UTC, without a zone. On newer pages, the Unix time follows it.
  const [time] = item.first('.age').attribute('title').split(' ')
  const link = headline.attribute('href')
  return {
    title: headline.text,
    ...authorOf(item.first('.hnuser').text),
    published: time && `${time.replace(/Z$/, '')}Z`,
    description: item.first('.toptext', '.commtext').text,
    facts: {
      score: parseCount(item.first('.score').text),
      comments: parseCount(/(\d+)\scomments?/.exec(item.first('.subtext').text)?.[1]),
      link: link.startsWith('http') ? link : undefined,
    },
  }
}

async function query({ key, values }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const item = key ? await client.json(`https://hacker-news.firebaseio.com/v0/item/${values.id}.json`, ITEM) : undefined
  if (!item || item.deleted || item.dead) return undefined
  return {
    title: item.title ?? (item.by && `Comment by ${item.by}`),
    ...authorOf(item.by),
    published: dateFromUnixTime(item.time),
    // The text cleaner recognises markup by its end tags. The API's `<p>` tags have none, so they are removed here.
    fallback: { description: item.text?.replaceAll('<p>', ' ') },
    facts: { score: item.score, comments: item.descendants, link: item.url },
  }
}

export const hackerNews: Site = {
  name: 'Hacker News',
  icon: 'Y',
  color: '#FF6600',
  domains: ['news.ycombinator.com'],
  neverGuessed: ['authors', 'published', 'description'],
  thread: {
    post: '.fatitem, tr.comtr',
    body: '.titleline:has(a[href^=http]), .toptext, .commtext',
    author: '.hnuser',
    date: '.age',
    indent: 'td.ind',
  },
  read,
  api: { query },
  links: {
    'hacker-news-item': {
      kind: 'Post',
      extractors: [String.raw`^/item\?(?:[^#]*&)?id=(\d+)`],
      idValidator: String.raw`^\d+$`,
      webLink: 'https://news.ycombinator.com/item?id={id}',
      title: 'Post on Hacker News',
      samples: { 'https://news.ycombinator.com/item?id=4120&p=2': '4120' },
    },
  },
}

import * as v from 'valibot'
import type { Page } from '../html/page.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { flag, number, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const STATUS = v.object({
  content: text,
  account: v.object({ display_name: text, username: v.string() }),
  created_at: text,
  spoiler_text: text,
  sensitive: flag,
  replies_count: number,
  reblogs_count: number,
  favourites_count: number,
})

const POST = /^\/@[\w.-]+\/\d+\/?$/

/** Medium and other sites also have `/@user/123` paths, so the page must link to one of Mastodon's endpoints too. */
function isRunning(page: Page): boolean {
  const alternates = page.links('alternate').flatMap(({ href }) => page.resolve(href) ?? [])
  const endpointPath = /^\/(?:api\/oembed\b|(?:ap\/)?users\/[\w.-]+\/statuses\/\d+$)/
  return alternates.some(
    (href) => href.startsWith(page.url.origin) && endpointPath.test(href.slice(page.url.origin.length)),
  )
}

function read({ url, tag }: SiteContext): SiteData {
  const [, user = '', id = ''] = url.pathname.split('/')
  return {
    authors: [/^(.+) \(@[^()]+\)$/.exec(tag('og:title'))?.[1]],
    authorUrl: `${url.origin}/${user}`,
    fallback: { published: dateFromId(parseBigInt(id), { shift: 16, since: '2017-01-01' }) },
    frame: { src: `${url.origin}/${user}/${id}/embed`, width: 540, height: 400, title: 'Mastodon' },
  }
}

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const status = await client.json(`${url.origin}/api/v1/statuses/${url.pathname.split('/')[2]}`, STATUS)
  if (!status) return undefined
  const { account } = status
  const name = account.display_name || account.username
  return {
    title: `${name} (@${account.username}@${url.host})`,
    authors: [name],
    published: status.created_at,
    sensitive: status.sensitive,
    // If the post has a content warning, the warning is shown instead of the text.
    fallback: { description: status.spoiler_text || status.content },
    facts: { likes: status.favourites_count, reposts: status.reblogs_count, replies: status.replies_count },
  }
}

export const mastodon: Site = {
  name: 'Mastodon',
  domains: [],
  selfHosted: { path: POST, isRunning },
  neverGuessed: ['authors', 'published', 'description'],
  read,
  api: { query },
}

import { decodeHTMLStrict } from 'entities/decode'
import * as v from 'valibot'
import type { Post } from '../../model/preview.ts'
import { parsePixels } from '../html/metadata/images.ts'
import { structuredProperties } from '../html/metadata/open-graph.ts'
import type { Page } from '../html/page.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { flag, number, optionalList, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const QUOTED = v.object({
  content: text,
  account: v.object({ display_name: text, username: v.string(), acct: text, url: text, avatar: text }),
  spoiler_text: text,
  sensitive: flag,
  media_attachments: optionalList(v.object({ type: text, url: text, preview_url: text, description: text })),
})
const STATUS = v.object({
  ...QUOTED.entries,
  quote: v.fallback(optionalObject({ state: text, quoted_status: v.nullish(QUOTED) }), undefined),
  created_at: text,
  replies_count: number,
  reblogs_count: number,
  favourites_count: number,
})

const POST = /^\/@[\w.-]+\/\d+\/?$/

/** The page's description begins with a count of the attachments, such as "Attached: 2 images · 1 video". */
const ATTACHED = /^[^\n:：]{1,30}[:：] ?\d+ ?[^\n·]{1,20}?(?: · \d+ ?[^\n·]{1,20}?)*(?:\n\n|$|( · ))/
const AVATAR = /\/avatars\//
/** Mastodon adds this link to a quoting post, for apps that cannot show the quote. */
const QUOTE_LINK = /<p class="quote-inline">.*?<\/p>/

/** Medium and other sites also have `/@user/123` paths, so the page must link to one of Mastodon's endpoints too. */
function isRunning(page: Page): boolean {
  const alternates = page.links('alternate').flatMap(({ href }) => page.resolve(href) ?? [])
  const endpointPath = /^\/(?:api\/oembed\b|(?:ap\/)?users\/[\w.-]+\/statuses\/\d+$)/
  return alternates.some(
    (href) => href.startsWith(page.url.origin) && endpointPath.test(href.slice(page.url.origin.length)),
  )
}

/** If the post has a content warning, the page gives that after the count of attachments, and leaves out the text. */
function readPost({ page, tag }: SiteContext, authorUrl: string): Post | undefined {
  const [, name, handle] = /^(.*?) ?\((@[^()]+)\)$/.exec(tag('og:title')) ?? []
  if (!page || name === undefined) return undefined
  const shown = structuredProperties(page, 'og:image')
  const avatar = shown.find((image) => AVATAR.test(image.url ?? ''))?.url
  const images = shown.flatMap(({ url, alt, width, height }) =>
    url && url !== avatar && tag('twitter:card') !== 'summary'
      ? { url, alt, width: parsePixels(width), height: parsePixels(height) }
      : [],
  )
  const description = page.meta('og:description')[0] ?? ''
  const hasAttachments = images.length > 0 || tag('og:audio') || description.startsWith('Attached: ')
  const [count = '', beforeWarning] = (hasAttachments && ATTACHED.exec(description)) || []
  // A post that has only sensitive images keeps their count, because it would otherwise be empty.
  const text = description.slice(count.length) || (images.length > 0 ? '' : description)
  return { author: { name, handle, url: authorUrl, avatar }, text, images: beforeWarning ? [] : images }
}

function read(context: SiteContext): SiteData {
  const { url, tag } = context
  const [, user = '', id = ''] = url.pathname.split('/')
  const authorUrl = `${url.origin}/${user}`
  return {
    authors: [/^(.+) \(@[^()]+\)$/.exec(tag('og:title'))?.[1]],
    authorUrl,
    fallback: {
      published: dateFromId(parseBigInt(id), { shift: 16, since: '2017-01-01' }),
      post: readPost(context, authorUrl),
    },
    frame: { src: `${url.origin}/${user}/${id}/embed`, width: 540, height: 400, title: 'Mastodon' },
  }
}

/** Converts a status's HTML, which Mastodon has sanitised, to text with line breaks. */
const textOf = (html: string): string =>
  decodeHTMLStrict(
    html
      .replace(/<br\b[^<>]*>|<\/li>/g, '\n')
      .replace(/<\/(?:p|blockquote|pre|[ou]l)>/g, '\n\n')
      .replace(/<[^<>]*>/g, ''),
  )

/** A content warning replaces the text and hides the images. */
function postOf(status: v.InferOutput<typeof QUOTED>, host: string): Post {
  const { display_name: name, username, acct = username, url, avatar } = status.account
  const attachments = status.spoiler_text ? [] : (status.media_attachments ?? [])
  return {
    author: { name: name || username, handle: acct.includes('@') ? acct : `${acct}@${host}`, url, avatar },
    text: status.spoiler_text || textOf(status.content ?? ''),
    images: attachments.flatMap(({ type, url: original, preview_url: poster, description: alt }) => {
      const url = type === 'image' ? (original ?? poster) : poster
      return url ? { url, alt } : []
    }),
  }
}

/** A quote is shown only if its author has accepted it. `sensitive` does not cover it, so such images are left out. */
function postWithQuote(status: v.InferOutput<typeof STATUS>, host: string): Post {
  const quoted = status.quote?.state === 'accepted' && !status.spoiler_text && status.quote.quoted_status
  if (!quoted) return postOf(status, host)
  return {
    ...postOf({ ...status, content: status.content?.replace(QUOTE_LINK, '') }, host),
    quote: postOf(quoted.sensitive ? { ...quoted, media_attachments: [] } : quoted, host),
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
    post: postWithQuote(status, url.host),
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

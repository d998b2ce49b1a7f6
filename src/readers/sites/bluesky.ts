import * as v from 'valibot'
import type { Media } from '../../model/media.ts'
import type { Post } from '../../model/preview.ts'
import { ownerOfProfile } from '../html/layout/subjects.ts'
import type { OEmbedResult } from '../oembed/request.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { PATH_END } from './table/path-patterns.ts'
import { number, optionalList, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const LABELS = optionalList(v.object({ val: v.string() }))
const ACCOUNT = v.object({
  did: text,
  handle: v.string(),
  displayName: text,
  avatar: text,
  description: text,
  followersCount: number,
  postsCount: number,
  labels: LABELS,
})
const IMAGES = optionalList(v.object({ fullsize: text, alt: text }))
/** The attachments of each kind of embed: `images`, `gallery`, `video` and `external`, in that order. */
const ATTACHMENTS = { images: IMAGES, items: IMAGES, thumbnail: text, external: optionalObject({ thumb: text }) }
/** A `recordWithMedia` embed has its attachments under `media`. */
const MEDIA = v.object({ ...ATTACHMENTS, media: optionalObject(ATTACHMENTS) })
/** A quoted record may also be a list, a feed, or a post that is deleted or blocked. Those do not match. */
const QUOTED = v.object({ author: ACCOUNT, value: v.object({ text }), embeds: optionalList(MEDIA), labels: LABELS })
/** A `recordWithMedia` embed has the quoted record one level deeper. */
const NESTED_QUOTED = v.pipe(
  v.object({ record: QUOTED }),
  v.transform(({ record }) => record),
)
const POST = optionalObject({
  author: ACCOUNT,
  record: v.object({ text, createdAt: text }),
  embed: optionalObject({
    ...MEDIA.entries,
    record: v.fallback(v.optional(v.union([QUOTED, NESTED_QUOTED])), undefined),
  }),
  labels: LABELS,
  likeCount: number,
  repostCount: number,
  replyCount: number,
})
const THREAD = v.object({ thread: v.object({ post: POST }) })

type BlueskyAccount = v.InferOutput<typeof ACCOUNT>

const API = 'https://public.api.bsky.app/xrpc/app.bsky'
/** A post's record key is a TID (timestamp identifier) of the AT Protocol, which is written in this base 32. */
const TID_ALPHABET = '234567abcdefghijklmnopqrstuvwxyz'
const SENSITIVE_LABELS = ['porn', 'sexual', 'nudity', 'graphic-media']
/** What the page says in place of a post that is hidden from people who are not signed in. */
const SIGN_IN_NOTICE = /^This (?:post requires authentication|author has chosen to make their posts visible only)/
const DEFAULT_IMAGE = /\/static\/social-card-default/
const NAME_AND_HANDLE = /^(?:(.+) \()?(@[\w.-]+)\)?$/

const isSensitive = (labels: v.InferOutput<typeof LABELS>): boolean | undefined =>
  labels?.some(({ val }) => SENSITIVE_LABELS.includes(val))

/** Whether the account's owner has asked for it to be hidden from people who are not signed in. */
const requiresSignIn = ({ labels }: BlueskyAccount): boolean =>
  labels?.some(({ val }) => val === '!no-unauthenticated') ?? false

const titleOf = ({ displayName, handle }: BlueskyAccount): string =>
  displayName ? `${displayName} (@${handle})` : `@${handle}`

const profileUrl = (handle: string): string => `https://bsky.app/profile/${handle.replace('@', '')}`

/** The page's images are the post's. Only a post without images shows the avatar. */
function readPost({ page, tag }: SiteContext, answer: OEmbedResult | undefined): Post | undefined {
  const [, name = '', handle] =
    NAME_AND_HANDLE.exec(tag('og:title')) ?? NAME_AND_HANDLE.exec(answer?.oembed.author_name ?? '') ?? []
  const text = (tag('og:title').includes('@') && page?.meta('og:description')[0]) || answer?.markup?.quote || ''
  if (!handle || SIGN_IN_NOTICE.test(text)) return undefined
  const urls = page?.meta('og:image') ?? []
  const avatar = urls.find((url) => /\/img\/avatar/.test(url))
  const images = urls.filter((url) => url !== avatar && !DEFAULT_IMAGE.test(url)).map((url) => ({ url }))
  return { author: { name, handle, url: profileUrl(handle), avatar }, text, images }
}

function read(context: SiteContext, answer?: OEmbedResult): SiteData | undefined {
  const { key, values, page } = context
  if (key === 'bluesky-profile') return { image: page && ownerOfProfile(page)?.text('image') }
  if (key !== 'bluesky-post') return undefined
  const published = dateFromId(parseBigInt(values.id3 ?? '', TID_ALPHABET), {
    shift: 10,
    unit: 0.001,
    since: '2022-11-01',
  })
  return {
    authorUrl: `https://bsky.app/profile/${values.id1}`,
    fallback: { published, post: readPost(context, answer) },
  }
}

function imagesOf(embed: v.InferOutput<typeof MEDIA> | null | undefined): Media[] {
  const { images, items, thumbnail, external } = embed?.media ?? embed ?? {}
  const listed = images ?? items ?? [{ fullsize: thumbnail ?? external?.thumb, alt: undefined }]
  return listed.flatMap(({ fullsize: url, alt }) => (url ? { url, alt } : []))
}

const postBy = ({ displayName: name = '', handle, avatar }: BlueskyAccount, text = '', images: Media[]): Post => ({
  author: { name, handle, url: profileUrl(handle), avatar },
  text,
  images,
})

/** `sensitive` describes only the linked post, so a quoted post's sensitive images are left out. */
function quoteOf({ author, value, embeds, labels }: v.InferOutput<typeof QUOTED>): Post | undefined {
  if (requiresSignIn(author)) return undefined
  return postBy(author, value.text, isSensitive(labels) ? [] : imagesOf(embeds?.[0]))
}

async function queryPost({ values }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const uri = `at://${values.did ?? values.id1}/app.bsky.feed.post/${values.id3}`
  const post = (await client.json(`${API}.feed.getPostThread?depth=0&uri=${uri}`, THREAD))?.thread.post
  if (!post || requiresSignIn(post.author)) return undefined
  const { author, record, embed } = post
  const images = imagesOf(embed)
  return {
    title: titleOf(author),
    authors: [author.displayName || author.handle],
    published: record.createdAt,
    sensitive: isSensitive(post.labels),
    post: { ...postBy(author, record.text, images), quote: embed?.record && quoteOf(embed.record) },
    fallback: { description: record.text, image: images[0]?.url ?? author.avatar },
    facts: { likes: post.likeCount, reposts: post.repostCount, replies: post.replyCount },
    params: { did: author.did },
  }
}

async function query(context: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  if (context.key === 'bluesky-post') return queryPost(context, client)
  const account = context.key
    ? await client.json(`${API}.actor.getProfile?actor=${context.values.id}`, ACCOUNT)
    : undefined
  if (!account || requiresSignIn(account)) return undefined
  return {
    title: titleOf(account),
    fallback: { description: account.description, image: account.avatar },
    facts: { followers: account.followersCount, posts: account.postsCount },
  }
}

export const bluesky: Site = {
  name: 'Bluesky',
  icon: '✦',
  color: '#1185FE',
  domains: ['bsky.app'],
  placeholders: { image: DEFAULT_IMAGE },
  neverGuessed: ['authors', 'published', 'description'],
  read,
  api: { query },
  links: {
    'bluesky-post': {
      kind: 'Post',
      extractors: [String.raw`^/profile/([\w.:%-]+/post/\w+)`],
      idValidator: String.raw`^[\w.:%-]+/post/\w+$`,
      deepLink: 'bluesky://profile/{id}',
      webLink: 'https://bsky.app/profile/{id}',
      params: { did: String.raw`^/profile/(did:[\w.:%-]+)/`, handle: String.raw`^/profile/([\w.-]+)/` },
      pageParams: { did: String.raw`^at://(did:[\w.:%-]+)/app\.bsky\.feed\.post/` },
      title: ['Post by @{handle}', 'Post on Bluesky'],
      player: { src: 'https://embed.bsky.app/embed/{did}/app.bsky.feed.post/{id3}', width: 550, height: 400 },
      fields: { authors: [{ from: 'og:title', pattern: String.raw`^(.+) \(@[\w.-]+\)$` }] },
      samples: {
        'https://bsky.app/profile/keeper.bsky.social/post/3l6oveex3ii2l?ref_src=embed':
          'keeper.bsky.social/post/3l6oveex3ii2l',
        'https://bsky.app/profile/did:plc:z72i7hdynmk6r22z27h6tvur/post/3l6oveex3ii2l':
          'did:plc:z72i7hdynmk6r22z27h6tvur/post/3l6oveex3ii2l',
      },
    },
    'bluesky-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/profile/([\w.:%-]+)${PATH_END}`],
      idValidator: String.raw`^[\w.:%-]+$`,
      deepLink: 'bluesky://profile/{id}',
      webLink: 'https://bsky.app/profile/{id}',
      title: '@{id}',
      samples: { 'https://bsky.app/profile/keeper.bsky.social': 'keeper.bsky.social' },
    },
  },
}

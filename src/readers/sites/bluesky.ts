import { ownerOfProfile } from '../html/layout/subjects.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

interface BlueskyAccount {
  did: string
  handle: string
  displayName?: string
  avatar?: string
  description?: string
  followersCount?: number
  postsCount?: number
}

interface BlueskyPost {
  author: BlueskyAccount
  record: { text: string; createdAt: string }
  embed?: { images?: { fullsize: string }[]; thumbnail?: string }
  labels?: { val: string }[]
  likeCount?: number
  repostCount?: number
  replyCount?: number
}

const API = 'https://public.api.bsky.app/xrpc/app.bsky'
/** A post's record key is a TID (timestamp identifier) of the AT Protocol, which is written in this base 32. */
const TID_ALPHABET = '234567abcdefghijklmnopqrstuvwxyz'
const SENSITIVE_LABELS = ['porn', 'sexual', 'nudity', 'graphic-media']
/** Whether the account's owner has asked for it to be hidden from people who are not signed in. */
const requiresSignIn = ({ labels }: Pick<BlueskyPost, 'labels'>): boolean =>
  labels?.some(({ val }) => val === '!no-unauthenticated') ?? false

const titleOf = ({ displayName, handle }: BlueskyAccount): string =>
  displayName ? `${displayName} (@${handle})` : `@${handle}`

function read({ key, values, page }: SiteContext): SiteData | undefined {
  if (key === 'bluesky-profile') return { image: page && ownerOfProfile(page)?.text('image') }
  if (key !== 'bluesky-post') return undefined
  const published = dateFromId(parseBigInt(values.id3 ?? '', TID_ALPHABET), {
    shift: 10,
    unit: 0.001,
    since: '2022-11-01',
  })
  return { authorUrl: `https://bsky.app/profile/${values.id1}`, fallback: { published } }
}

async function queryPost({ values }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const uri = `at://${values.did ?? values.id1}/app.bsky.feed.post/${values.id3}`
  type Body = { thread: { post?: BlueskyPost & { author: Pick<BlueskyPost, 'labels'> } } }
  const post = (await client.json<Body>(`${API}.feed.getPostThread?depth=0&uri=${uri}`))?.thread.post
  if (!post || requiresSignIn(post.author)) return undefined
  const { author, record, embed } = post
  return {
    title: titleOf(author),
    authors: [author.displayName || author.handle],
    published: record.createdAt,
    sensitive: post.labels?.some(({ val }) => SENSITIVE_LABELS.includes(val)),
    fallback: { description: record.text, image: embed?.images?.[0]?.fullsize ?? embed?.thumbnail ?? author.avatar },
    facts: { likes: post.likeCount, reposts: post.repostCount, replies: post.replyCount },
    params: { did: author.did },
  }
}

async function query(context: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  if (context.key === 'bluesky-post') return queryPost(context, client)
  type Body = BlueskyAccount & Pick<BlueskyPost, 'labels'>
  const account = context.key
    ? await client.json<Body>(`${API}.actor.getProfile?actor=${context.values.id}`)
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
  placeholders: { image: /\/static\/social-card-default/ },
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

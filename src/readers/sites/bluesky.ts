import * as v from 'valibot'
import { ownerOfProfile } from '../html/layout/subjects.ts'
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
const POST = optionalObject({
  author: ACCOUNT,
  record: v.object({ text, createdAt: text }),
  embed: optionalObject({ images: optionalList(v.object({ fullsize: text })), thumbnail: text }),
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
/** Whether the account's owner has asked for it to be hidden from people who are not signed in. */
const requiresSignIn = ({ labels }: BlueskyAccount): boolean =>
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
  const post = (await client.json(`${API}.feed.getPostThread?depth=0&uri=${uri}`, THREAD))?.thread.post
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

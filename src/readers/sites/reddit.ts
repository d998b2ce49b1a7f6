import { isGreeting } from '../../text/greetings.ts'
import { parseCount } from '../../text/numbers.ts'
import type { PageElement } from './reader/page-element.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

const COMMENT = String.raw`/comments/[a-z\d]+/[^/?#]*/([a-z\d]+)`
const VOTES_AND_COMMENTS = /^([\d.,]+[kK]?) votes?(?:,| and) ([\d.,]+[kK]?) comments?(?: so far on Reddit$|\. )/
const TITLE_RULES = [
  { from: 'title', pattern: String.raw`^(.+) : [ru]/[\w-]+$` },
  { from: 'og:title', pattern: String.raw`^From the \w+ community on Reddit: (.+)` },
  { from: 'og:title', pattern: String.raw`^[ru]/[\w-]+ (?:-|on Reddit:) (.+)` },
]

const authorOf = (login: string): SiteData =>
  login && login !== '[deleted]' ? { authors: [login], authorUrl: `https://www.reddit.com/user/${login}/` } : {}

/** Returns the first paragraph that says more than a greeting. */
function leadOf(element: PageElement): string | undefined {
  const paragraphs = element.first('[slot=text-body]', '[slot=comment]', '.usertext-body').all('p')
  return (paragraphs.find(({ text }) => text && !isGreeting(text)) ?? paragraphs[0])?.text
}

/** Reads a post or a comment. Both www.reddit.com and old.reddit.com put its details in attributes. */
function readPostElement(element: PageElement): SiteData {
  const firstAttribute = (...names: string[]): string =>
    names.map((name) => element.attribute(name)).find(Boolean) ?? ''
  const time = firstAttribute('created-timestamp', 'created') || element.first('time').attribute('datetime')
  return {
    ...authorOf(firstAttribute('author', 'data-author')),
    published: time.replace(/\.\d+/, ''),
    description: leadOf(element),
    facts: {
      score: parseCount(firstAttribute('score', 'data-score')),
      comments: parseCount(firstAttribute('comment-count', 'data-comments-count')),
    },
  }
}

function read({ key, values, markup, tag }: SiteContext): SiteData | undefined {
  if (!key?.endsWith('post')) return undefined
  const post = markup.first(`[post-title][id=t3_${values.id3}]`, `[data-fullname=t3_${values.id3}]`)
  const comment = values.comment
    ? markup.first(`[thingid=t1_${values.comment}]`, `[data-fullname=t1_${values.comment}]`)
    : post
  const details = readPostElement(comment.exists ? comment : post)
  const [, score, comments] =
    VOTES_AND_COMMENTS.exec(tag('og:description')) ?? VOTES_AND_COMMENTS.exec(tag('description')) ?? []
  const summary = tag('description').replace(VOTES_AND_COMMENTS, '')
  return {
    title: post.attribute('post-title'),
    ...(post.exists ? details : authorOf(markup.first('[data-testid=post_author_link]').text.replace(/^u\//, ''))),
    sensitive:
      post.exists && (markup.first(`[id=t3_${values.id3}][nsfw]`).exists || post.attribute('data-nsfw') === 'true'),
    fallback: {
      description: /^(?:r\/\w+: |[\d.]+[km]? (?:members|subscribers) in )/i.test(summary) ? undefined : summary,
      image: post
        .first('img#post-image', 'img[src*=preview.redd.it][alt^=r/]', 'img[src*=external-preview]')
        .attribute('src'),
    },
    facts: {
      score: details.facts?.score ?? parseCount(score),
      comments: details.facts?.comments ?? parseCount(comments),
      community: key === 'reddit-post' && (post.exists || summary) ? `r/${values.id1}` : undefined,
    },
  }
}

export const reddit: Site = {
  name: 'Reddit',
  icon: 'r/',
  color: '#FF4500',
  domains: ['reddit.com', 'old.reddit.com', 'new.reddit.com', 'sh.reddit.com', 'embed.reddit.com', 'redd.it'],
  placeholders: {
    title: /^(?:Reddit - )?(?:The heart of the internet|Dive into anything)$/i,
    description:
      /^Explore this (?:post|conversation) and more|^[\d.,]+k? votes?(?:,| and) |^r\/\w+: |^Posted (?:by u|in r)\//i,
    image: /redditstatic\.com\//,
  },
  neverGuessed: ['authors', 'published', 'description'],
  thread: {
    post: 'shreddit-post, shreddit-comment, .commentarea .thing.comment, body.comments-page .thing.link, .content > .thing.link',
    body: '[slot=text-body] div.md, [slot=post-media-container], [slot=comment], .usertext-body',
  },
  read,
  shareLinks: {
    'reddit.com/r/*/s/*': 'Post in r/$1',
    'reddit.com/r/*/comments/*(?:/?$|/comment/)': 'Post in r/$1',
    'reddit.com/(?:u|user)/*/s/*': 'Post by u/$1',
    'reddit.com/(?:comments|gallery|video)/*': 'Post on Reddit',
    'redd.it/*': 'Post on Reddit',
    'v.redd.it/*': 'Video on Reddit',
  },
  links: {
    'reddit-post': {
      kind: 'Post',
      extractors: [String.raw`^/r/(\w+/comments/[a-z\d]+)`],
      idValidator: String.raw`^\w+/comments/[a-z\d]+$`,
      deepLink: 'reddit://reddit/r/{id}',
      webLink: 'https://www.reddit.com/r/{id}/',
      params: { comment: COMMENT },
      permalink: 'https://www.reddit.com/r/{id}/comment/{comment}/',
      player: {
        src: [
          'https://embed.reddit.com/r/{id}/comment/{comment}/?embed=true',
          'https://embed.reddit.com/r/{id}/?embed=true',
        ],
        width: 640,
        height: 500,
      },
      fields: { title: TITLE_RULES },
      samples: {
        'https://www.reddit.com/r/sailing/comments/1abc23/spring_tides/?utm_source=share&utm_medium=ios_app':
          'sailing/comments/1abc23',
        'https://old.reddit.com/r/sailing/comments/1abc23': 'sailing/comments/1abc23',
      },
    },
    'reddit-user-post': {
      kind: 'Post',
      extractors: [String.raw`^/(?:user|u)/([\w-]+/comments/[a-z\d]+)`],
      idValidator: String.raw`^[\w-]+/comments/[a-z\d]+$`,
      deepLink: 'https://www.reddit.com/user/{id}/',
      webLink: 'https://www.reddit.com/user/{id}/',
      player: { src: 'https://embed.reddit.com/user/{id}/?embed=true', width: 640, height: 500 },
      fields: { title: TITLE_RULES },
      samples: { 'https://www.reddit.com/user/keeper/comments/1abc23/spring_tides/': 'keeper/comments/1abc23' },
    },
    'reddit-subreddit': {
      kind: 'Community',
      extractors: [String.raw`^/r/(\w+)(?:/(?:best|hot|new|rising|top))?${PATH_END}`],
      idValidator: String.raw`^\w{2,21}$`,
      deepLink: 'reddit://reddit/r/{id}',
      webLink: 'https://www.reddit.com/r/{id}/',
      title: 'r/{id}',
      samples: { 'https://m.reddit.com/r/sailing/top/?t=week': 'sailing' },
    },
    'reddit-user': {
      kind: 'Profile',
      extractors: [String.raw`^/(?:user|u)/([\w-]+)(?:/(?:submitted|comments))?${PATH_END}`],
      idValidator: String.raw`^[\w-]{3,20}$`,
      deepLink: 'https://www.reddit.com/user/{id}/',
      webLink: 'https://www.reddit.com/user/{id}/',
      title: 'u/{id}',
      samples: { 'https://old.reddit.com/u/keeper': 'keeper' },
    },
  },
}

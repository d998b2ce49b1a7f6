import { decodeHTMLStrict } from 'entities/decode'
import type { Post } from '../../model/preview.ts'
import { parseCount } from '../../text/numbers.ts'
import type { OEmbedResult } from '../oembed/request.ts'
import type { PageElement } from './reader/page-element.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`about account compose download explore hashtag home i intent jobs login logout messages
  notifications privacy search settings share signup tos`)

const SNOWFLAKE = { shift: 22, epoch: 1_288_834_974_657, since: '2010-11-05' }
/** Captures the post's text from a title such as `Ada on X: "Low water" / X`, in any language. */
const QUOTED_IN_TITLE = /^.+?: ["“„«「](.+)["”“»」](?: \/ (?:X|Twitter))?$/

const AUTHOR_IN_TITLE = /^(.+?)(?: \((@\w+)\))? [a-z]{1,4} (?:X|Twitter) ?(?::|$)/
const POST_IMAGE = /^https:\/\/pbs\.twimg\.com\/(?:media|card_img|\w+_thumb)\//
/** X appends this link to a post that has images. */
const MEDIA_LINK = /\s*(?:https:\/\/)?pic\.(?:twitter|x)\.com\/\w+$/

const authorOf = (name = '', handle = '', avatar?: string): Post['author'] => ({
  name,
  handle,
  url: handle && `https://x.com/${handle.replace('@', '')}`,
  avatar,
})

/** Reads a post from a page that a browser has rendered. What lies inside `quoted` belongs to the quoted post. */
function renderedPost(element: PageElement, quoted?: Post): Post | undefined {
  const [, name, handle] =
    /^(.*?)\s*(@\w+)(?:\s*·.*)?\s*$/s.exec(element.first('[data-testid=User-Name]').typedText) ?? []
  if (!handle) return undefined
  const texts = element.all('[data-testid=tweetText]')
  const images = element.all('img').map((image) => image.attribute('src'))
  return {
    author: authorOf(name, handle, element.first('img[src*=/profile_images/]').attribute('src')),
    text: (texts.length > (quoted?.text ? 1 : 0) && texts[0]?.typedText) || '',
    images: images
      .filter((url) => POST_IMAGE.test(url) && !quoted?.images.some((image) => image.url === url))
      .map((url) => ({ url })),
    quote: quoted,
  }
}

/** Reads a post from the page's tags and the oEmbed response. The response has the fuller text, but no images. */
function declaredPost({ page, tag, values }: SiteContext, answer: OEmbedResult | undefined): Post {
  const [, name, handle] = AUTHOR_IN_TITLE.exec(tag('og:title')) ?? []
  const { author_name: author, author_url: authorUrl } = answer?.oembed ?? {}
  const description = (name && page?.meta('og:description')[0]) || ''
  // Older pages put the text in quotation marks, and escape it twice.
  const inPage = description.replace(/^“(.*)”$/s, (_, inside: string) => decodeHTMLStrict(inside))
  const urls = page?.meta('og:image') ?? []
  return {
    author: authorOf(
      author ?? name,
      /\/(\w+)$/.exec(authorUrl ?? '')?.[1] ?? handle ?? values.user,
      urls.find((url) => url.includes('/profile_images/')),
    ),
    text: answer?.markup?.quote?.replace(MEDIA_LINK, '') || inPage || QUOTED_IN_TITLE.exec(tag('og:title'))?.[1] || '',
    images: urls.filter((url) => POST_IMAGE.test(url)).map((url) => ({ url })),
  }
}

function readPost(context: SiteContext, answer: OEmbedResult | undefined): SiteData {
  const { values, tag, markup, page } = context
  const { id = '', user } = values
  // A reply appears below the posts that it answers. The linked post is the article with `tabindex="-1"`.
  const article = markup.first('article[tabindex=-1]', 'article')
  const hasVideo = article.first('[data-testid=videoPlayer]').exists
  const poster = hasVideo ? page?.found.players[0]?.poster : undefined
  const image = article.first('img[src*=/media/]', 'img[src*=/card_img/]', 'img[src*=/profile_images/]')
  const quoted = QUOTED_IN_TITLE.exec(tag('og:title'))?.[1] ?? QUOTED_IN_TITLE.exec(tag('title'))?.[1]
  const countOf = (button: string): number | undefined =>
    parseCount(article.first(`[data-testid=${button}]`).attribute('aria-label'))
  const [, name, handle] = AUTHOR_IN_TITLE.exec(tag('og:title')) ?? []
  const quote = article
    .all('div[role=link]')
    .map((box) => renderedPost(box))
    .find(Boolean)
  return {
    // The page's own title would repeat the whole post, so the author is the title.
    title: name && user && !handle ? `${name} (@${user})` : undefined,
    authorUrl: user && `https://x.com/${user}`,
    fallback: {
      kind: hasVideo ? 'video' : undefined,
      description: quoted?.replace(/ https:\/\/t\.co\/\w+$/, ''),
      published: dateFromId(parseBigInt(id), SNOWFLAKE) ?? article.first('time').attribute('datetime'),
      image: poster || image.attribute('src'),
      post: renderedPost(article, quote) ?? declaredPost(context, answer),
    },
    facts: { likes: countOf('like'), reposts: countOf('retweet'), replies: countOf('reply') },
  }
}

const readProfile = ({ markup }: SiteContext): SiteData => ({
  fallback: {
    description: markup.first('[data-testid=UserDescription]').text,
    image: markup.first('a[href$=/photo] img').attribute('src'),
  },
})

export const x: Site = {
  name: 'X',
  icon: 'X',
  color: '#000000',
  domains: ['x.com', 'twitter.com'],
  placeholders: { image: /^https:\/\/abs\.twimg\.com\// },
  neverGuessed: ['authors', 'published', 'description', 'image'],
  read: (context, answer) =>
    context.key === 'x-status' ? readPost(context, answer) : context.key ? readProfile(context) : undefined,
  links: {
    'x-status': {
      kind: 'Post',
      extractors: [String.raw`^/(?:#!/)?(?:i/web|\w+)/status(?:es)?/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'twitter://status?id={id}',
      webLink: 'https://x.com/i/status/{id}',
      params: { user: String.raw`^/(?!i/)(\w+)/status` },
      permalink: 'https://x.com/{user}/status/{id}',
      title: ['Post by @{user}', 'Post on X'],
      player: { src: 'https://platform.twitter.com/embed/Tweet.html?id={id}&dnt=true', width: 550, height: 500 },
      fields: {
        title: [{ from: 'og:title', pattern: String.raw`^(.+ \(@\w+\))` }],
        authors: [
          { from: 'og:title', pattern: String.raw`^(.+) \(@\w+\)` },
          { from: 'og:title', pattern: '^(.+?) [a-z]{1,4} (?:X|Twitter) ?(?::|$)' },
        ],
      },
      samples: {
        'https://x.com/keeper/status/463440424141459456?s=46&t=a1': '463440424141459456',
        'https://mobile.twitter.com/keeper/status/463440424141459456/photo/1': '463440424141459456',
        'https://twitter.com/i/web/status/463440424141459456': '463440424141459456',
      },
    },
    'x-user': {
      kind: 'Profile',
      extractors: [
        String.raw`^/${NOT_RESERVED}@?(\w+)(?:/(?:media|with_replies|highlights))?${PATH_END}`,
        String.raw`^/intent/(?:user|follow)\?(?:[^#]*&)?screen_name=(\w+)`,
      ],
      idValidator: String.raw`^\w{1,15}$`,
      deepLink: 'twitter://user?screen_name={id}',
      webLink: 'https://x.com/{id}',
      title: '@{id}',
      fields: { title: [{ from: 'og:title', pattern: String.raw`^(.+ \(@\w+\))` }] },
      samples: {
        'https://x.com/homer?s=21': 'homer',
        'https://mobile.twitter.com/homer/media': 'homer',
        'https://x.com/intent/follow?screen_name=homer': 'homer',
      },
    },
  },
}

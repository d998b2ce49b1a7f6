import { parseCount } from '../../text/numbers.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`about account compose download explore hashtag home i intent jobs login logout messages
  notifications privacy search settings share signup tos`)

const SNOWFLAKE = { shift: 22, epoch: 1_288_834_974_657, since: '2010-11-05' }
/** Captures the post's text from a title such as `Ada on X: "Low water" / X`, in any language. */
const QUOTED_IN_TITLE = /^.+?: ["“„«「](.+)["”“»」](?: \/ (?:X|Twitter))?$/

function readPost({ values: { id = '', user }, tag, markup, page }: SiteContext): SiteData {
  // A reply appears below the posts that it answers. The linked post is the article with `tabindex="-1"`.
  const article = markup.first('article[tabindex=-1]', 'article')
  const hasVideo = article.first('[data-testid=videoPlayer]').exists
  const poster = hasVideo ? page?.found.players[0]?.poster : undefined
  const image = article.first('img[src*=/media/]', 'img[src*=/card_img/]', 'img[src*=/profile_images/]')
  const quoted = QUOTED_IN_TITLE.exec(tag('og:title'))?.[1] ?? QUOTED_IN_TITLE.exec(tag('title'))?.[1]
  const countOf = (button: string): number | undefined =>
    parseCount(article.first(`[data-testid=${button}]`).attribute('aria-label'))
  const name = /^(.+?) [a-z]{1,4} (?:X|Twitter) ?(?::|$)/.exec(tag('og:title'))?.[1]
  return {
    // The page's own title would repeat the whole post, so the author is the title.
    title: name && user && !name.includes('(@') ? `${name} (@${user})` : undefined,
    authorUrl: user && `https://x.com/${user}`,
    fallback: {
      kind: hasVideo ? 'video' : undefined,
      description: quoted?.replace(/ https:\/\/t\.co\/\w+$/, ''),
      published: dateFromId(parseBigInt(id), SNOWFLAKE) ?? article.first('time').attribute('datetime'),
      image: poster || image.attribute('src'),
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
  read: (context) => (context.key === 'x-status' ? readPost(context) : context.key ? readProfile(context) : undefined),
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

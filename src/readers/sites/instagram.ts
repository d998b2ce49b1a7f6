import { parseDate } from '../../text/dates/find.ts'
import { parseCount } from '../../text/numbers.ts'
import { dateFromShortcode } from './table/id-timestamps.ts'
import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`about accounts challenge developer direct directory explore legal p reel reels share
  stories tv`)

function read({ key, values, tag }: SiteContext): SiteData | undefined {
  const summary = tag('og:description') || tag('description')
  const countOf = (what: string): number | undefined =>
    parseCount(new RegExp(`([\\d.,]+[KMB]?) ${what}`, 'i').exec(summary)?.[1])
  if (key === 'instagram-profile') return { facts: { followers: countOf('followers'), posts: countOf('posts') } }
  if (!key) return undefined
  const [, name, handle] = /^(.*?) ?\(@([\w.]+)\)/.exec(tag('twitter:title') || tag('description')) ?? []
  const [, login = handle, day] = / - ([\w.]+) on (\w+ \d+, \d{4})/.exec(summary) ?? []
  const [stated, fromId] = [day && parseDate(day, 'en'), dateFromShortcode(values.id)]
  return {
    authorUrl: login && `https://www.instagram.com/${login}/`,
    // The id's timestamp is more precise, but if it falls on another day, the date that the page shows wins.
    fallback: {
      authors: [name || login],
      published: stated && !fromId?.toISOString().startsWith(stated) ? stated : fromId,
    },
    facts: { likes: countOf('likes'), comments: countOf('comments') },
  }
}

export const instagram: Site = {
  name: 'Instagram',
  icon: '◎',
  color: '#E1306C',
  domains: ['instagram.com', 'instagr.am'],
  placeholders: { description: /^Create an account or log in to Instagram/, image: /\/rsrc\.php\/|\/static\/images\// },
  neverGuessed: ['authors', 'published', 'description'],
  read,
  shareLinks: {
    'instagram.com/share/*': 'Post on Instagram',
    'instagram.com/stories/highlights/*': 'Story on Instagram',
    'instagram.com/s/*': 'Story on Instagram',
    'instagram.com/stories/*': 'Story by @$1',
    'ig.me/*': 'Chat on Instagram',
  },
  links: {
    'instagram-post': {
      kind: 'Post',
      extractors: [String.raw`^/(?!share/)(?:[\w.]+/)?(?:p|reels?|tv)/(?!audio/)([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'https://www.instagram.com/p/{id}/',
      webLink: 'https://www.instagram.com/p/{id}/',
      oembed: 'https://graph.facebook.com/v25.0/instagram_oembed',
      title: 'Post on Instagram',
      player: { src: 'https://www.instagram.com/p/{id}/embed/captioned/', width: 400, height: 640 },
      fields: {
        title: [{ from: 'og:title', pattern: String.raw`^.+? \S+ Instagram ?: ["“](.+)["”]$` }],
        authors: [{ from: 'og:title', pattern: String.raw`^(.+?) \S+ Instagram ?(?::|$)` }],
      },
      samples: {
        'https://www.instagram.com/p/C1a2B3c4D5e/?igsh=MWQ1': 'C1a2B3c4D5e',
        'https://instagram.com/reel/C1a2B3c4D5e/': 'C1a2B3c4D5e',
        'https://www.instagram.com/keeper/p/C1a2B3c4D5e/?img_index=2': 'C1a2B3c4D5e',
      },
    },
    'instagram-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/${NOT_RESERVED}(?:_u/)?([\w.]+)(?:/(?:reels|tagged|profilecard))?${PATH_END}`],
      idValidator: String.raw`^[\w.]{1,30}$`,
      deepLink: 'instagram://user?username={id}',
      webLink: 'https://www.instagram.com/{id}/',
      oembed: 'https://graph.facebook.com/v25.0/instagram_oembed',
      title: '@{id}',
      fields: { title: [{ from: 'og:title', pattern: String.raw`^(.+ \(@[\w.]+\))` }] },
      samples: {
        'https://www.instagram.com/the.keeper?igsh=MWQ1': 'the.keeper',
        'https://instagram.com/_u/the.keeper/': 'the.keeper',
      },
    },
  },
}

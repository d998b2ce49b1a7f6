import { parseCount } from '../../text/numbers.ts'
import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

function read({ key, values: { id = '', user }, tag }: SiteContext): SiteData {
  const countOf = (what: string): number | undefined =>
    parseCount(new RegExp(`([\\d.,]+[KMB]?) ${what}`).exec(tag('description'))?.[1])
  const facts = { followers: countOf('Followers'), likes: countOf('Likes'), comments: countOf('Comments') }
  if (key !== 'tiktok-video') return { facts }
  const published = dateFromId(parseBigInt(id), { shift: 32, unit: 1000, since: '2016-01-01' })
  return { facts, authorUrl: user && `https://www.tiktok.com/@${user}`, fallback: { published } }
}

export const tiktok: Site = {
  name: 'TikTok',
  icon: '♪',
  color: '#FE2C55',
  domains: ['tiktok.com'],
  placeholders: { title: /^TikTok - Make Your Day$/ },
  neverGuessed: ['authors', 'published', 'description'],
  read,
  shareLinks: {
    'vm.tiktok.com/*': 'TikTok video',
    'vt.tiktok.com/*': 'TikTok video',
    'tiktok.com/t/*': 'TikTok video',
  },
  links: {
    'tiktok-video': {
      kind: 'Video',
      extractors: [String.raw`^/(?:@[\w.-]*/(?:video|photo)|v|embed(?:/v2)?|player/v1|share/video)/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'snssdk1233://aweme/detail/{id}',
      webLink: 'https://www.tiktok.com/@/video/{id}',
      media: 'video',
      params: { user: String.raw`^/@([\w.-]+)/` },
      permalink: 'https://www.tiktok.com/@{user}/video/{id}',
      title: ['Video by @{user}', 'TikTok video'],
      player: { src: 'https://www.tiktok.com/player/v1/{id}', width: 324, height: 576 },
      fields: {
        title: [
          { from: 'title', pattern: String.raw`^(.+) \| TikTok$` },
          { from: 'og:description', pattern: String.raw`^(?!TikTok\b)(.+)` },
        ],
        authors: [
          { from: 'og:title', pattern: String.raw`^(.+) \S+ TikTok$` },
          { from: 'og:title', pattern: '^TikTok · (.+)' },
        ],
      },
      samples: {
        'https://www.tiktok.com/@keeper/video/6718335390845095173?is_from_webapp=1&sender_device=pc':
          '6718335390845095173',
        'https://m.tiktok.com/v/6718335390845095173.html': '6718335390845095173',
      },
    },
    'tiktok-user': {
      kind: 'Profile',
      extractors: [String.raw`^/@([\w.-]+)${PATH_END}`],
      idValidator: String.raw`^[\w.-]{1,30}$`,
      deepLink: 'https://www.tiktok.com/@{id}',
      webLink: 'https://www.tiktok.com/@{id}',
      title: '@{id}',
      samples: { 'https://www.tiktok.com/@keeper?_t=8a&_r=1': 'keeper' },
    },
  },
}

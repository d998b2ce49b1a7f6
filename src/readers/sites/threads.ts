import { dateFromShortcode } from './table/id-timestamps.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const threads: Site = {
  name: 'Threads',
  icon: '@',
  color: '#000000',
  domains: ['threads.com', 'threads.net'],
  neverGuessed: ['authors', 'published', 'description'],
  read: ({ key, values: { id, user } }) =>
    key === 'threads-post'
      ? { authorUrl: user && `https://www.threads.com/@${user}`, fallback: { published: dateFromShortcode(id) } }
      : undefined,
  shareLinks: { 'threads.com/share/*': 'Post on Threads', 'threads.net/share/*': 'Post on Threads' },
  links: {
    'threads-post': {
      kind: 'Post',
      extractors: [String.raw`^/(?:@[\w.]+/post|t)/([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'barcelona://media?shortcode={id}',
      webLink: 'https://www.threads.com/t/{id}',
      params: { user: String.raw`^/@([\w.]+)/` },
      permalink: 'https://www.threads.com/@{user}/post/{id}',
      oembed: 'https://graph.threads.com/oembed',
      title: ['Post by @{user}', 'Post on Threads'],
      player: { src: 'https://www.threads.com/t/{id}/embed', width: 540, height: 500 },
      fields: {
        title: [{ from: 'og:title', pattern: String.raw`^(.+ \(@[\w.]+\))` }],
        authors: [{ from: 'og:title', pattern: String.raw`^(.+) \(@[\w.]+\)` }],
      },
      samples: {
        'https://www.threads.com/@keeper/post/C1a2B3c4D5e?xmt=AQG': 'C1a2B3c4D5e',
        'https://www.threads.net/t/C1a2B3c4D5e': 'C1a2B3c4D5e',
      },
    },
    'threads-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/@([\w.]+)${PATH_END}`],
      idValidator: String.raw`^[\w.]{1,30}$`,
      deepLink: 'barcelona://user?username={id}',
      webLink: 'https://www.threads.com/@{id}',
      title: '@{id}',
      samples: { 'https://www.threads.net/@the.keeper?igshid=a1': 'the.keeper' },
    },
  },
}

import { END } from './table/path-parts.ts'
import type { Site } from './table/site.ts'

export const reddit: Site = {
  name: 'Reddit',
  icon: 'r/',
  color: '#FF4500',
  domains: ['reddit.com', 'old.reddit.com', 'new.reddit.com', 'embed.reddit.com', 'redd.it'],
  links: {
    'reddit-post': {
      kind: 'Post',
      extractors: [String.raw`^/r/(\w+/comments/[a-z\d]+)`],
      idValidator: String.raw`^\w+/comments/[a-z\d]+$`,
      deepLink: 'reddit://reddit/r/{id}',
      webLink: 'https://www.reddit.com/r/{id}/',
      player: { src: 'https://embed.reddit.com/r/{id}/?embed=true', width: 640, height: 500 },
      fields: {
        title: [
          { from: 'title', pattern: String.raw`^(.+) : r/\w+$` },
          { from: 'og:title', pattern: String.raw`^From the \w+ community on Reddit: (.+)` },
        ],
      },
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
      samples: { 'https://www.reddit.com/user/keeper/comments/1abc23/spring_tides/': 'keeper/comments/1abc23' },
    },
    'reddit-subreddit': {
      kind: 'Community',
      extractors: [String.raw`^/r/(\w+)(?:/(?:best|hot|new|rising|top))?${END}`],
      idValidator: String.raw`^\w{2,21}$`,
      deepLink: 'reddit://reddit/r/{id}',
      webLink: 'https://www.reddit.com/r/{id}/',
      title: 'r/{id}',
      samples: { 'https://m.reddit.com/r/sailing/top/?t=week': 'sailing' },
    },
  },
}

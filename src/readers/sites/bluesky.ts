import { END } from './table/path-parts.ts'
import type { Site } from './table/site.ts'

export const bluesky: Site = {
  name: 'Bluesky',
  icon: '✦',
  color: '#1185FE',
  domains: ['bsky.app'],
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
      extractors: [String.raw`^/profile/([\w.:%-]+)${END}`],
      idValidator: String.raw`^[\w.:%-]+$`,
      deepLink: 'bluesky://profile/{id}',
      webLink: 'https://bsky.app/profile/{id}',
      title: '@{id}',
      samples: { 'https://bsky.app/profile/keeper.bsky.social': 'keeper.bsky.social' },
    },
  },
}

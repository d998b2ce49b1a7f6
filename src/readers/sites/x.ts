import { END, unlessNamed } from './table/path-parts.ts'
import type { Site } from './table/site.ts'

const NO_OWN_PAGE = unlessNamed(`about account compose download explore hashtag home i intent jobs login logout messages
  notifications privacy search settings share signup tos`)

export const x: Site = {
  name: 'X',
  icon: 'X',
  color: '#000000',
  domains: ['x.com', 'twitter.com'],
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
          { from: 'og:title', pattern: '^(.+?) on (?:X|Twitter)(?::|$)' },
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
        String.raw`^/${NO_OWN_PAGE}@?(\w+)(?:/(?:media|with_replies|highlights))?${END}`,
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

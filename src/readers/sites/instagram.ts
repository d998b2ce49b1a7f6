import { END, unlessNamed } from './table/path-parts.ts'
import type { Site } from './table/site.ts'

const NO_OWN_PAGE = unlessNamed(`about accounts challenge developer direct directory explore legal p reel reels share
  stories tv`)

export const instagram: Site = {
  name: 'Instagram',
  icon: '◎',
  color: '#E1306C',
  domains: ['instagram.com', 'instagr.am'],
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
        authors: [{ from: 'og:title', pattern: String.raw`^(.+?) \S+ Instagram ?:` }],
      },
      samples: {
        'https://www.instagram.com/p/C1a2B3c4D5e/?igsh=MWQ1': 'C1a2B3c4D5e',
        'https://instagram.com/reel/C1a2B3c4D5e/': 'C1a2B3c4D5e',
        'https://www.instagram.com/keeper/p/C1a2B3c4D5e/?img_index=2': 'C1a2B3c4D5e',
      },
    },
    'instagram-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/${NO_OWN_PAGE}(?:_u/)?([\w.]+)(?:/(?:reels|tagged|profilecard))?${END}`],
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

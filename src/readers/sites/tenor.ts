import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const tenor: Site = {
  name: 'Tenor',
  icon: '◐',
  color: '#007ADD',
  domains: ['tenor.com'],
  shareLinks: { 'tenor.com/(?:*/)?*[.]gif$': 'GIF' },
  links: {
    'tenor-gif': {
      kind: 'GIF',
      extractors: [String.raw`^/(?:[a-z]{2,3}(?:-[A-Za-z\d]{2,4})?/)?(?:view|embed)/(?:[^/?#]*-)?(\d+)${PATH_END}`],
      idValidator: String.raw`^\d+$`,
      webLink: 'https://tenor.com/view/{id}',
      media: 'image',
      title: 'GIF',
      player: { src: 'https://tenor.com/embed/{id}', width: 480, height: 360 },
      fields: { title: [{ from: 'og:title', pattern: '^(.+? GIF) - ' }] },
      samples: { 'https://tenor.com/en-GB/view/high-tide-gif-4120': '4120' },
    },
  },
}

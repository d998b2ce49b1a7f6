import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const loom: Site = {
  name: 'Loom',
  icon: '▶',
  color: '#625DF5',
  domains: ['loom.com'],
  links: {
    'loom-video': {
      kind: 'Video',
      extractors: [String.raw`^/(?:share|embed)/(?!folder/)(?:[^/?#]*-)?([\da-z]+)${PATH_END}`],
      idValidator: String.raw`^[\da-z]+$`,
      deepLink: 'https://www.loom.com/share/{id}',
      webLink: 'https://www.loom.com/share/{id}',
      media: 'video',
      params: { start: String.raw`[?&]t=([\dhms]+)` },
      title: 'Loom video',
      player: {
        src: 'https://www.loom.com/embed/{id}?t={start?}',
        width: 640,
        height: 360,
        needs: ['media', 'clipboard', 'storage'],
      },
      samples: {
        'https://www.loom.com/share/0a1b2c3d4e5f60718293a4b5c6d7e8f9?sid=1': '0a1b2c3d4e5f60718293a4b5c6d7e8f9',
      },
    },
  },
}

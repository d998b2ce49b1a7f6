import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED = exceptSegments('about account emerald gallery privacy rules search signin upload')

export const imgur: Site = {
  name: 'Imgur',
  icon: '▲',
  color: '#1BB76E',
  domains: ['imgur.com'],
  links: {
    'imgur-album': {
      kind: 'Album',
      extractors: [String.raw`^/(?:a|gallery|t/[\w-]+)/(?:[^/?#]*-)?([A-Za-z\d]{5,7})${PATH_END}`],
      idValidator: String.raw`^[A-Za-z\d]{5,7}$`,
      deepLink: 'https://imgur.com/a/{id}',
      webLink: 'https://imgur.com/a/{id}',
      title: 'Album on Imgur',
      player: { src: 'https://imgur.com/a/{id}/embed?pub=true', width: 540, height: 500 },
      samples: {
        'https://imgur.com/a/Ab3dE9x': 'Ab3dE9x',
        'https://m.imgur.com/gallery/spring-tides-Ab3dE9x#1': 'Ab3dE9x',
      },
    },
    'imgur-image': {
      kind: 'Image',
      extractors: [
        String.raw`^/${NOT_RESERVED}([A-Za-z\d]{5}|[A-Za-z\d]{7})${PATH_END}`,
        String.raw`^/(?:r/\w+/|[\w-]*-)([A-Za-z\d]{7})${PATH_END}`,
        String.raw`^https?://i\.imgur\.com/([A-Za-z\d]{7})\.gifv`,
      ],
      idValidator: String.raw`^[A-Za-z\d]{5,7}$`,
      deepLink: 'https://imgur.com/{id}',
      webLink: 'https://imgur.com/{id}',
      media: 'image',
      title: 'Image on Imgur',
      player: { src: 'https://imgur.com/{id}/embed?pub=true', width: 540, height: 500 },
      thumbnail: { url: 'https://i.imgur.com/{id}h.jpg' },
      samples: {
        'https://imgur.com/Ab3dE9x?r': 'Ab3dE9x',
        'https://imgur.com/spring-tides-Ab3dE9x': 'Ab3dE9x',
        'https://i.imgur.com/Ab3dE9x.gifv': 'Ab3dE9x',
      },
    },
  },
}

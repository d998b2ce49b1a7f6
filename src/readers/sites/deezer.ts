import type { Site } from './table/site.ts'

export const deezer: Site = {
  name: 'Deezer',
  icon: '♪',
  color: '#A238FF',
  domains: ['deezer.com', 'deezer.page.link', 'link.deezer.com'],
  shareLinks: {
    'link.deezer.com/*': 'Listen on Deezer',
    'deezer.page.link/*': 'Listen on Deezer',
    'dzr.page.link/*': 'Listen on Deezer',
  },
  links: {
    'deezer-track': {
      kind: 'Track',
      extractors: [String.raw`^/(?:[a-z]{2}(?:-[a-z]{2})?/)?track/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'deezer://www.deezer.com/track/{id}',
      webLink: 'https://www.deezer.com/track/{id}',
      media: 'audio',
      title: 'Deezer track',
      player: { src: 'https://widget.deezer.com/widget/auto/track/{id}', height: 300, needs: ['media', 'clipboard'] },
      samples: { 'https://www.deezer.com/fr/track/4120?utm_source=x': '4120' },
    },
    'deezer-album': {
      kind: 'Album',
      extractors: [String.raw`^/(?:[a-z]{2}(?:-[a-z]{2})?/)?album/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'deezer://www.deezer.com/album/{id}',
      webLink: 'https://www.deezer.com/album/{id}',
      media: 'audio',
      title: 'Deezer album',
      player: { src: 'https://widget.deezer.com/widget/auto/album/{id}', height: 300, needs: ['media', 'clipboard'] },
      samples: { 'https://www.deezer.com/fr/album/4120?utm_source=x': '4120' },
    },
    'deezer-playlist': {
      kind: 'Playlist',
      extractors: [String.raw`^/(?:[a-z]{2}(?:-[a-z]{2})?/)?playlist/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'deezer://www.deezer.com/playlist/{id}',
      webLink: 'https://www.deezer.com/playlist/{id}',
      media: 'audio',
      title: 'Deezer playlist',
      player: {
        src: 'https://widget.deezer.com/widget/auto/playlist/{id}',
        height: 300,
        needs: ['media', 'clipboard'],
      },
      samples: { 'https://www.deezer.com/fr/playlist/4120?utm_source=x': '4120' },
    },
  },
}

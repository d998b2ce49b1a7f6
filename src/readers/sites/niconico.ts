import type { Site } from './table/site.ts'

export const niconico: Site = {
  name: 'Niconico',
  icon: '▶',
  color: '#252525',
  domains: ['nicovideo.jp', 'sp.nicovideo.jp', 'nico.ms'],
  links: {
    'niconico-video': {
      kind: 'Video',
      extractors: [String.raw`^/watch/((?:[a-z]{2})?\d+)`, String.raw`^https?://nico\.ms/([a-z]{2}\d+)`],
      idValidator: String.raw`^(?:[a-z]{2})?\d+$`,
      deepLink: 'https://www.nicovideo.jp/watch/{id}',
      webLink: 'https://www.nicovideo.jp/watch/{id}',
      media: 'video',
      params: { start: String.raw`[?&]from=(\d+)` },
      title: 'Niconico video',
      player: { src: 'https://embed.nicovideo.jp/watch/{id}?from={start?}', width: 640, height: 360 },
      samples: { 'https://sp.nicovideo.jp/watch/sm4120?ref=x': 'sm4120', 'https://nico.ms/sm4120': 'sm4120' },
    },
  },
}

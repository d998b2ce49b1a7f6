import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const appleMusic: Site = {
  name: 'Apple Music',
  icon: '♪',
  color: '#FA243C',
  domains: ['music.apple.com', 'geo.music.apple.com', 'embed.music.apple.com', 'itunes.apple.com'],
  links: {
    'apple-music-song': {
      kind: 'Song',
      extractors: [
        String.raw`^/(?:[a-z]{2}/)?album/[^?#]+\?(?:[^#]*&)?i=(\d+)`,
        String.raw`^/(?:[a-z]{2}/)?song/(?:[^/?#]+/)?(?:id)?(\d+)${PATH_END}`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'music://music.apple.com/song/{id}',
      webLink: 'https://music.apple.com/song/{id}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      player: {
        src: ['https://embed.music.apple.com/{country}/song/{id}', 'https://embed.music.apple.com/us/song/{id}'],
        height: 175,
      },
      fields: { title: [{ from: 'apple:title' }], authors: [{ from: 'json-ld:byArtist' }] },
      samples: {
        'https://music.apple.com/gb/album/low-water/1440857781?i=1440857786&ls': '1440857786',
        'https://music.apple.com/us/song/neap/1440857786': '1440857786',
        'https://itunes.apple.com/us/album/low-water/id1440857781?i=1440857786': '1440857786',
      },
    },
    'apple-music-album': {
      kind: 'Album',
      extractors: [String.raw`^/(?:[a-z]{2}/)?album/(?:[^/?#]+/)?(?:id)?(\d+)${PATH_END}`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'music://music.apple.com/album/{id}',
      webLink: 'https://music.apple.com/album/{id}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      player: {
        src: ['https://embed.music.apple.com/{country}/album/{id}', 'https://embed.music.apple.com/us/album/{id}'],
        height: 450,
      },
      fields: { title: [{ from: 'apple:title' }], authors: [{ from: 'json-ld:byArtist' }] },
      samples: {
        'https://music.apple.com/de/album/1989/1440857781?l=en-GB': '1440857781',
        'https://music.apple.com/album/1440857781': '1440857781',
      },
    },
    'apple-music-playlist': {
      kind: 'Playlist',
      extractors: [String.raw`^/(?:[a-z]{2}/)?playlist/(?:[^/?#]+/)?(?:id)?(pl\.[\w-]+)${PATH_END}`],
      idValidator: String.raw`^pl\.[\w-]+$`,
      deepLink: 'music://music.apple.com/playlist/{id}',
      webLink: 'https://music.apple.com/playlist/{id}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      player: {
        src: [
          'https://embed.music.apple.com/{country}/playlist/{id}',
          'https://embed.music.apple.com/us/playlist/{id}',
        ],
        height: 450,
      },
      fields: { title: [{ from: 'apple:title' }] },
      samples: { 'https://music.apple.com/us/playlist/sea-songs/pl.u-8aAVZ6qho': 'pl.u-8aAVZ6qho' },
    },
    'apple-music-artist': {
      kind: 'Artist',
      extractors: [String.raw`^/(?:[a-z]{2}/)?artist/(?:[^/?#]+/)?(?:id)?(\d+)${PATH_END}`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'music://music.apple.com/artist/{id}',
      webLink: 'https://music.apple.com/artist/{id}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      player: {
        src: ['https://embed.music.apple.com/{country}/artist/{id}', 'https://embed.music.apple.com/us/artist/{id}'],
        height: 450,
      },
      fields: { title: [{ from: 'apple:title' }] },
      samples: { 'https://music.apple.com/jp/artist/the-keepers/909253': '909253' },
    },
  },
}

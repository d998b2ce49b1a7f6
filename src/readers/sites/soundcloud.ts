import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`charts discover feed jobs messages mobile notifications pages people search settings
  signin stations stream tags upload you`)
const NOT_PROFILE_TAB = exceptSegments('albums comments followers following likes popular-tracks reposts sets tracks')
const BEFORE_USER = String.raw`^https?://(?:www\.|m\.)?soundcloud\.com/${NOT_RESERVED}`

export const soundcloud: Site = {
  name: 'SoundCloud',
  icon: '♪',
  color: '#FF5500',
  domains: ['soundcloud.com'],
  shareLinks: { 'on.soundcloud.com/*': 'Listen on SoundCloud', 'soundcloud.app.goo.gl/*': 'Listen on SoundCloud' },
  links: {
    'soundcloud-playlist': {
      kind: 'Playlist',
      extractors: [String.raw`${BEFORE_USER}([\w-]+/sets/[\w-]+(?:/s-\w+)?)${PATH_END}`],
      idValidator: String.raw`^[\w-]+/sets/[\w-]+(?:/s-\w+)?$`,
      deepLink: 'https://soundcloud.com/{id}',
      webLink: 'https://soundcloud.com/{id}',
      media: 'audio',
      fields: {
        authors: [
          {
            from: 'description',
            pattern: '^(?:Stream|Listen to) .+ by (.+?) (?:on desktop and mobile|#np on #SoundCloud)',
          },
        ],
      },
      player: { src: 'https://w.soundcloud.com/player/?url={url}', height: 450 },
      samples: { 'https://soundcloud.com/keeper/sets/low-water?si=1a': 'keeper/sets/low-water' },
    },
    'soundcloud-track': {
      kind: 'Track',
      extractors: [String.raw`${BEFORE_USER}([\w-]+/${NOT_PROFILE_TAB}[\w-]+(?:/s-\w+)?)${PATH_END}`],
      idValidator: String.raw`^[\w-]+/[\w-]+(?:/s-\w+)?$`,
      deepLink: 'https://soundcloud.com/{id}',
      webLink: 'https://soundcloud.com/{id}',
      media: 'audio',
      fields: {
        authors: [
          {
            from: 'description',
            pattern: '^(?:Stream|Listen to) .+ by (.+?) (?:on desktop and mobile|#np on #SoundCloud)',
          },
        ],
      },
      player: { src: 'https://w.soundcloud.com/player/?url={url}', height: 166 },
      samples: {
        'https://m.soundcloud.com/keeper/neap-tide?utm_source=clipboard&in=keeper/sets/low-water': 'keeper/neap-tide',
        'https://soundcloud.com/keeper/neap-tide/s-Ab12': 'keeper/neap-tide/s-Ab12',
      },
    },
  },
}

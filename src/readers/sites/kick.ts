import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`about browse categories category community-guidelines dashboard dmca-policy following
  privacy-policy search settings subscriptions terms-of-service`)

export const kick: Site = {
  name: 'Kick',
  icon: '▶',
  color: '#53FC18',
  domains: ['kick.com'],
  shareLinks: { 'kick.com/*/clips/*': 'Clip from $1', 'kick.com/*/videos/*': 'Video from $1' },
  links: {
    'kick-channel': {
      kind: 'Channel',
      extractors: [String.raw`^/${NOT_RESERVED}([\w-]+)${PATH_END}`],
      idValidator: String.raw`^[\w-]{3,25}$`,
      deepLink: 'https://kick.com/{id}',
      webLink: 'https://kick.com/{id}',
      media: 'video',
      title: '{id}',
      player: { src: 'https://player.kick.com/{id}', width: 640, height: 360 },
      samples: { 'https://kick.com/keeper': 'keeper' },
    },
  },
}

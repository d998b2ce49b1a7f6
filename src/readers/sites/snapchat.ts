import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const snapchat: Site = {
  name: 'Snapchat',
  icon: '◐',
  color: '#FFFC00',
  domains: ['snapchat.com'],
  shareLinks: { 'snapchat.com/t/*': 'Shared on Snapchat', 't.snapchat.com/*': 'Shared on Snapchat' },
  links: {
    'snapchat-spotlight': {
      kind: 'Spotlight',
      extractors: [String.raw`^/(?:@[\w.-]+/)?spotlight/([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'https://www.snapchat.com/spotlight/{id}',
      webLink: 'https://www.snapchat.com/spotlight/{id}',
      media: 'video',
      title: 'Snapchat Spotlight',
      player: { src: 'https://www.snapchat.com/spotlight/{id}/embed', width: 416, height: 692 },
      samples: {
        'https://www.snapchat.com/spotlight/W7_EDlXWTBiXAEEniNoMPwAAY?share_id=a1&locale=en-GB':
          'W7_EDlXWTBiXAEEniNoMPwAAY',
        'https://www.snapchat.com/@keeper/spotlight/W7_EDlXWTBiXAEEniNoMPwAAY': 'W7_EDlXWTBiXAEEniNoMPwAAY',
      },
    },
    'snapchat-lens': {
      kind: 'Lens',
      extractors: [String.raw`^/lens/([\da-f]{32})`, String.raw`^/unlock/?\?(?:[^#]*&)?uuid=([\da-f]{32})`],
      idValidator: String.raw`^[\da-f]{32}$`,
      deepLink: 'https://www.snapchat.com/lens/{id}',
      webLink: 'https://www.snapchat.com/lens/{id}',
      title: 'Snapchat Lens',
      player: { src: 'https://www.snapchat.com/lens/{id}/embed', width: 416, height: 692 },
      samples: {
        'https://www.snapchat.com/lens/0123456789abcdef0123456789abcdef?type=SNAPCODE':
          '0123456789abcdef0123456789abcdef',
      },
    },
    'snapchat-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/(?:add/|@)([\w.-]+)${PATH_END}`],
      idValidator: String.raw`^[\w.-]{3,15}$`,
      deepLink: 'snapchat://add/{id}',
      webLink: 'https://www.snapchat.com/add/{id}',
      title: '@{id}',
      player: { src: 'https://www.snapchat.com/add/{id}/embed', width: 416, height: 692 },
      samples: { 'https://www.snapchat.com/add/keeper?share_id=a1': 'keeper' },
    },
  },
}

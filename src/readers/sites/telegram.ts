import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED = exceptSegments('addemoji addlist addstickers joinchat login proxy setlanguage share socks')

export const telegram: Site = {
  name: 'Telegram',
  icon: '✈',
  color: '#26A5E4',
  domains: ['t.me', 'telegram.me', 'telegram.dog'],
  shareLinks: { 't.me/c/*': 'Post on Telegram' },
  links: {
    'telegram-post': {
      kind: 'Post',
      extractors: [String.raw`^/(?:s/)?([A-Za-z]\w{3,31}/\d+)${PATH_END}`],
      idValidator: String.raw`^[A-Za-z]\w{3,31}/\d+$`,
      deepLink: 'tg://resolve?domain={id1}&post={id2}',
      webLink: 'https://t.me/{id}',
      title: 'Post on Telegram',
      player: { src: 'https://t.me/{id}?embed=1', width: 500, height: 400 },
      samples: { 'https://t.me/tidetables/42?single': 'tidetables/42' },
    },
    'telegram-invite': {
      kind: 'Invite',
      extractors: [String.raw`^/(?:\+|%2B|joinchat/)(?!\d+(?:[/?#]|$))([\w-]+)`],
      idValidator: String.raw`^[\w-]{8,64}$`,
      deepLink: 'tg://join?invite={id}',
      webLink: 'https://t.me/+{id}',
      title: 'Telegram invite',
      samples: {
        'https://t.me/+AbCdEfGh1j2k3l4m': 'AbCdEfGh1j2k3l4m',
        'https://t.me/joinchat/AbCdEfGh1j2k3l4m': 'AbCdEfGh1j2k3l4m',
      },
    },
    telegram: {
      kind: 'Chat',
      extractors: [String.raw`^/${NOT_RESERVED}(?:s/)?([A-Za-z]\w+)${PATH_END}`],
      idValidator: String.raw`^[A-Za-z]\w{3,31}$`,
      deepLink: 'tg://resolve?domain={id}',
      webLink: 'https://t.me/{id}',
      title: '@{id}',
      samples: { 'https://t.me/tidetables': 'tidetables', 'https://telegram.me/s/tidetables?before=9': 'tidetables' },
    },
  },
}

import type { Site } from './table/site.ts'

export const discord: Site = {
  name: 'Discord',
  icon: '◗',
  color: '#5865F2',
  domains: ['discord.gg', 'discord.com', 'discordapp.com', 'ptb.discord.com', 'canary.discord.com'],
  shareLinks: { 'discord.com/channels/*/*/*': 'Message on Discord', 'discord.com/channels/*': 'Discord channel' },
  links: {
    'discord-invite': {
      kind: 'Invite',
      extractors: [String.raw`^/invite/([\w-]+)`, String.raw`^https?://(?:www\.)?discord\.gg/([\w-]+)`],
      idValidator: String.raw`^[\w-]{2,32}$`,
      deepLink: 'discord://-/invite/{id}',
      webLink: 'https://discord.gg/{id}',
      title: 'Discord invite',
      samples: {
        'https://discord.gg/tides': 'tides',
        'https://discord.com/invite/tides?event=1': 'tides',
        'https://ptb.discord.com/invite/tides': 'tides',
      },
    },
  },
}

import type { Site } from './table/site.ts'

export const steam: Site = {
  name: 'Steam',
  icon: '◉',
  color: '#1B2838',
  domains: ['store.steampowered.com', 's.team'],
  read: ({ markup }) => ({ title: markup.first('.apphub_AppName').text }),
  shareLinks: { 's.team/a/*': 'Game on Steam' },
  links: {
    'steam-app': {
      kind: 'Game',
      extractors: [String.raw`^/(?:agecheck/)?app/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'steam://store/{id}',
      webLink: 'https://store.steampowered.com/app/{id}/',
      title: 'Game on Steam',
      player: { src: 'https://store.steampowered.com/widget/{id}', height: 190, needs: ['forms'] },
      samples: { 'https://store.steampowered.com/app/4120/Tide_Keeper/?l=german': '4120' },
    },
  },
}

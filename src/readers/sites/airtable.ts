import type { Site } from './table/site.ts'

export const airtable: Site = {
  name: 'Airtable',
  icon: '▦',
  color: '#FCB400',
  domains: ['airtable.com'],
  links: {
    'airtable-view': {
      kind: 'Table',
      extractors: [String.raw`^/(?:embed/)?((?:app\w+/)?shr\w+)`],
      idValidator: String.raw`^(?:app\w+/)?shr\w+$`,
      deepLink: 'https://airtable.com/{id}',
      webLink: 'https://airtable.com/{id}',
      title: 'Airtable view',
      player: { src: 'https://airtable.com/embed/{id}', height: 533, needs: ['forms', 'storage'] },
      samples: {
        'https://airtable.com/appA1b2/shrC3d4/tblE5f6': 'appA1b2/shrC3d4',
        'https://airtable.com/shrC3d4': 'shrC3d4',
      },
    },
  },
}

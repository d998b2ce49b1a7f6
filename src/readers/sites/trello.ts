import type { Site } from './table/site.ts'

export const trello: Site = {
  name: 'Trello',
  icon: '▥',
  color: '#0079BF',
  domains: ['trello.com'],
  shareLinks: { 'trello.com/invite/b/*': 'Trello board' },
  links: {
    'trello-board': {
      kind: 'Board',
      extractors: [String.raw`^/b/([A-Za-z\d]+)(?:[/?#]|$)`],
      idValidator: String.raw`^[A-Za-z\d]+$`,
      deepLink: 'https://trello.com/b/{id}',
      webLink: 'https://trello.com/b/{id}',
      title: 'Trello board',
      player: { src: 'https://trello.com/embed/board?id={id}', width: 248, height: 185, needs: ['storage'] },
      samples: { 'https://trello.com/b/aB1cD2eF/tide-tables': 'aB1cD2eF' },
    },
    'trello-card': {
      kind: 'Card',
      extractors: [String.raw`^/c/([A-Za-z\d]+)(?:[/?#]|$)`],
      idValidator: String.raw`^[A-Za-z\d]+$`,
      deepLink: 'https://trello.com/c/{id}',
      webLink: 'https://trello.com/c/{id}',
      title: 'Trello card',
      player: { src: 'https://trello.com/embed/card?id={id}', width: 316, height: 158, needs: ['storage'] },
      samples: { 'https://trello.com/c/aB1cD2eF/tide-tables': 'aB1cD2eF' },
    },
  },
}

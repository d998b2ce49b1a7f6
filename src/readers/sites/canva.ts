import type { Site } from './table/site.ts'

export const canva: Site = {
  name: 'Canva',
  icon: 'C',
  color: '#00C4CC',
  domains: ['canva.com', 'canva.link'],
  shareLinks: { 'canva.link/*': 'Canva design' },
  links: {
    'canva-design': {
      kind: 'Design',
      extractors: [String.raw`^/design/([\w-]+(?:/[\w-]+)?)/(?:view|edit|watch)`],
      idValidator: String.raw`^[\w-]+(?:/[\w-]+)?$`,
      deepLink: 'https://www.canva.com/design/{id}/view',
      webLink: 'https://www.canva.com/design/{id}/view',
      title: 'Canva design',
      player: {
        src: 'https://www.canva.com/design/{id}/view?embed',
        width: 640,
        height: 360,
        needs: ['media', 'storage'],
      },
      samples: { 'https://www.canva.com/design/DAFaB1cD2/eF3-gH4_iJ5/view?utm_content=x': 'DAFaB1cD2/eF3-gH4_iJ5' },
    },
  },
}

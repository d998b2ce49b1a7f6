import type { Site } from './table/site.ts'

export const miro: Site = {
  name: 'Miro',
  icon: 'M',
  color: '#FFD02F',
  domains: ['miro.com'],
  links: {
    'miro-board': {
      kind: 'Board',
      extractors: [String.raw`^/app/(?:board|live-embed|embed)/([\w-]+)(?:=|%3D)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'https://miro.com/app/board/{id}=/',
      webLink: 'https://miro.com/app/board/{id}=/',
      title: 'Miro board',
      player: {
        src: 'https://miro.com/app/live-embed/{id}=/',
        width: 720,
        height: 480,
        needs: ['storage', 'fullscreen', 'clipboard'],
      },
      samples: { 'https://miro.com/app/board/uXjVaB1_c-D=/?share_link_id=1': 'uXjVaB1_c-D' },
    },
  },
}

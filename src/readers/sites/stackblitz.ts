import type { Site } from './table/site.ts'

export const stackblitz: Site = {
  name: 'StackBlitz',
  icon: 'ϟ',
  color: '#1389FD',
  domains: ['stackblitz.com'],
  links: {
    stackblitz: {
      kind: 'Playground',
      extractors: [String.raw`^/edit/([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      webLink: 'https://stackblitz.com/edit/{id}',
      params: { file: '[?&]file=([^&#]+)' },
      title: '{id}',
      player: {
        src: 'https://stackblitz.com/edit/{id}?embed=1&ctl=1&file={file?}',
        height: 500,
        needs: ['forms', 'dialogs', 'clipboard', 'fullscreen', 'storage'],
      },
      samples: { 'https://stackblitz.com/edit/tides-a1b2?file=src%2Fmain.ts': 'tides-a1b2' },
    },
  },
}

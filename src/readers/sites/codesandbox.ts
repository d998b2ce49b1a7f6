import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const codesandbox: Site = {
  name: 'CodeSandbox',
  icon: '▢',
  color: '#151515',
  domains: ['codesandbox.io'],
  shareLinks: { 'codesandbox.io/p/(?:sandbox|devbox)/*': '$1' },
  links: {
    codesandbox: {
      kind: 'Playground',
      extractors: [String.raw`^/(?:s|embed)/([\w-]+)${PATH_END}`],
      idValidator: String.raw`^[\w-]+$`,
      webLink: 'https://codesandbox.io/s/{id}',
      title: '{id}',
      player: {
        src: 'https://codesandbox.io/embed/{id}',
        height: 500,
        needs: ['forms', 'dialogs', 'clipboard', 'fullscreen'],
      },
      samples: { 'https://codesandbox.io/s/tides-a1b2?file=/src/App.js': 'tides-a1b2' },
    },
  },
}

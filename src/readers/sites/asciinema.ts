import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const asciinema: Site = {
  name: 'asciinema',
  icon: '▶',
  color: '#D40000',
  domains: ['asciinema.org'],
  links: {
    asciinema: {
      kind: 'Recording',
      extractors: [String.raw`^/a/([\w-]+)(?:/iframe)?${PATH_END}`],
      idValidator: String.raw`^[\w-]+$`,
      webLink: 'https://asciinema.org/a/{id}',
      title: 'Terminal recording',
      player: { src: 'https://asciinema.org/a/{id}/iframe', width: 720, height: 480, needs: ['fullscreen'] },
      samples: { 'https://asciinema.org/a/4120?speed=2': '4120' },
    },
  },
}

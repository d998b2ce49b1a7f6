import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const pastebin: Site = {
  name: 'Pastebin',
  icon: '▤',
  color: '#02456C',
  domains: ['pastebin.com'],
  placeholders: { description: /^Pastebin\.com is the number one/ },
  links: {
    pastebin: {
      kind: 'Paste',
      extractors: [String.raw`^/(?!settings|messages)([A-Za-z\d]{8})${PATH_END}`],
      idValidator: String.raw`^[A-Za-z\d]{8}$`,
      webLink: 'https://pastebin.com/{id}',
      title: 'Paste',
      player: { src: 'https://pastebin.com/embed_iframe/{id}', height: 300, needs: [] },
      samples: { 'https://pastebin.com/aB1cD2eF': 'aB1cD2eF' },
    },
  },
}

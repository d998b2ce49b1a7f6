import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED = exceptSegments('about api boilerplate extra user')

export const jsfiddle: Site = {
  name: 'JSFiddle',
  icon: 'ƒ',
  color: '#0084FF',
  domains: ['jsfiddle.net'],
  links: {
    jsfiddle: {
      kind: 'Playground',
      extractors: [
        String.raw`^/${NOT_RESERVED}((?:[\w-]+/)??\w+(?:/\d+)?)(?:/(?:show|embedded)(?:/[\w,]+)*)?${PATH_END}`,
      ],
      idValidator: String.raw`^(?:[\w-]+/)?\w+(?:/\d+)?$`,
      webLink: 'https://jsfiddle.net/{id}/',
      title: 'Fiddle',
      player: {
        src: 'https://jsfiddle.net/{id}/embedded/',
        height: 400,
        needs: ['forms', 'dialogs', 'clipboard', 'fullscreen'],
      },
      samples: {
        'https://jsfiddle.net/keeper/aB1cD2/7/': 'keeper/aB1cD2/7',
        'https://jsfiddle.net/aB1cD2/embedded/': 'aB1cD2',
      },
    },
  },
}

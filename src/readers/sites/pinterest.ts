import { words } from '../../text/patterns.ts'
import type { Site } from './table/site.ts'

const DOMAIN_SUFFIXES = words('com at ca ch cl co.kr co.uk com.au com.mx de dk es fr ie it jp nz ph pt ru se')

export const pinterest: Site = {
  name: 'Pinterest',
  icon: 'P',
  color: '#E60023',
  domains: [...DOMAIN_SUFFIXES.map((suffix) => `pinterest.${suffix}`), 'pin.it'],
  shareLinks: { 'pin.it/*': 'Pin on Pinterest' },
  links: {
    'pinterest-pin': {
      kind: 'Pin',
      extractors: [String.raw`^/pin/(?:[^/?#]*--)?(\d+)(?:[/?#]|$)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'pinterest://pin/{id}',
      webLink: 'https://www.pinterest.com/pin/{id}/',
      title: 'Pin on Pinterest',
      player: { src: 'https://assets.pinterest.com/ext/embed.html?id={id}', width: 345, height: 600 },
      samples: {
        'https://de.pinterest.com/pin/99360735500167749/sent/?invite_code=a1': '99360735500167749',
        'https://www.pinterest.co.uk/pin/lighthouse-at-dusk--99360735500167749/': '99360735500167749',
      },
    },
  },
}

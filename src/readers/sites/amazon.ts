import { words } from '../../text/patterns.ts'
import type { Site } from './table/site.ts'

const ENDINGS = words(`com ae ca co.jp co.uk com.au com.be com.br com.mx com.tr de eg es fr ie in it nl pl sa
  se sg`)

export const amazon: Site = {
  name: 'Amazon',
  icon: 'a',
  color: '#FF9900',
  domains: [...ENDINGS.map((ending) => `amazon.${ending}`), 'amzn.to', 'amzn.eu', 'a.co'],
  links: {
    'amazon-product': {
      kind: 'Product',
      extractors: [String.raw`^/(?:-/[\w-]+/)?(?:[^/?#]+/)?(?:dp|gp/product|gp/aw/d)/([A-Z\d]{10})(?:[/?#]|$)`],
      idValidator: String.raw`^[A-Z\d]{10}$`,
      fields: {
        title: [
          { from: 'title', pattern: String.raw`^(.+?) ?: Amazon\.[a-z.]+(?::|$)` },
          { from: 'title', pattern: String.raw`^Amazon\.[a-z.]+ ?: (.+?)(?: : [^:]+|: \d{13}: .+)?$` },
        ],
        authors: [
          { from: 'title', pattern: String.raw`: Amazon\.[a-z.]+: ([^:,]+), ([^:,]+): \d{13}: `, value: '$2 $1' },
          { from: 'title', pattern: String.raw`: \d{13}: ([^:,]+), ([^:,]+): [^:]+$`, value: '$2 $1' },
        ],
      },
      samples: {
        'https://www.amazon.co.uk/Tide-Clock-Brass/dp/B01N5IB20Q/ref=sr_1_1?keywords=tide': 'B01N5IB20Q',
        'https://www.amazon.de/-/en/gp/product/B01N5IB20Q': 'B01N5IB20Q',
      },
    },
  },
}

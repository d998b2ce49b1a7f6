import { parseCount, parseDecimal } from '../../text/numbers.ts'
import type { Site, SiteContext, SiteData } from './table/site.ts'

/** The domain suffixes of Amazon's shops, by the currency that a bare symbol such as `$` or `kr` means there. */
const SHOPS = {
  USD: 'com',
  AED: 'ae',
  CAD: 'ca',
  JPY: 'co.jp',
  GBP: 'co.uk',
  AUD: 'com.au',
  BRL: 'com.br',
  MXN: 'com.mx',
  TRY: 'com.tr',
  EGP: 'eg',
  INR: 'in',
  PLN: 'pl',
  SAR: 'sa',
  SEK: 'se',
  SGD: 'sg',
  EUR: 'com.be de es fr ie it nl',
}
const CURRENCIES = Object.entries(SHOPS).flatMap(([currency, suffixes]) =>
  suffixes.split(' ').map((suffix) => ({ domain: `amazon.${suffix}`, currency })),
)
const PRICES = [
  '#kindle-price',
  '#priceblock_dealprice',
  '#priceblock_ourprice',
  '#corePrice_feature_div .a-offscreen',
  '.priceToPay .a-offscreen',
  '#apex_desktop .a-offscreen',
  '#price',
  '#price_inside_buybox',
  '#actualPriceValue',
  '#buybox .offer-price',
  '.swatchElement.selected .a-color-price',
]
const DESCRIPTIONS = [
  '#bookDescription_feature_div .a-expander-content',
  '#bookDescription_feature_div noscript',
  '#feature-bullets li',
]
const IMAGES = ['#landingImage', '#imgBlkFront', '#ebooksImgBlkFront', '#main-image', '#imgTagWrapperId img']
const BRAND_LINE =
  /^(?:Visit the (.+) Store|Besuche den (.+)-Store|Visit\S+ l\S+ \S+ (?:de |di )?(.+)|(.+)のストアを表示|[^:]{1,12}: ?(.+))$/

function titleOf({ markup, tag }: SiteContext): string | undefined {
  const heading = markup.first('#productTitle', '#ebooksProductTitle', '#ebooksTitle', '#btAsinTitle', 'h1#title').text
  return heading || /^(.+?) - Kindle edition by /.exec(tag('description'))?.[1]
}

function priceOf({ markup, url }: SiteContext): SiteData['product'] {
  const price = PRICES.map((selector) => markup.first(selector).text).find((text) => /\d/.test(text))
  // A visitor from abroad may see another currency. Amazon then writes its three-letter code, which takes priority.
  const shop = CURRENCIES.find(({ domain }) => url.hostname.endsWith(domain))
  return price ? { price, currency: /[A-Z]{3}/.exec(price)?.[0] ?? shop?.currency } : undefined
}

function read(context: SiteContext): SiteData | undefined {
  const { markup, key } = context
  if (!key) return undefined
  const byline = markup.first('#bylineInfo', '#byline', '#brand')
  const credited = byline.all('.author').map((author) => author.first('.contributorNameID', 'a').text)
  const writers = credited.length > 0 ? credited : byline.all('a[href*=author]').map(({ text }) => text)
  const named = writers.length > 0 ? undefined : BRAND_LINE.exec(byline.text)?.slice(1).find(Boolean)
  const brand = markup.first('.po-brand .a-span9').text || named
  const image = markup.first(...IMAGES)
  const rating = markup
    .first('#acrPopover')
    .attribute('title')
    .match(/\d[.,]\d/)?.[0]
  return {
    title: titleOf(context),
    description: markup.first(...DESCRIPTIONS).text,
    authors: writers.length > 0 ? writers : [brand],
    image: [image.attribute('src'), image.attribute('data-old-hires')].find((url) => url.startsWith('http')),
    product: priceOf(context),
    facts: {
      rating: rating && Number(parseDecimal(rating)),
      ratings: parseCount(markup.first('#acrCustomerReviewText').text),
      brand,
    },
  }
}

export const amazon: Site = {
  name: 'Amazon',
  icon: 'a',
  color: '#FF9900',
  domains: [...CURRENCIES.map(({ domain }) => domain), 'amzn.to', 'amzn.eu', 'a.co'],
  placeholders: { authors: /^Visit |\bStore$/ },
  read,
  shareLinks: {
    'a.co/*': 'Product on Amazon',
    'amzn.to/*': 'Product on Amazon',
    'amzn.eu/*': 'Product on Amazon',
    'amzn.in/*': 'Product on Amazon',
    'amzn.asia/*': 'Product on Amazon',
  },
  links: {
    'amazon-product': {
      kind: 'Product',
      extractors: [
        String.raw`^/(?:-/[\w-]+/)?(?:[^/?#]+/)?(?:dp|dp/product|gp/product|gp/aw/d|exec/obidos/ASIN|o/ASIN)/([A-Z\d]{10})(?:[/?#]|$)`,
      ],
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

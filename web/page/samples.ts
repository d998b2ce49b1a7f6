import type { Preview } from '../../src/model/preview.ts'
import { BASE } from './api.ts'
import { htmlInput, type PreviewInput } from './input.ts'
import { bellFile } from './sample-sound.ts'

/** Samples are uploaded like any other file and the service hosts their images, so they work offline. */
export const SAMPLE_IMAGES_URL = `${BASE}assets/`
/**
 * The image URL that the samples' tags declare. Descry ignores private hosts in a public page's tags, and the service
 * may be on a private host. The tags therefore use this placeholder, which `withSampleImage` replaces.
 */
const DECLARED_IMAGES_URL = 'https://pictures.lantern.example/'

export function withSampleImage(preview: Preview): Preview {
  const { image } = preview
  if (!image?.url.startsWith(DECLARED_IMAGES_URL)) return preview
  return { ...preview, image: { ...image, url: image.url.replace(DECLARED_IMAGES_URL, SAMPLE_IMAGES_URL) } }
}

const tags = (values: Record<string, string>): string =>
  Object.entries(values)
    .map(([name, content]) => `<meta ${name.includes(':') ? 'property' : 'name'}="${name}" content="${content}">`)
    .join('\n')

const imageTags = (name: string, alt: string, width = 1200, height = 630): Record<string, string> => ({
  'og:image': `${DECLARED_IMAGES_URL}${name}.svg`,
  'og:image:width': `${width}`,
  'og:image:height': `${height}`,
  'og:image:alt': alt,
  'twitter:card': width > height ? 'summary_large_image' : 'summary',
})

const jsonLd = (value: object): string =>
  `<script type="application/ld+json">${JSON.stringify({ '@context': 'https://schema.org', ...value })}</script>`

const page = (link: string, lang: string, title: string, ...rest: string[]): PreviewInput =>
  htmlInput(`<!doctype html>\n<html lang="${lang}">\n<title>${title}</title>\n${rest.join('\n')}`, link)

const article = (): PreviewInput =>
  page(
    'https://lantern.example/notes/forty-years-of-tides',
    'en',
    'Forty years of tides | The Lantern',
    tags({
      'og:title': 'The keeper who wrote down forty years of tides',
      'og:description':
        'Twice a day, in pencil, and never one missed. Those notebooks are now the best record of a rising sea on this coast.',
      'og:site_name': 'The Lantern',
      'og:type': 'article',
      ...imageTags('lighthouse', 'A lighthouse at dusk'),
      description: 'Notes from the coast, every week.',
      'theme-color': '#2b3fb8',
    }),
    jsonLd({
      '@type': 'NewsArticle',
      headline: 'Forty years of tides',
      author: { '@type': 'Organization', name: 'Coast Desk' },
      datePublished: '2026-03-14T09:05:00+01:00',
    }),
    `<nav><a href="/">Home</a> <a href="/notes">Notes</a></nav>
    <article>
      <h1>The keeper who wrote down forty years of tides</h1>
      <p>Twice a day the keeper went down the ninety steps to the gauge, read it by lamplight, and wrote the height in pencil.</p>
      <h2>What the notebooks show</h2>
      <p>Laid end to end, the readings climb. High water now stands a hand higher on the quay than it did in the first book.</p>
      <blockquote><p>Wind south-west, glass falling. Tide over the third step, which I have not seen before.</p></blockquote>
      <p>The harbour office has had every page copied, and anyone may come and read them on a weekday morning.</p>
    </article>`,
  )

const product = (): PreviewInput =>
  page(
    'https://chandlery.example/shop/brass-tide-clock',
    'en',
    'Brass tide clock – The Chandlery',
    tags({
      'og:title': 'Brass tide clock',
      'og:description': 'One hand, and one turn from high water to high water. Spun brass, 18 cm across.',
      'og:site_name': 'The Chandlery',
      'og:type': 'product',
      ...imageTags('clock', 'A round brass clock', 800, 800),
    }),
    jsonLd({
      '@type': 'Product',
      name: 'Brass tide clock',
      offers: { '@type': 'Offer', price: '89.00', priceCurrency: 'EUR', availability: 'https://schema.org/InStock' },
    }),
  )

const sound = (): PreviewInput => ({
  link: 'https://harbour.example/bell-buoy.wav',
  bytes: bellFile(),
  downloadUrl: `${BASE}assets/bell-buoy.wav`,
})

const place = (): PreviewInput =>
  page(
    'https://www.google.com/maps/place/Lizard+Point',
    'en',
    'Lizard Point',
    tags({
      'og:title': 'Lizard Point',
      'og:description': 'The southernmost point of mainland Britain, with a lighthouse on the cliff.',
      ...imageTags('map', 'A drawn map of a headland'),
    }),
  )

const arabic = (): PreviewInput =>
  page(
    'https://rihla.example/desert-stars',
    'ar',
    'كيف تقرأ النجوم في الصحراء',
    tags({
      'og:title': 'كيف تقرأ النجوم في الصحراء',
      'og:description': 'دليل قصير لمعرفة الاتجاهات ليلًا بلا بوصلة، كما كانت تفعل القوافل منذ مئات السنين.',
      'og:site_name': 'رحلة',
      'article:published_time': '2026-02-02',
      ...imageTags('dunes', 'كثبان تحت سماء الليل'),
    }),
  )

const untidy = (): PreviewInput =>
  page(
    'https://sailing-club.example/news?id=118',
    'en',
    'Home',
    tags({
      'og:title':
        'Everything you need to know about this year’s regatta, from moorings and start times to where to park and...',
      'og:url': '/news?id=118',
      description: '{{ page.summary }}',
    }),
    '<h1>Regatta week</h1><p>Racing starts on Saturday at ten, an hour before high water. Visiting boats may use the east pontoon.</p>',
  )

/** The samples, keyed by the value of the `sample` query parameter. */
export const SAMPLES: Record<string, { label: string; make(): PreviewInput }> = {
  article: { label: 'Article', make: article },
  product: { label: 'Product', make: product },
  sound: { label: 'Sound file', make: sound },
  place: { label: 'App link', make: place },
  arabic: { label: 'Right to left', make: arabic },
  untidy: { label: 'Needs fixing', make: untidy },
}

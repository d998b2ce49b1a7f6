const preview = (values) => ({
  url: 'https://www.lantern.example/notes/tides',
  requestedUrl: 'https://www.lantern.example/notes/tides',
  kind: 'page',
  mime: 'text/html',
  title: 'The keeper who wrote down forty years of tides',
  siteName: 'The Lantern',
  authors: [],
  keywords: [],
  feeds: [],
  warnings: [],
  ...values,
})

const image = (name, width = 1200, height = 630) => ({ url: `https://pictures.example/${name}.svg`, width, height })
const description =
  'Twice a day, in pencil, and never one missed. Those notebooks are now the best record of a rising sea on this coast.'

/** The shapes of preview that a card must display well. Only images on pictures.example are meant to load. */
export const CARDS = {
  article: preview({
    description,
    image: image('lighthouse'),
    icon: image('icon', 32, 32),
    authors: ['Coast Desk'],
    published: '2026-03-14T23:30-08:00',
  }),
  plain: preview({ description }),
  repository: preview({
    url: 'https://code.example/lantern/tides',
    title: 'lantern/tides',
    description: 'Tide tables for any harbour, from forty years of notebooks.',
    siteName: 'Code',
    authors: ['lantern'],
    facts: [
      { name: 'stars', label: 'Stars', value: 4120 },
      { name: 'language', label: 'Language', value: 'TypeScript' },
      { name: 'forks', label: 'Forks', value: 1 },
      { name: 'license', label: 'License', value: 'MIT' },
    ],
  }),
  sensitive: preview({ description, image: image('lighthouse'), sensitive: true }),
  bare: preview({ title: 'Tides', siteName: 'lantern.example' }),
  broken: preview({
    description,
    image: { url: 'https://gone.example/a.png', width: 1200, height: 630 },
    icon: { url: 'https://gone.example/favicon.ico' },
    themeColor: '#0a7d62',
  }),
  long: preview({
    url: `https://${'a-very-long-name.'.repeat(6)}example/`,
    title: `${'Everything about the regatta, from moorings to start times '.repeat(5)}${'W'.repeat(200)}`,
    siteName: 'The Royal and Ancient Sailing Club of the Outer Western Isles and Skerries',
    description,
    authors: ['The Regatta Committee', 'The Harbour Office', 'The Friends of the East Pontoon'],
    published: '2026-07',
    image: image('map'),
  }),
  arabic: preview({
    url: 'https://rihla.example/stars',
    title: 'كيف تقرأ النجوم في الصحراء؟',
    description: 'دليل قصير لمعرفة الاتجاهات ليلًا بلا بوصلة، كما كانت تفعل القوافل منذ مئات السنين.',
    siteName: 'رحلة',
    lang: 'ar',
    published: '2026-02-02',
    image: image('dunes'),
  }),
  japanese: preview({
    url: 'https://todai.example/shio',
    title: '灯台守が四十年間書き続けた潮の記録',
    description:
      '一日に二度、鉛筆で、一度も欠かさずに。そのノートは今、この海岸の海面上昇を知る最良の資料になっている。',
    siteName: '灯台新聞',
    lang: 'ja',
    image: image('lighthouse'),
  }),
  product: preview({
    url: 'https://chandlery.example/clock',
    title: 'Brass tide clock',
    description: 'One hand, and one turn from high water to high water.',
    siteName: 'The Chandlery',
    product: { price: '1299.00', currency: 'EUR', availability: 'InStock' },
    image: image('clock', 800, 800),
  }),
  file: preview({
    url: 'https://lantern.example/tables.pdf',
    kind: 'document',
    title: 'Tide tables for 2027',
    mime: 'application/pdf',
    ext: 'pdf',
    size: 2_400_000,
    pages: 12,
  }),
  archived: preview({
    url: 'https://web.archive.org/web/20090314090500/http://lantern.example/',
    description,
    image: image('lighthouse'),
    archive: {
      originalUrl: 'http://lantern.example/',
      capturedAt: '2009-03-14T09:05:00Z',
      name: 'Internet Archive',
      url: 'https://web.archive.org/',
    },
  }),
  wall: preview({ title: 'Tides', siteName: 'lantern.example', wall: 'login' }),
  video: preview({
    kind: 'video',
    title: 'Low water, in four minutes',
    image: image('dunes'),
    video: { url: 'https://lantern.example/low-water.mp4', duration: 247 },
  }),
}

/** The previews whose cards show a post or code in place of a description. */
export const EXCERPTS = {
  post: preview({
    url: 'https://social.example/@ada/1',
    title: 'Ada Moss (@ada.example)',
    siteName: 'Mastodon',
    authors: ['Ada Moss'],
    published: '2026-03-14',
    facts: [{ name: 'likes', label: 'Likes', value: 3121 }],
    post: {
      author: { name: 'Ada Moss', handle: '@ada.example', avatar: image('ada').url },
      text: 'Low water at six.\n\nBring boots.',
      images: [{ ...image('pier'), alt: 'The pier' }, image('dunes'), image('map')],
      quote: { author: { name: 'Ben', handle: '@ben.example' }, text: 'When is the tide out?', images: [] },
    },
  }),
  snippet: preview({
    url: 'https://code.example/lantern/tides/blob/main/moon.ts#L8-L11',
    title: 'moon.ts, lines 8–11 · lantern/tides',
    snippet: { text: `  if (age < 1) {\n    return '<new>'\n\n  } // ${'A long comment. '.repeat(9)}`, firstLine: 8 },
  }),
}

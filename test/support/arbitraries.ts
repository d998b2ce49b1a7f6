import fc from 'fast-check'
import { jsonLd, meta } from './pages.ts'

/**
 * Returns fast-check settings with a fixed seed. Set PROPERTY_RUNS for a longer run, or PROPERTY_SEED for another one.
 */
export const runs = (usual) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? usual),
})

const oneOf = (list) => fc.constantFrom(...list)

const TRICKY = [
  ...'< > " \' ` & &amp; &lt; &#0; &#xD800; ]]> --> <!-- </script> </style> </title> <b> <img/src=x/onerror=alert(1)> {id} $& \\ = + @ , ; % __proto__'.split(
    ' ',
  ),
  ...[
    '\0',
    '\u001b',
    '\r\n',
    '\t',
    '\u2028',
    '\u202e',
    '\ud800',
    '\uffff',
    ' ',
    ' - ',
    ' | ',
    'é',
    '語',
    '🌊',
    'javascript:alert(1)',
  ],
]

export const trickyText = fc
  .array(fc.oneof(oneOf(TRICKY), fc.string({ maxLength: 6 })), { maxLength: 8 })
  .map((parts) => parts.join(''))

const value = fc.oneof(
  trickyText,
  oneOf([
    'Spring tides',
    'Spring tides - Lantern',
    'Ada Moss',
    'By Bo Reed',
    '2026-03-14',
    '14 März 2026',
    '/a.jpg',
    '//b.example/v.mp4',
    'article',
    'video',
    '1200',
    'Just a moment...',
    'https://[',
    'data:image/png;base64,AA',
  ]),
)
const META =
  'og:title og:description og:image og:image:width og:site_name og:type og:url og:video og:video:type og:audio twitter:player author citation_author keywords theme-color article:published_time product:price:amount refresh'
const KEYS =
  '@type @id @graph @value name headline author publisher datePublished image url contentUrl embedUrl duration offers price mainEntity keywords brand toString __proto__'

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(value, oneOf(['Article', 'Product', 'VideoObject', 'WebSite', null, true, 7])),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.array(fc.tuple(oneOf(KEYS.split(' ')), tie('json')), { maxLength: 5 }).map(Object.fromEntries),
  ),
}))

const ELEMENTS = [
  'title',
  'h1',
  'p',
  'p class=byline',
  'time',
  'a rel=author',
  'div itemscope',
  'b itemprop=name',
  'article',
  'aside',
  'svg',
  'script',
  'noscript',
  'video controls',
]
const ATTRIBUTES = [
  'img src',
  'img srcset',
  'base href',
  'html lang',
  'link rel=icon href',
  'link rel=canonical href',
  'link rel=feed href',
  'source src',
  'meta charset',
]
const COMPLETE_TAGS = [
  ['og:title', 'Spring tides'],
  ['og:description', 'High water'],
  ['og:image', '/a.jpg'],
  ['og:site_name', 'Lantern'],
  ['author', 'Ada Moss'],
  ['article:published_time', '2026-03-14'],
]

const fragment = fc.oneof(
  fc.tuple(oneOf(META.split(' ')), value).map(([name, content]) => meta(name, content)),
  fc
    .tuple(oneOf(ELEMENTS), value, fc.boolean())
    .map(([tag, text, ends]) => `<${tag}>${text}${ends ? `</${tag.split(' ')[0]}>` : ''}`),
  fc.tuple(oneOf(ATTRIBUTES), value).map(([start, text]) => `<${start}="${text}">`),
  fc
    .tuple(oneOf(['Article', 'Product', 'VideoObject']), json)
    .map(([type, rest]) => jsonLd({ '@type': type, ...(typeof rest === 'object' && rest) })),
  json.map(jsonLd),
  oneOf([
    '</head>',
    '<body>',
    '</article>',
    '<meta charset=koi8-r>',
    COMPLETE_TAGS.map((pair) => meta(...pair)).join(''),
  ]),
  value,
)

/** Generates a page of mostly realistic markup with unusual values, in one of three encodings. */
export const pageBytes = fc
  .tuple(fc.array(fragment, { maxLength: 14 }), oneOf(['utf8', 'utf8', 'latin1', 'utf16le']))
  .map(([parts, encoding]) => Buffer.from(`${encoding === 'utf16le' ? '\ufeff' : ''}<html>${parts.join('')}`, encoding))

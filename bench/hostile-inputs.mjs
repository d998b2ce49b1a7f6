// These inputs are designed to be expensive to parse. Each takes a size in bytes and returns a page of about that size.

const fill = (piece, size) => piece.repeat(Math.ceil(size / piece.length))
const numbered = (piece, size) =>
  Array.from({ length: Math.ceil(size / piece(99999).length) }, (_, index) => piece(index)).join('')
const jsonLd = (text) => `<script type="application/ld+json">${text}</script>`
const meta = (name, content) => `<meta name="${name}" content="${content}">`
const HEADING = '<title>Spring tides</title><h1>Spring tides</h1>'

export const PAGES = {
  'nested elements': (size) => fill('<div class=author>', size),
  'unclosed inline tags': (size) => fill('<b>x', size),
  'unclosed links and headings': (size) => fill('<h2><a href=/a>a long enough heading', size),
  'stray end tags': (size) => fill('<x-a>', 2500) + fill('</x-b></h1></span>', size),
  'meta tags': (size) => numbered((index) => meta(`n${index}`, 'x'), size),
  'one meta tag, repeated': (size) =>
    numbered((index) => meta('og:image', `/${index}`) + meta('author', `A B${index}`), size),
  'metadata between elements': (size) => fill(`${meta('og:title', 'a - b')}<p>`, size),
  'a long title': (size) => `<title>${fill('a - ', size)}</title>${meta('og:title', fill('a | ', size))}`,
  'a long attribute, never closed': (size) => `<a href="${fill('>', size)}`,
  attributes: (size) => `<p ${fill('a=b ', size)}>`,
  'a comment, never closed': (size) => `<!--${fill('->', size)}`,
  'escapes in a script': (size) => `<script>${fill('<!--<script>', size)}`,
  'nested JSON-LD': (size) => jsonLd(`${fill('[', size / 2)}${fill(']', size / 2)}`),
  'self-referring JSON-LD': (size) =>
    jsonLd(
      `[${numbered((index) => `{"@id":"${index}","@type":"Article","author":{"@id":"${index}"},"mainEntity":"0"},`, size)}{}]`,
    ),
  'references to one large node': (size) =>
    jsonLd(
      `[{"@id":"a",${numbered((index) => `"k${index}":1,`, size / 2)}"name":"A"},{"@type":"Article","author":[${fill('{"@id":"a"},', size / 2)}"B"]}]`,
    ),
  'broken JSON-LD': (size) => jsonLd(`{"a":"${fill('" //', size)}`),
  'JSON-LD blocks': (size) => fill(jsonLd('{"@type":"Article","headline":"a"}'), size),
  'nested microdata': (size) =>
    fill('<i itemscope itemprop="a b c">', 15_000) + fill('<b itemprop="name x y z">t</b>', size),
  'a thread of names and doubtful dates': (size) =>
    meta('generator', 'phpBB') +
    HEADING +
    fill(
      '<div class=comment><b class=username></b><p class=author>Ada</p><time datetime=02/04/2026>1</time></div>',
      size,
    ),
  bylines: (size) => HEADING + fill('<p class=byline>By <a href=/author/a>Ada Moss</a></p>', size),
  dates: (size) => HEADING + fill('<p><time>1 Foo 2020</time> 2 Bar 2021</p>', size),
  images: (size) => HEADING + fill('<aside><img src=/logo.png></aside><img src=a width=1>', size),
  'a long paragraph': (size) => `${HEADING}<p>${fill('cookies <i>a</i> ', size)}`,
  entities: (size) => meta('description', fill('&amp;amp;&#x', size)),
  'markup in text': (size) => meta('description', `&lt;/b&gt;${fill('&lt;script &lt;!-', size)}`),
  'undeclared legacy bytes': (size) => Buffer.from(fill('<p>\xe9\xe8 \x93', size), 'latin1'),
}

/** Returns a page with the same long text in every place that a value is read from. */
export function everywhere(text) {
  const quoted = text.replaceAll('"', '&quot;')
  const names =
    'og:title og:description og:image og:image:width og:url og:site_name og:type og:video og:locale twitter:player author citation_author keywords theme-color article:published_time product:price:amount product:availability refresh'
  const thing = {
    '@type': 'Product',
    name: text,
    headline: text,
    author: text,
    datePublished: text,
    url: text,
    offers: { price: text },
  }
  return [
    `<html lang="${quoted}"><title>${text}</title>`,
    ...names.split(' ').map((name) => meta(name, quoted)),
    `<link rel="icon alternate canonical" href="${quoted}" sizes="${quoted}" type="${quoted}" title="${quoted}">`,
    jsonLd(JSON.stringify(thing)),
    `<h1>${text.slice(0, 400)}</h1><p class="author date" title="${quoted}">${text.slice(0, 190)}</p><p>${text}</p>`,
    `<img src="${quoted}" srcset="${quoted}" alt="${quoted}" width="${quoted}"><a href="${quoted}">Ada Moss</a>`,
  ].join('')
}

/** Each piece is repeated and followed by a different character, which triggers backtracking in regular expressions. */
export const PIECES = [
  ' ',
  'a',
  'A ',
  '1',
  '1.',
  '1,',
  '-',
  ' - ',
  ',',
  '/',
  '.',
  'a.',
  'a@',
  '(',
  '[',
  '<',
  '<a ',
  '&',
  '%',
  ':',
  'by ',
  'é',
  '語',
  'http://',
  'www.',
  '"',
  '\\',
  '_',
  '*',
  '1x',
]
export const longTexts = (size) => PIECES.map((piece) => [piece, `${fill(piece, size)}!`])

import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { jsonLd, meta, PROSE, previewOf } from '../support/pages.ts'
import { LOCAL, redirect, serve } from '../support/server.ts'

const SITE = 'https://www.lantern.example'
const block = (text) => `<script type="application/ld+json">${text}</script>`

test('a well-tagged page gives every field, as plain JSON without undefined values', async () => {
  const html = `<HTML LANG="en_gb"><base href="/static/"><title>Oilskin coat | Harbour Shop</title>
    <link rel=canonical href="/coat?a=1&amp;copy=2"><link rel="shortcut icon" href=i.png sizes=32x32>
    <link rel=alternate type="application/rss+xml" title="New in" href="//feeds.example/new">
    <link rel=alternate type="application/json" href="/wp-json/"><meta property="og:type" content="product">
    ${meta('og:site_name', 'Harbour Shop')}${meta('Description', 'Keeps out a gale.')}${meta('theme-color', '#0A3')}
    ${meta('og:image', 'coat.jpg')}${meta('og:image:width', '800')}${meta('og:image:height', '600')}${meta('og:image:alt', 'A coat')}
    ${meta('og:image', 'back.jpg')}${meta('keywords', 'coats, C++, C,, Coats')}
    ${jsonLd({ '@type': 'Product', brand: 'Fairwind', offers: [{ price: 129.5, priceCurrency: 'gbp', availability: 'https://schema.org/InStock' }] })}`
  expect(await previewOf(html)).toStrictEqual({
    url: `${SITE}/notes/tides`,
    requestedUrl: `${SITE}/notes/tides`,
    canonical: `${SITE}/coat?a=1&copy=2`,
    kind: 'page',
    type: 'product',
    mime: 'text/html',
    ext: 'html',
    size: html.length,
    charset: 'utf-8',
    title: 'Oilskin coat',
    description: 'Keeps out a gale.',
    siteName: 'Harbour Shop',
    authors: ['Fairwind'],
    lang: 'en-GB',
    keywords: ['coats', 'C++', 'C'],
    themeColor: '#0a3',
    image: { url: `${SITE}/static/coat.jpg`, width: 800, height: 600, alt: 'A coat' },
    icon: { url: `${SITE}/static/i.png`, width: 32, height: 32 },
    feeds: [{ url: 'https://feeds.example/new', title: 'New in', mime: 'application/rss+xml' }],
    product: { price: '129.5', currency: 'GBP', availability: 'InStock' },
    facts: [{ name: 'brand', label: 'Brand', value: 'Fairwind' }],
    warnings: [],
  })
})

test('URLs that are not http(s) and invalid colours are dropped', async () => {
  const result = await previewOf(`<base href="javascript:alert(1)//"><link rel=canonical href="javascript:alert(1)">
    <link rel=icon href="data:image/svg+xml,<svg/>">${meta('og:image', 'file:///etc/passwd')}${meta('theme-color', 'red;x:url(y)')}`)
  expect(result.canonical).toBeUndefined()
  expect(result.icon).toBeUndefined()
  expect(result.image).toBeUndefined()
  expect(result.themeColor).toBeUndefined()
})

describe('JSON-LD', () => {
  const article = '{"@type":"Article","description":"High water"}'
  test.each([
    `[${article}]`,
    `{"@graph":[{"@type":"WebSite","description":"A site"},${article}]}`,
    `//<![CDATA[\n${article}\n//]]>`,
    `/* <![CDATA[ */${article}/* ]]> */`,
    `<!--${article}-->`,
    `${article};`,
    `{"@type":"Person"}${article}`,
    '{"@type":"Article","description":"High\n\twater",}',
    '{"@type":["schema:Article"],"name":"The "big" one\\\'s", // note\n"description":{"@value":"High water"}}',
    article.replaceAll('"', '&quot;'),
    `{"@type":"WebPage","mainEntity":${article}}`,
  ])('%s is read, even after invalid blocks', async (text) => {
    expect(
      (await previewOf(block('{"@type": "Article", "description":') + block('null') + block(text))).description,
    ).toBe('High water')
  })
})

describe('the description', () => {
  test('is truncated to 750 characters or maxDescriptionLength, never inside a grapheme', async () => {
    expect((await previewOf(meta('description', 'ab '.repeat(400)))).description).toBe(`${'ab '.repeat(249)}ab…`)
    expect((await previewOf(meta('description', 'ab👩‍👩‍👧‍👦 and more'), { maxDescriptionLength: 6 })).description).toBe(
      'ab…',
    )
  })

  test('does not repeat the title', async () => {
    const title = '<title>Spring tides - Lantern</title>'
    expect(
      (await previewOf(`${title}${meta('og:description', 'Spring tides')}${meta('description', 'Twice a month.')}`))
        .description,
    ).toBe('Twice a month.')
    expect((await previewOf(title + meta('description', 'Spring tides!'))).description).toBeUndefined()
  })

  test('is the first real paragraph where there are no tags', async () => {
    const filler = 'This sentence is long enough to pass for a paragraph, and yet it is not the one.'
    const html = `<nav><p>${filler}</nav><h1>Tides</h1><p>We use cookies to give you the best experience on this website, as everyone does.
      <figure><figcaption>${filler}</figcaption></figure><p><a href=/x>${filler}</a><script>"${filler}"</script>${PROSE}`
    expect((await previewOf(html)).description).toMatch(/^The keeper wrote down/)
  })
})

describe('the image', () => {
  const decoys = `<header><img src=/banner.jpg width=900 height=300></header><h1>Tides</h1><img src=/t.gif width=1 height=1>
    <img class=avatar src=/ada.jpg><img src=/sprite.png><img src=/statusicon/old.gif><img src=/paybutton.png><img src=/spinner.gif alt=wait><img src="/count?id=1"><aside>${PROSE.repeat(3)}<img src=/ad.jpg></aside>`
  test.each([
    ['<img src=/sea.jpg>', { url: `${SITE}/sea.jpg` }],
    ['<img src="data:image/gif;base64,R0lG" data-src=/sea.jpg alt=Sea>', { url: `${SITE}/sea.jpg`, alt: 'Sea' }],
    [
      '<img src=/s.jpg width=400 height=300 srcset="/w,400.jpg 400w,/w,1200.jpg 1200w, /w,4000.jpg 4000w">',
      { url: `${SITE}/w,1200.jpg`, width: 1200, height: 900 },
    ],
    ['<picture><source srcset="/a.webp, /b.webp 2x"><img alt=Sea></picture>', { url: `${SITE}/b.webp`, alt: 'Sea' }],
  ])('is found in the content: %s', async (tag, image) => {
    expect((await previewOf(decoys + tag + PROSE.repeat(3))).image).toEqual(image)
  })

  test('is made https only when asked', async () => {
    const html = meta('twitter:image:src', 'http://cdn.example/a.jpg')
    expect((await previewOf(html)).image.url).toBe('http://cdn.example/a.jpg')
    expect((await previewOf(html, { httpsImages: true })).image.url).toBe('https://cdn.example/a.jpg')
  })
})

test('the icon is the touch icon if there is one, or else the largest icon', async () => {
  const icons =
    '<link rel=icon href=/16.png sizes=16x16><link rel=ICON href=/192.png sizes="48x48 192x192"><link rel=mask-icon href=/m.svg>'
  expect((await previewOf(icons)).icon.url).toBe(`${SITE}/192.png`)
  expect((await previewOf(`${icons}<link rel=apple-touch-icon href=/touch.png>`)).icon.url).toBe(`${SITE}/touch.png`)
})

test.each([
  [jsonLd({ '@type': 'Article', publisher: { name: 'Harbour Post Ltd' } }), {}, 'Harbour Post'],
  ['<title>Tides - The Lantern</title>', {}, 'The Lantern'],
  ['', {}, 'lantern.example'],
  [meta('author', 'Coast Channel'), { siteNames: { 'coast channel': 'coast.example' } }, 'coast.example'],
])('the site name of %s with %j is %s', async (html, options, siteName) => {
  expect((await previewOf(html, options)).siteName).toBe(siteName)
})

test.each([
  [
    meta('product:price:amount', '1.299,00') +
      meta('product:price:currency', 'EUR') +
      meta('product:availability', 'out of stock'),
    { price: '1299.00', currency: 'EUR', availability: 'OutOfStock' },
  ],
  [
    '<p itemscope itemtype=http://schema.org/Product><b itemprop=offers itemscope><i itemprop=price>£1,299</i></b>',
    { price: '1299', currency: 'GBP' },
  ],
  [
    jsonLd({ '@type': 'Product', offers: { lowPrice: '1.250', priceCurrency: 'KWD' } }),
    { price: '1.250', currency: 'KWD' },
  ],
])('a price is a plain decimal (%#)', async (html, product) => {
  expect((await previewOf(html)).product).toEqual(product)
})

test('the fields option limits which fields are extracted', async () => {
  const result = await previewOf(
    `<title>Tides</title>${meta('description', 'High water')}${meta('author', 'Ada Moss')}${meta('og:image', '/a.jpg')}`,
    { fields: ['image'] },
  )
  expect(result).toMatchObject({ title: 'Tides', image: { url: `${SITE}/a.jpg` }, authors: [] })
  expect(result.description).toBeUndefined()
})

test('sources tells which value won, and why the others lost', async () => {
  const { sources } = await previewOf(`${meta('og:title', 'Home')}<title>Spring tides</title><h1>Spring tides</h1>`, {
    include: ['sources'],
  })
  expect(sources.title).toEqual({
    source: 'title',
    lost: [
      { source: 'og:title', value: 'Home', reason: 'a placeholder' },
      { source: 'heading', value: 'Spring tides', reason: 'agrees' },
      { source: 'url', value: 'Tides', reason: 'outranked' },
    ],
  })
})

test('raw holds all the metadata found, and body holds the decoded page', async () => {
  const html = `<title>Marée | Lantern</title>${meta('citation_author', 'A')}${meta('citation_author', 'B')}${meta('__proto__', 'x')}${meta('robots', 'noindex')}
    ${meta('og:locale:alternate', 'fr')}${meta('og:locale:alternate', 'de')}${meta('og:image', '/1.jpg')}${meta('og:image:width', '10')}${meta('og:image', '/2.jpg')}
    ${meta('twitter:player', '/p')}${meta('twitter:player:stream', '/p.mp4')}${meta('twitter:app:id:iphone', '7')}${jsonLd({ a: 1 })}
    <link rel=amphtml href=/amp><link rel=manifest href=/m.json><link rel=mask-icon href=/m.svg>
    <h1>One</h1><h6>Six <a rel=next href=/n>next</a></h6><img src=/i.gif width=1><p itemscope itemtype=T><b itemprop=n>v</b>`
  const site = await serve({
    '/old': redirect('/', 301),
    '/': (_, response) =>
      response.writeHead(200, { 'content-type': 'text/html; charset=latin1', 'set-cookie': 'a=1' }).end(html, 'latin1'),
  })
  const { raw, body } = await preview(`${site.url}/old`, { ...LOCAL, include: ['raw', 'body'] })
  expect(body).toBe(html)
  expect(raw).toMatchObject({
    title: 'Marée | Lantern',
    meta: { citation_author: ['A', 'B'] },
    openGraph: { 'locale:alternate': ['fr', 'de'], image: [{ url: '/1.jpg', width: '10' }, { url: '/2.jpg' }] },
    twitter: { player: [{ url: '/p', stream: '/p.mp4' }], app: { iphone: { id: '7' } } },
    jsonLd: [{ a: 1 }],
    microdata: [{ '@type': ['T'], n: 'v' }],
    robots: 'noindex',
    amp: `${site.url}/amp`,
    manifest: `${site.url}/m.json`,
    icons: [{ url: `${site.url}/m.svg`, rel: 'mask-icon' }],
    headings: [
      { level: 1, text: 'One' },
      { level: 6, text: 'Six next' },
    ],
    images: [{ url: `${site.url}/i.gif`, width: 1 }],
    links: [{ url: `${site.url}/n`, text: 'next', rel: 'next' }],
    headers: { 'content-type': 'text/html; charset=latin1' },
    redirects: [{ url: `${site.url}/old`, status: 301 }],
  })
  expect(Object.entries(raw.meta)).toContainEqual(['__proto__', 'x'])
  expect(raw.headers).not.toHaveProperty('set-cookie')
})

test.each([
  ['@', 'lantern.example'],
  ['@ Lantern', 'Lantern'],
])('the site name %j gives %j', async (written, siteName) => {
  expect((await previewOf(meta('og:site_name', written))).siteName).toBe(siteName)
})

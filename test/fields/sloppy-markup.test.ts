import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js'
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js'
import { describe, expect, test } from 'vitest'
import { extract, toCard } from '../../src/index.ts'
import { inPieces, meta, PROSE, previewOf } from '../support/pages.ts'

const SITE = 'https://www.lantern.example'

describe('URLs', () => {
  test.each([
    ['http://localhost:3000/a.png?v=2', `${SITE}/a.png?v=2`],
    ['http://192.168.1.20/a.png', `${SITE}/a.png`],
    ['http://[::1]:4000/a.png', `${SITE}/a.png`],
    ['http://web:8080/a.png', `${SITE}/a.png`],
    ['https://cms.internal/a.png', `${SITE}/a.png`],
    ['lantern.example/a.png', 'https://lantern.example/a.png'],
    ['cdn.lantern.example/a.png', 'https://cdn.lantern.example/a.png'],
    ['pictures.example.com/a.png', 'https://pictures.example.com/a.png'],
    ['https:/cdn.example/a.png', 'https://cdn.example/a.png'],
    ['https//cdn.example/a.png', 'https://cdn.example/a.png'],
    ['https://https://cdn.example/a.png', 'https://cdn.example/a.png'],
    ['theme.dark/a.png', `${SITE}/notes/theme.dark/a.png`],
    ['https://10.example.com/a.png', 'https://10.example.com/a.png'],
  ])('the image %s is at %s', async (written, url) => {
    expect((await previewOf(meta('og:image', written))).image.url).toBe(url)
  })

  test('no field of a public page names a private host', async () => {
    const html = `<base href="http://localhost:4000/"><link rel=icon href="http://127.0.0.1/i.png"><img src=a.jpg>
      <link rel=alternate type=application/rss+xml href="http://10.0.0.5/feed">${meta('og:url', 'http://0.0.0.0/a')}
      ${meta('og:video', 'http://localhost/a.mp4')}${meta('twitter:player', 'https://localhost/embed')}`
    const result = await previewOf(html)
    expect(JSON.stringify(result)).not.toMatch(/localhost|\d\.0\.0\.\d/)
    expect(result.image.url).toBe(`${SITE}/a.jpg`)
    expect(result.feeds[0].url).toBe(`${SITE}/feed`)
  })

  test('a private page or an override may name a private host', async () => {
    const image = 'http://localhost:4000/a.png'
    expect((await previewOf(meta('og:image', image), { url: 'http://10.0.0.5/' })).image.url).toBe(image)
    expect((await previewOf('<p>', { overrides: { image } })).image.url).toBe(image)
  })

  test.each([
    [meta('og:image', '/a.svg') + meta('og:image', '/a.png'), 'a.png'],
    [meta('og:image', '/a') + meta('og:image:type', 'image/svg+xml') + meta('twitter:image', '/b.jpg'), 'b.jpg'],
    [`${meta('og:image', '/a.svg')}<img src=/c.jpg>`, 'a.svg'],
  ])('an SVG ranks last among the declared images: %s', async (html, name) => {
    expect((await previewOf(html)).image.url).toBe(`${SITE}/${name}`)
  })

  test.each([
    ['/tides/guide/moon.html', '/tides/', false],
    ['/tides/en/latest/moon.html', '/tides/en/latest/index.html', false],
    ['/notes/moon', 'http://lantern.example/index.html', false],
    ['/notes/moon', '/en/', false],
    ['/notes/moon', 'https://theme.example/', false],
    ['/tides/', 'https://tides.example/', true],
    ['/tides/index.html', '/tides/', true],
    ['/tides/amp', '/tides', true],
    ['/tides/page/2', '/tides/', true],
    ['/questions/8812/why-two-tides', '/questions/8812', true],
    ['/brass-storm-lamp/blue', '/brass-storm-lamp', true],
  ])('at %s, the canonical %s is kept: %s', async (path, href, isKept) => {
    const { canonical } = await previewOf(`<link rel=canonical href="${href}">`, { url: SITE + path })
    expect(canonical).toBe(isKept ? new URL(href, SITE).href : undefined)
  })
})

describe('text', () => {
  test.each([
    ['property="og:title" content="The "still" hour"', 'The "still" hour'],
    ['content=""Still" hours, again" property="og:title" /', '"Still" hours, again'],
    ["property='og:title' content='The keeper's log' data-x='1'", "The keeper's log"],
    ['property="og:title" content="A 5" nail"', 'A 5" nail'],
    ['property="og:title" content="She said "go""', 'She said "go"'],
    ['content="Slack water" hidden property="og:title"', 'Slack water'],
    ['content="Slack water"property="og:title" data-x', 'Slack water'],
    ['property="og:title" content="Slack water""', 'Slack water'],
  ])('<meta %s> gives %s', async (attributes, title) => {
    expect((await previewOf(`<meta ${attributes}>`)).title).toBe(title)
  })

  test.each([
    ['See [the **new** table](/t) and [its notes](https://a.example/n_(1)).', 'See the new table and its notes.'],
    ['## Tides ![](https://a.example/a.png) are _very_ `high`', 'Tides are very high'],
    ['Cut off at [a link](https://a.exam', 'Cut off at a link'],
    ['Call __init__ with 2 * 3 * 4, a[0](x), *args and **kwargs: #1 in C#', undefined],
  ])('the description %s reads %s', async (written, text = written) => {
    expect((await previewOf(meta('description', written))).description).toBe(text)
  })

  test.each([
    [meta('og:title', 'Lantern — Know your water'), 'Pricing'],
    [meta('og:title', 'Know your water') + meta('og:url', SITE), 'Pricing'],
    [meta('og:title', 'Know your water'), 'Know your water'],
    [meta('og:title', 'Lantern: pricing for clubs'), 'pricing for clubs'],
  ])('on a page with its own title and heading, %s gives the title %s', async (tags, title) => {
    expect((await previewOf(`<title>Pricing | Lantern</title>${tags}<h1>Pay as you sail</h1>`)).title).toBe(title)
  })

  test.each([
    'You are using an old version of Internet Explorer, and some of this site may look wrong to you.',
    'Ihr Browser ist veraltet. Bitte laden Sie einen neuen herunter, um alles sehen zu können.',
    'Nous utilisons des cookies pour mesurer notre audience et pour retenir vos préférences de lecture.',
    'Ta strona używa plików cookies. Korzystając z niej, zgadzasz się na ich zapisywanie w urządzeniu.',
    'Для работы сайта, пожалуйста, включите JavaScript в настройках и обновите эту страницу.',
    '当サイトでは利便性向上のためクッキーを使用しています。同意のうえご利用ください。',
  ])('a notice is not used as the description: %s', async (notice) => {
    expect((await previewOf(`<title>Tides</title><p>${notice}</p>${PROSE}`)).description).toMatch(/^The keeper/)
  })

  test.each([
    ['Oat cookies', 'We use brown butter in these cookies, and you will not want them any other way again.'],
    ['Leaving Internet Explorer', 'Internet Explorer is no longer supported, so we moved our harbour office off it.'],
  ])('text that resembles a notice is the description of the article "%s"', async (title, lead) => {
    expect((await previewOf(`<title>${title}</title><p>${lead}</p>${PROSE}`)).description).toBe(lead)
  })

  test.each([
    ['en', 'de_DE', '', 'de-DE'],
    ['fr', 'en', '<link rel=alternate type="application/activity+json" href=/1>', 'en'],
    ['de', 'en_US', '', 'de'],
    ['en-GB', 'en_US', '', 'en-GB'],
  ])('lang %s with og:locale %s %s is %s', async (stated, locale, more, lang) => {
    expect((await previewOf(`<html lang=${stated}>${meta('og:locale', locale)}${more}`)).lang).toBe(lang)
  })

  test.each([
    ['utf-8', '', 'Marées à Brest'],
    ['shift_jis', '<meta charset=Shift_JIS>', '潮の満ち引き'],
    ['windows-1251', '<meta charset=windows-1251>', 'Прилив'],
    ['windows-1251', '', 'Приливы и отливы в Белом море сегодня'],
    ['iso-8859-2', '<html lang=cs><meta charset=iso-8859-2>', 'Příliv'],
    ['iso-8859-2', '<meta charset=iso-8859-2>', 'Przypływ'],
    ['windows-1252', '<meta charset=utf-8>', 'Previsão: ações à beira-mar'],
    ['windows-1252', '<meta charset=koi8-r>', 'Marées à Brest'],
  ])('under a Latin-1 header, %s after "%s" reads %s', async (charset, head, title) => {
    const html = `${head}<title>${title}</title>${PROSE.repeat(80)}`
    const encoder = charset === 'shift_jis' ? createMultibyteEncoder : createSinglebyteEncoder
    const bytes = charset === 'utf-8' ? Buffer.from(html) : encoder(charset)(html)
    for (const body of [bytes, inPieces(bytes, 700)])
      expect(await extract({ url: SITE, body, contentType: 'text/html; charset=ISO-8859-1' })).toMatchObject({
        title,
        charset,
      })
  })
})

describe('a Response without a URL', () => {
  const TAGS = `<title>Marées</title><link rel=icon href=/i.png>${meta('og:image', '/a.png')}`

  test('leaves out relative URLs', async () => {
    const result = await extract(new Response(TAGS + meta('twitter:image', '//cdn.example/b.png')))
    expect(result).toMatchObject({ url: 'about:blank', title: 'Marées', image: { url: 'https://cdn.example/b.png' } })
    expect(result.icon).toBeUndefined()
    expect(toCard(result)).toContain('Marées')
  })

  test('resolves relative URLs against the canonical URL', async () => {
    expect(await extract(new Response(`${TAGS}<link rel=canonical href="${SITE}/notes">`))).toMatchObject({
      siteName: 'lantern.example',
      image: { url: `${SITE}/a.png` },
    })
  })

  test.each(['<span>Tides</span>', ''])('has a title and a site name for %j', async (body) => {
    expect(await extract(new Response(body))).toMatchObject({ title: 'Untitled', siteName: 'Unknown site' })
  })
})

import { load } from 'cheerio'
import { describe, expect, test } from 'vitest'
import { cardStyles, toCard } from '../../src/index.ts'
import { CARDS } from '../support/cards.ts'
import { meta, previewOf } from '../support/pages.ts'
import { serve } from '../support/server.ts'
import { service } from '../support/service.ts'

const HOSTILE = `"'><img src=x onerror=alert(1)></style><script>alert(1)</script>$&{{x}}`

function cardOf(values, options?) {
  const $ = load(toCard({ ...CARDS.plain, ...values }, options))
  return Object.assign((name) => $(`.descry-${name}`), { $ })
}

describe('toCard', () => {
  test('shows a page as one element, with a link and no script', async () => {
    const html = `<title>Ebb</title>${meta('description', 'The water leaves the bay.')}${meta('og:image', '/a.png')}`
    const $ = load(toCard(await previewOf(html)))
    expect($('body').children()).toHaveLength(1)
    expect($('a').text()).toBe('Ebb')
    expect($('a').attr('href')).toBe('https://www.lantern.example/notes/tides')
    expect($('.descry-description').text()).toBe('The water leaves the bay.')
    expect($('img').attr()).toMatchObject({ src: 'https://www.lantern.example/a.png', referrerpolicy: 'no-referrer' })
    expect($('script, link')).toHaveLength(0)
  })

  test.each([
    ['article', '', 'Coast Desk · 14 Mar 2026'],
    ['product', '€1,299.00', 'In stock'],
    ['file', 'PDF', '12 pages · 2.4 MB'],
    ['archived', 'Archived 14 Mar 2009', 'Internet Archive'],
  ])('gives the facts of the %s', (name, badge, facts) => {
    const card = cardOf(CARDS[name])
    expect(card('badge').text()).toEqual(badge)
    expect(card('fact').text()).toEqual(facts)
  })

  test.each([
    [{ price: '1200', currency: 'JPY' }, '¥1,200'],
    [{ price: '0.005', currency: 'USD' }, '$0.005'],
    [{ price: '12.50' }, '12.50'],
    [{ price: '3', currency: 'shells' }, '3 shells'],
    [{ currency: 'EUR' }, ''],
  ])('writes the price %o', (product, text) => expect(cardOf({ product })('badge').text()).toBe(text))

  test.each([
    [7, '0:07'],
    [247, '4:07'],
    [600, '10:00'],
    [3723, '1:02:03'],
  ])('writes a length of %i s', (duration, text) => {
    expect(cardOf({ kind: 'video', video: { duration } })('duration').text()).toBe(text)
  })

  test('names the real host, whatever the page calls itself', () => {
    expect(cardOf({ siteName: 'bank.example' })('host').text()).toBe('lantern.example')
    expect(cardOf({ url: 'https://xn--mnchen-3ya.example/' })('host').text()).toBe('münchen.example')
  })

  test('an archived page names the original site and links to the capture', () => {
    const card = cardOf(CARDS.archived)
    expect(card('host').text()).toBe('lantern.example')
    expect(card('title').attr('href')).toEqual(CARDS.archived.url)
  })

  test('explains a wall, unless an oEmbed provider supplied the preview', () => {
    expect(cardOf({ wall: 'login', description: undefined })('description').text()).toBe('Sign in to see this page.')
    expect(cardOf({ wall: 'bot', description: undefined, oembed: { type: 'link' } })('description')).toHaveLength(0)
  })

  test('is large for a wide image or when asked, but never with no image', () => {
    const isLarge = (name, layout?) => cardOf(CARDS[name], { layout })('large').length === 1
    expect(isLarge('article')).toBe(true)
    expect(isLarge('product')).toBe(false)
    expect(isLarge('product', 'large')).toBe(true)
    expect(isLarge('article', 'compact')).toBe(false)
    expect(isLarge('plain', 'large')).toBe(false)
  })

  test('keeps text as text in every field of a hand-made preview', () => {
    const texts = { title: HOSTILE, description: HOSTILE, siteName: HOSTILE, authors: [HOSTILE], lang: HOSTILE }
    const urls = {
      url: `https://a.example/${HOSTILE}`,
      image: { url: `data:image/png,${HOSTILE}` },
      icon: { url: HOSTILE },
    }
    for (const more of [
      { product: { price: HOSTILE, currency: HOSTILE, availability: HOSTILE } },
      { archive: { name: HOSTILE, capturedAt: HOSTILE, originalUrl: HOSTILE, originalIcon: HOSTILE } },
      { kind: 'file', mime: HOSTILE, ext: '<b>', size: HOSTILE, pages: HOSTILE, wall: 'constructor' },
    ]) {
      const card = cardOf({ ...texts, ...urls, themeColor: 'red;position:fixed', ...more })
      const elements = card.$('body *').toArray()
      expect(new Set(elements.map(({ name }) => name))).toEqual(new Set(['div', 'style', 'img', 'bdi', 'a']))
      expect(elements.flatMap(({ attribs }) => Object.keys(attribs)).filter((name) => name.startsWith('on'))).toEqual(
        [],
      )
      expect(card('title').text()).toBe(HOSTILE)
      expect(card('card').attr('style')).not.toContain('fixed')
    }
  })

  test('drops an address that is not for the web, and a password', () => {
    const card = cardOf({
      url: 'javascript:alert(1)',
      image: { url: 'file:///etc/a.png' },
      icon: { url: 'data:text/html,a' },
    })
    expect(card.$('[href], [src]')).toHaveLength(0)
    expect(cardOf({ url: 'https://me:secret@a.example/' })('title').attr('href')).toBe('https://a.example/')
  })

  test.each(['/assets/x.png', '../x.png', 'x.png', '//cdn.example/x.png'])('keeps the relative image %s', (url) => {
    expect(cardOf({ image: { url } })('media img').attr('src')).toBe(url)
  })

  test('leaves out its styles if asked, and cardStyles has all of them', () => {
    for (const options of [{}, { maxHeight: 60 }]) {
      expect(cardOf({}, { ...options, styles: false }).$('style')).toHaveLength(0)
      expect(cardStyles).toContain(cardOf({}, options).$('style').text())
    }
  })

  test('takes a preview with fields missing, of the wrong type or a megabyte long', () => {
    expect(toCard({ title: 'Ebb' })).toContain('>Ebb</a>')
    expect(toCard({ title: 'Ebb', authors: 7, image: null, description: {}, product: 'x', size: -1 })).toContain(
      '>Ebb</a>',
    )
    expect(toCard({ ...CARDS.plain, title: 'é'.repeat(1e6) }).length).toBeLessThan(8000)
  })

  test.each([
    [undefined, {}, /takes a preview/],
    [Promise.resolve(), {}, /await preview/],
    [CARDS.plain, { theme: 'night' }, /"light", "dark" or "auto"/],
    [CARDS.plain, { layout: 'big' }, /"compact" or "large"/],
    [CARDS.plain, { maxWidth: '9;color:red' }, /"maxWidth" must be a whole number/],
    [CARDS.plain, { colour: 1 }, /no option "colour"/],
  ])('names what is wrong with its arguments (%#)', (preview, options, message) => {
    expect(() => toCard(preview, options)).toThrow(message)
  })
})

describe('GET /v1/card', () => {
  const PAGE = `<title>Ebb &amp; flow</title>${meta('og:image', 'https://pictures.example/a.png')}`

  test('gives a cached document that can run no script', async () => {
    const [site, descry] = [await serve({ '/': PAGE }), await service()]
    const reply = await descry.get('/v1/card', { url: site.url, theme: 'dark', layout: 'large', maxWidth: 400 })
    const $ = load(await reply.text())
    expect($('.descry-dark.descry-large a').text()).toBe('Ebb & flow')
    expect($('.descry-card').attr('style')).toContain('width:400px')
    expect(reply.headers.get('content-security-policy')).toMatch(/^default-src 'none'; style-src/)
    const proxied = await descry.get('/v1/card', { url: site.url, maxWidth: 400, proxyImages: true })
    expect(proxied.headers.get('x-cache-status')).toBe('HIT')
    expect(load(await proxied.text())('img').attr('src')).toContain(`${descry.url}/v1/image?`)
  })

  test('refuses a bad theme, and gives a frame the bare link for a site that is down', async () => {
    const [site, descry] = [await serve({}), await service()]
    expect(await (await descry.get('/v1/card', { url: site.url, theme: 'x' })).json()).toMatchObject({ status: 400 })
    expect(await (await descry.get('/v1/card', { url: site.url })).json()).toMatchObject({ code: 'http_status' })
    const framed = await descry.get('/v1/card', { url: site.url }, { headers: { accept: 'text/html' } })
    expect(framed.status).toBe(404)
    expect(load(await framed.text())('a').attr('href')).toEqual(`${site.url}/`)
  })

  test.each([{ url: 'not a <b>link' }, { url: 'javascript:alert(1)' }, {}])(
    'shows a browser a card for %j',
    async (query) => {
      const descry = await service()
      const framed = await descry.get('/v1/card', query, { headers: { accept: 'text/html' } })
      expect(framed.status).toBe(400)
      const $ = load(await framed.text())
      expect($('.descry-title').text()).toBe('This is not a valid link')
      expect($('[href], b').length).toBe(0)
      expect(await descry.json('/v1/card', query)).toHaveProperty('code', 'invalid_url')
    },
  )
})

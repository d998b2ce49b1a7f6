import mql from '@microlink/mql'
import { expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { film } from '../../support/imaging.ts'
import { ARTICLE, FILM, HOME, ICON, LANTERN, PIER, POST } from '../../support/lantern.ts'
import { meta } from '../../support/pages.ts'
import { served, status } from '../../support/providers.ts'
import { IN_CHROMIUM } from '../../support/render.ts'
import { serviceOn } from '../../support/service.ts'

async function microlink(settings, replies) {
  const { url, calls } = await serviceOn({ ...LANTERN, ...replies }, settings)
  const ask = (link, options, headers) =>
    mql(link, { endpoint: `${url}/compat/microlink`, ...options }, { retry: 0, headers })
  return { ask, calls, data: async (...request) => (await ask(...request)).data }
}

test('the real client gets the usual fields, with its files measured', async () => {
  const { status, data } = await (await microlink()).ask(ARTICLE)
  expect(status).toBe('success')
  expect(data).toEqual({
    title: 'Spring tides',
    description: 'When the sea runs highest.',
    author: 'Ada Moss',
    publisher: 'Lantern',
    date: '2026-03-14T08:00:00.000Z',
    lang: 'en',
    url: ARTICLE,
    image: {
      url: `${HOME}/pier.png`,
      type: 'png',
      size: PIER.length,
      size_pretty: `${Number((PIER.length / 1000).toPrecision(3))} kB`,
      width: 1200,
      height: 600,
    },
    logo: {
      url: `${HOME}/icon.png`,
      type: 'png',
      size: ICON.length,
      size_pretty: `${ICON.length} B`,
      width: 64,
      height: 64,
    },
  })
})

test('meta, filter and ping choose what is given and fetched; what is not found is null', async () => {
  const { data, calls } = await microlink()
  expect(await data(ARTICLE, { meta: false })).toEqual({})
  expect(await data(ARTICLE, { meta: { title: true, lang: true } })).toEqual({ title: 'Spring tides', lang: 'en' })
  expect(Object.keys(await data(ARTICLE, { meta: { image: false, logo: false } }))).toHaveLength(7)
  expect((await data(ARTICLE, { ping: false })).image).toEqual({ url: `${HOME}/pier.png`, type: 'png' })
  expect(calls.map(({ url }) => url)).toEqual([ARTICLE])
  expect(await data(ARTICLE, { filter: 'title,image.width', ping: { audio: false } })).toEqual({
    title: 'Spring tides',
    image: { width: 1200 },
  })
  expect(await data(FILM)).toMatchObject({ author: null, date: null, image: null })
})

test('rules arrive flattened: with fallbacks, lists, nesting and types', async () => {
  const { data } = await microlink()
  const rules = {
    height: [{ selector: '.absent' }, { selector: 'b', type: 'number' }],
    links: {
      selectorAll: 'li',
      attr: { name: { selector: 'a', attr: 'text' }, to: { selector: 'a', attr: 'href', type: 'url' } },
    },
    cover: { selector: 'link', attr: 'href', type: 'image' },
    absent: { selector: 'table' },
  }
  expect(await data(ARTICLE, { meta: false, data: rules })).toEqual({
    height: 4.5,
    links: [
      { name: 'Ebb', to: `${HOME}/ebb` },
      { name: 'Flood', to: `${HOME}/flood` },
    ],
    cover: expect.objectContaining({ url: `${HOME}/icon.png`, type: 'png' }),
    absent: null,
  })
  expect((await data(ARTICLE, { data: { title: { selector: 'a', attr: 'text' } } })).title).toBe('Ebb')
})

test('video, audio and iframe are added when asked for', async () => {
  const { data } = await microlink()
  expect(await data(FILM, { meta: false, ping: false, video: true, audio: true, iframe: { maxWidth: 400 } })).toEqual({
    video: expect.objectContaining({ url: `${HOME}/bore.mp4`, type: 'mp4' }),
    audio: { url: `${HOME}/bore.mp3`, type: 'mp3' },
    iframe: { html: expect.stringMatching(/^<iframe .*width="400"/), scripts: [] },
  })
  const src = 'https://platform.twitter.com/widgets.js'
  expect((await data(POST, { iframe: true })).iframe).toEqual({
    html: expect.stringMatching(/High water.*<script async src="https:..platform.twitter.com.widgets.js">/s),
    scripts: [{ src, async: true, charset: 'utf-8' }],
  })
  expect(await data(ARTICLE, { meta: false, video: true, iframe: true })).toEqual({ video: null, iframe: null })
})

test('ttl, staleTtl and force control the cache, and features set to false are accepted', async () => {
  const { ask, calls } = await microlink()
  const cacheOf = async (options) => {
    const { headers } = (await ask(ARTICLE, { meta: false, ...options })).response
    return `${headers.get('x-cache-status')} ${headers.get('x-cache-ttl')}`
  }
  expect(await cacheOf({ ttl: '2days' })).toBe('MISS 172800000')
  expect(await cacheOf({ ttl: '90secs', staleTtl: false, prerender: 'auto', screenshot: false, timeout: '5s' })).toBe(
    'HIT 90000',
  )
  expect(await cacheOf({ force: true, prerender: false })).toBe('BYPASS 86400000')
  expect(await cacheOf({ staleTtl: 0 })).toBe('HIT 86400000')
  await expect.poll(() => calls.length).toBe(3)
})

test('headers reach the site from the query or from x-api-header-*, which makes the response no-store', async () => {
  const { ask, calls } = await microlink()
  const { response } = await ask(
    ARTICLE,
    { meta: false, headers: { 'accept-language': 'cy' } },
    { 'x-api-header-cookie': 'a=1' },
  )
  expect(calls).toMatchObject([{ headers: { 'accept-language': 'cy', cookie: 'a=1' } }])
  expect(response.headers.get('cache-control')).toBe('no-store')
  expect(
    (await ask(ARTICLE, { meta: false, headers: { 'accept-language': 'cy' } })).response.headers.get('x-cache-status'),
  ).toBe('MISS')
})

test('ttl lengthens the life of a link that is already cached', async () => {
  const { ask } = await microlink()
  await ask(ARTICLE)
  const { headers } = (await ask(ARTICLE, { ttl: 'max' })).response
  expect(headers.get('x-cache-status')).toBe('HIT')
  expect(Number(headers.get('x-cache-ttl'))).toBe(31 * 86_400_000)
})

test('palette gives the colours, and two that can be read on the first', async () => {
  const { image, logo } = await (await microlink()).data(ARTICLE, { palette: true })
  const colors = { palette: ['#008080'], background_color: '#008080', color: '#FFFFFF', alternative_color: '#FFFFFF' }
  expect([image, logo]).toMatchObject([colors, colors])
})

test('meta.logo.square skips a wide logo', async () => {
  const page = '<title>Tides</title><link rel=apple-touch-icon href=/pier.png><link rel=icon href=/icon.png>'
  const { data } = await microlink({}, { [ARTICLE]: page })
  expect((await data(ARTICLE)).logo.width).toBe(1200)
  expect(await data(ARTICLE, { meta: { logo: { square: true } } })).toMatchObject({
    title: 'Tides',
    logo: { width: 64 },
  })
})

test('iframe gives the player of a file, and of a page that names only a file', async () => {
  const replies = {
    [`${HOME}/bore.mp4`]: served(film('late.mp4'), { 'content-type': 'video/mp4' }),
    [`${HOME}/song`]: `<title>Song</title>${meta('og:audio', '/song.mp3')}`,
  }
  const { data } = await microlink({}, replies)
  expect((await data(`${HOME}/bore.mp4`, { iframe: true })).iframe.html).toMatch(/^<video /)
  expect((await data(`${HOME}/song`, { iframe: true, ping: false })).iframe.html).toMatch(/^<audio /)
})

test('embed gives one field as the whole reply: text as text, and a picture as its bytes', async () => {
  const { url } = await serviceOn(LANTERN)
  const embedded = (embed) => mql.buffer(ARTICLE, { endpoint: `${url}/compat/microlink`, embed }, { retry: 0 })
  const [title, image] = [await embedded('title'), await embedded('image.url')]
  expect(title.headers.get('content-type')).toBe('text/plain; charset=utf-8')
  expect(String(Buffer.from(title.body))).toBe('Spring tides')
  expect(image.headers.get('content-type')).toBe('image/png')
  expect(PIER.equals(Buffer.from(image.body))).toBe(true)
  expect((await fetch(`${url}/compat/microlink?url=${ARTICLE}&embed=constructor`)).status).toBe(404)
})

test('screenshot and pdf are files at signed addresses', IN_CHROMIUM, async () => {
  const { data } = await microlink({ allowRender: true, timeout: 60_000 })
  const { screenshot, pdf, image } = await data(ARTICLE, { screenshot: true, pdf: { format: 'A4' } })
  expect(screenshot).toMatchObject({ type: 'jpg', width: 1200, height: 630 })
  expect(pdf).toMatchObject({ type: 'pdf' })
  expect(image.url).toBe(`${HOME}/pier.png`)
  const printed = await extract(await fetch(pdf.url), { include: ['content'] })
  expect(printed).toMatchObject({
    mime: 'application/pdf',
    size: pdf.size,
    content: { text: expect.stringContaining('Flood') },
  })
  const embedded = await fetch(
    screenshot.url.replace(/v1\/capture.*/, `compat/microlink?url=${ARTICLE}&embed=screenshot.url`),
  )
  expect((await embedded.arrayBuffer()).byteLength).toBe(screenshot.size)
})

test.each([
  [ARTICLE, { screenshot: true }, 400, 'EINVALQUERY', /"screenshot".*--allow-render/],
  [ARTICLE, { pdf: { format: 'Letter' } }, 400, 'EINVALQUERY', /"pdf.format"/],
  [ARTICLE, { cacheKey: 'a' }, 400, 'EINVALQUERY', /does not support Microlink's "cacheKey"/],
  [ARTICLE, { data: { a: { evaluate: 'document.title' } } }, 400, 'EINVALQUERY', /evaluate/],
  [ARTICLE, { ttl: '32d' }, 400, 'EINVALTTL', /31 days/],
  [ARTICLE, { ttl: '1h', staleTtl: '2h' }, 400, 'EINVALSTTL', /above ttl/],
  [`${HOME}/${'a'.repeat(17_000)}`, {}, 400, 'EINVALURL', /characters/],
  [`${HOME}/private`, {}, 403, 'EFORBIDDENURL', /block/i],
  [`${HOME}/gone`, {}, 404, 'EFATAL', /404/],
  [`${HOME}/loop`, {}, 502, 'EMAXREDIRECTS', /redirect/i],
  [`${HOME}/slow`, { timeout: 50 }, 504, 'ETIMEOUT', /50 ms/],
])('a failure is a MicrolinkError: %#', async (link, options, statusCode, code, description) => {
  const replies = {
    [`${HOME}/loop`]: status(302, { location: '/loop' }),
    [`${HOME}/slow`]: () => new Promise(() => {}),
  }
  const { ask } = await microlink({ blockUrls: [`${HOME}/private`] }, replies)
  const error = await ask(link, options).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(mql.MicrolinkError)
  expect(error).toMatchObject({
    statusCode,
    code,
    status: statusCode < 500 ? 'fail' : 'error',
    description: expect.stringMatching(description),
  })
})

test("the client's apiKey is checked, with Microlink's codes for a wrong one and for the limit", async () => {
  const { ask } = await microlink({ apiKeys: ['ebb:1'] })
  await expect(ask(ARTICLE, { apiKey: 'flood' })).rejects.toMatchObject({ code: 'EAUTH', statusCode: 401 })
  expect((await ask(ARTICLE, { apiKey: 'ebb' })).status).toBe('success')
  await expect(ask(ARTICLE, { apiKey: 'ebb' })).rejects.toMatchObject({ code: 'ERATE', statusCode: 429 })
})

import mql from '@microlink/mql'
import { expect, test } from 'vitest'
import { ARTICLE, FILM, HOME, ICON, LANTERN, PIER, POST } from '../../support/lantern.ts'
import { status } from '../../support/providers.ts'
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

test('ttl, staleTtl and force steer the cache, and features that are turned off are no fault', async () => {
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

test('headers reach the site from the query or from x-api-header-*, which no cache outside may keep', async () => {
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

test.each([
  [ARTICLE, { screenshot: true }, 400, 'EINVALQUERY', /does not have Microlink's "screenshot"/],
  [ARTICLE, { pdf: { format: 'A4' } }, 400, 'EINVALQUERY', /"pdf"/],
  [ARTICLE, { cacheKey: 'a' }, 400, 'EINVALQUERY', /does not have Microlink's "cacheKey"/],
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

test("the client's apiKey is a key, with Microlink's codes for a wrong one and for the limit", async () => {
  const { ask } = await microlink({ apiKeys: ['ebb:1'] })
  await expect(ask(ARTICLE, { apiKey: 'flood' })).rejects.toMatchObject({ code: 'EAUTH', statusCode: 401 })
  expect((await ask(ARTICLE, { apiKey: 'ebb' })).status).toBe('success')
  await expect(ask(ARTICLE, { apiKey: 'ebb' })).rejects.toMatchObject({ code: 'ERATE', statusCode: 429 })
})

import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { createPreviewer } from '../../src/index.ts'
import { HOUR, MINUTE } from '../../src/model/options/cache.ts'
import { previewer } from '../support/cache.ts'
import { redirect, serve } from '../support/server.ts'
import { changingSite, passTime } from '../support/service.ts'

describe('lifetimes', () => {
  test.each([
    [undefined, 24 * HOUR],
    [120_000, 2 * MINUTE],
    ['90s', 90_000],
    ['1h', HOUR],
    ['7d', 7 * 24 * HOUR],
    ['2 hours', 2 * HOUR],
    ['min', MINUTE],
    ['max', 31 * 24 * HOUR],
  ])('a ttl of %s lasts %i ms', async (ttl, milliseconds) => {
    const site = await changingSite()
    const { title } = previewer({ ttl })
    await title(site.url)
    passTime(milliseconds - 10_000)
    expect(await title(site.url)).toBe('Visit 1')
    passTime(10_001)
    expect(await title(site.url)).toBe('Visit 2')
  })

  test.each([
    { ttl: 59_999 },
    { ttl: '32d' },
    { ttl: 'soon' },
    { ttl: '' },
    { ttl: '1h', staleTtl: '2h' },
    { staleTtl: -1 },
    { cache: 'x' },
    { cache: {} },
  ])('%o is refused', (options) => {
    const name = Object.keys(options).at(-1)
    expect(() => createPreviewer(options)).toThrow(
      expect.objectContaining({ code: 'invalid_option', message: expect.stringContaining(`"${name}"`) }),
    )
  })

  test("one caller's short ttl does not shorten the entry's life for another", async () => {
    const site = await changingSite()
    const { title } = previewer()
    await title(site.url, { ttl: 'min' })
    passTime(2 * MINUTE)
    expect([await title(site.url), await title(site.url, { ttl: 'min' })]).toEqual(['Visit 1', 'Visit 2'])
  })

  test('past staleTtl the copy is served at once, and refreshed in the background', async () => {
    const site = await changingSite()
    const { title } = previewer({ staleTtl: '1h' })
    await title(site.url)
    await title(site.url)
    passTime(HOUR)
    const release = site.hold()
    expect([await title(site.url), await title(site.url)]).toEqual(['Visit 1', 'Visit 1'])
    release()
    await expect.poll(() => title(site.url)).toBe('Visit 2')
    expect(site.requests).toHaveLength(2)
  })

  test('a staleTtl of 0 refreshes on every request, but waits a minute after a failure', async () => {
    const site = await changingSite()
    const { title } = previewer({ staleTtl: 0 })
    await title(site.url)
    await expect.poll(() => title(site.url)).toBe('Visit 4')
    await sleep(100)
    site.reply = (response) => response.writeHead(500).end()
    const [good, count] = [await title(site.url), site.requests.length]
    for (let tries = 0; tries < 5; tries++) expect(await sleep(30).then(() => title(site.url))).toBe(good)
    expect(site.requests.length).toBeLessThanOrEqual(count + 1)
  })

  test('force replaces the entry; cache: false keeps none', async () => {
    const site = await changingSite({ etag: '"same"' })
    const { title } = previewer()
    expect([await title(site.url), await title(site.url, { force: true }), await title(site.url)]).toEqual([
      'Visit 1',
      'Visit 2',
      'Visit 2',
    ])
    const uncached = previewer({ cache: false })
    expect([await uncached.title(site.url), await uncached.title(site.url)]).toEqual(['Visit 3', 'Visit 4'])
  })
})

describe('refreshes', () => {
  test.each([
    ['etag', '"v1"', 'if-none-match'],
    ['last-modified', 'Sun, 04 Mar 2012 05:06:07 GMT', 'if-modified-since'],
  ])('are conditional on %s, and a 304 renews the entry', async (name, value, sent) => {
    const site = await changingSite({ [name]: value })
    const { title } = previewer({ ttl: '1h' })
    await title(site.url)
    site.reply = (response) => response.writeHead(304).end()
    passTime(HOUR)
    expect(await title(site.url)).toBe('Visit 1')
    passTime(HOUR / 2)
    expect(await title(site.url)).toBe('Visit 1')
    expect(site.requests.map(({ headers }) => headers[sent])).toEqual([undefined, value])
    site.reply = undefined
    passTime(HOUR)
    expect(await title(site.url)).toBe('Visit 3')
  })

  test.each(['redirect', 'meta refresh'])('a link whose %s has moved is not taken as unchanged', async (how) => {
    let target = '/old'
    const page = (html) => (request, response) =>
      request.headers['if-none-match'] === '"1"'
        ? response.writeHead(304).end()
        : response.writeHead(200, { etag: '"1"', 'content-type': 'text/html' }).end(html)
    const lead = () =>
      how === 'redirect' ? redirect(target) : page(`<meta http-equiv="refresh" content="0;url=${target}">`)
    const site = await serve({
      '/': (...args) => lead()(...args),
      '/old': page('<title>Ebb</title>'),
      '/new': page('<title>Flood</title>'),
    })
    const { title } = previewer({ ttl: '1h' })
    expect(await title(site.url)).toBe('Ebb')
    target = '/new'
    passTime(HOUR)
    expect(await title(site.url)).toBe('Flood')
  })
})

describe('negative entries', () => {
  const refusal = (response) => response.writeHead(503, { 'retry-after': '600' }).end()
  const wall = (response) =>
    response
      .writeHead(403, { 'cf-mitigated': 'challenge', 'content-type': 'text/html' })
      .end('<title>Just a moment...</title>')
  const outcome = (promise) =>
    promise.then(
      ({ wall, title }) => wall ?? title,
      ({ status }) => status,
    )

  test.each([
    [503, (response) => response.writeHead(503).end()],
    ['bot', wall],
  ])('%s is kept for a minute only, and never replaces a good entry', async (kind, reply) => {
    const site = await changingSite()
    const { preview } = previewer()
    site.reply = reply
    expect(await outcome(preview(site.url))).toBe(kind)
    site.reply = undefined
    passTime(MINUTE - 10_000)
    expect(await outcome(preview(site.url))).toBe(kind)
    passTime(10_001)
    expect(await outcome(preview(site.url))).toBe('Visit 2')
    site.reply = reply
    expect(await outcome(preview(site.url, { force: true }))).toBe(kind)
    expect(await outcome(preview(site.url))).toBe('Visit 2')
  })

  test('a cached failure is a DescryError with its details', async () => {
    const site = await changingSite()
    site.reply = refusal
    const { preview } = previewer()
    await preview(site.url).catch(() => {})
    passTime(30_000)
    const error = await preview(site.url).catch((thrown) => thrown)
    expect(error).toMatchObject({ name: 'DescryError', code: 'http_status', status: 503, url: `${site.url}/` })
    expect(error.retryAfter).toSatisfy((left) => left > 560_000 && left <= 570_000)
  })

  test('a cached timeout or partial page is ignored by a call with a longer timeout', async () => {
    const site = await changingSite()
    const { preview } = previewer()
    site.reply = () => {}
    await expect(preview(site.url, { timeout: 200 })).rejects.toMatchObject({ code: 'timeout' })
    site.reply = (response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).write('<html><head><title>Half</title><p>')
    expect(await preview(site.url, { timeout: 1000 })).toMatchObject({ title: 'Half', warnings: [{ code: 'timeout' }] })
    site.reply = undefined
    expect((await preview(site.url)).title).toMatch(/^Visit/)
  })
})

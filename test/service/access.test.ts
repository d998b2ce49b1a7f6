import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { ARTICLE, FILM, LANTERN } from '../support/lantern.ts'
import { programPath, startRedis } from '../support/programs.ts'
import { changingSite, headersOf, passTime, problemIn, serviceCommand, serviceOn } from '../support/service.ts'

async function guarded(settings) {
  const client = await serviceOn(LANTERN, settings)
  const ask = (headers, query) => client.get('/v1/preview', { url: ARTICLE, ...query }, { headers })
  const statuses = async (...all) => {
    const found = []
    for (const headers of all) found.push((await ask(headers)).status)
    return found
  }
  return { ...client, ask, statuses }
}

const key = (text) => ({ 'x-api-key': text })
const from = (address) => ({ 'x-forwarded-for': address })

describe('keys', () => {
  test('are accepted in three places, and nothing is fetched without one', async () => {
    const { ask, statuses, calls } = await guarded({ apiKeys: ['ebb', 'flood'] })
    for (const headers of [{}, key('eb'), key('ebbs'), { authorization: 'Basic ebb' }]) {
      const reply = ask(headers)
      await problemIn(reply, 401, 'unauthorized')
      expect((await headersOf(reply))['www-authenticate']).toBe('Bearer realm="Descry"')
    }
    expect(calls).toEqual([])
    expect(await statuses(key('ebb'), { authorization: 'Bearer flood' }, { authorization: 'bearer ebb' })).toEqual([
      200, 200, 200,
    ])
    expect((await ask({}, { api_key: 'flood' })).status).toBe(200)
  })

  test('never reach the log, the metrics, a reply or the site', async () => {
    const site = await changingSite()
    const { get, logs, stop } = await serviceCommand(['--api-keys', 'other,hunter2', '--log-level', 'debug'])
    const seen = []
    for (const path of [
      '/v1/preview',
      '/oembed',
      '/compat/microlink',
      '/compat/queue',
      '/v1/image',
      '/%zz',
      '/nowhere',
      '/metrics',
    ]) {
      for (const shown of ['hunter2', 'hunter2x']) {
        seen.push(await (await get(path, { url: site.url, api_key: shown })).text())
      }
      for (const headers of [key('hunter2'), { authorization: 'Bearer hunter2' }]) {
        seen.push(await (await get(path, { url: site.url }, { headers })).text())
      }
    }
    await stop()
    expect(logs).toContainEqual(expect.objectContaining({ route: '/v1/preview', status: 200, key: 2 }))
    expect(JSON.stringify([logs, seen, site.requests])).not.toContain('hunter2')
  })

  test('that are wrong are throttled by address, so that a guess cannot be told from the right one', async () => {
    const { statuses } = await guarded({ apiKeys: ['ebb'], trustProxy: ['127.0.0.1'] })
    const guesses = Array.from({ length: 11 }, (_, index) => key(`guess${index}`))
    expect(await statuses(...guesses, key('ebb'))).toEqual([...Array(10).fill(401), 429, 429])
    expect(await statuses({ ...key('ebb'), ...from('192.0.2.1') })).toEqual([200])
    passTime(600_000)
    expect(await statuses(key('ebb'))).toEqual([200])
  })

  test('that are outdated lock no one out, however often they are repeated', async () => {
    const { statuses } = await guarded({ apiKeys: ['ebb'] })
    expect(await statuses(...Array(30).fill(key('old')), key('ebb'))).toEqual([...Array(30).fill(401), 200])
  })

  test.each([
    [{ host: '0.0.0.0' }, 1],
    [{ host: '0.0.0.0', apiKeys: ['ebb'] }, 0],
    [{}, 0],
  ])('%j gives %i warnings about having no key', async (settings, count) => {
    const { logs } = await guarded(settings)
    expect(logs.filter(({ level, msg }) => level === 'warn' && msg.includes('no API key'))).toHaveLength(count)
  })
})

describe('CORS', () => {
  const page = { origin: 'https://app.example' }

  test('lets a listed origin send a key and read even a refusal, and lets no other', async () => {
    const { ask, get } = await guarded({ apiKeys: ['ebb'], corsOrigins: ['https://app.example/'] })
    const allowed = { 'access-control-allow-origin': page.origin, vary: expect.stringContaining('Origin') }
    const headers = { ...page, 'access-control-request-method': 'POST', 'access-control-request-headers': 'x-api-key' }
    const preflight = await get('/v1/previews', {}, { method: 'OPTIONS', headers })
    expect(preflight.status).toBe(204)
    expect((await get('/oembed', {}, { method: 'OPTIONS' })).status).toBe(204)
    expect(await headersOf(preflight)).toMatchObject({ ...allowed, 'access-control-allow-headers': 'x-api-key' })
    expect(await headersOf(ask(page))).toMatchObject({
      ...allowed,
      'access-control-expose-headers': expect.stringContaining('retry-after'),
    })
    expect(await headersOf(ask({ origin: 'https://app.example.org' }))).not.toHaveProperty(
      'access-control-allow-origin',
    )
  })

  test.each([
    [[], undefined],
    [['*'], '*'],
  ])('with the list %j allows %s', async (corsOrigins, allowed) => {
    const { ask } = await guarded({ corsOrigins })
    expect((await headersOf(ask(page)))['access-control-allow-origin']).toBe(allowed)
  })
})

describe('the rate limit', () => {
  test('counts down in headers, refuses with Retry-After, and starts again', async () => {
    const { ask, get, statuses } = await guarded({ rateLimit: 2 })
    const first = await headersOf(ask())
    expect(first).toMatchObject({ 'x-rate-limit-limit': '2', 'x-rate-limit-remaining': '1' })
    expect(Number(first['x-rate-limit-reset'])).toBeCloseTo(Date.now() / 1000 + 3600, -1)
    await ask()
    passTime(600_000)
    const refused = ask()
    await problemIn(refused, 429, 'rate_limited')
    expect(await headersOf(refused)).toMatchObject({
      'x-rate-limit-remaining': '0',
      'x-rate-limit-reset': first['x-rate-limit-reset'],
    })
    expect(Number((await headersOf(refused))['retry-after'])).toBeCloseTo(3000, -1)
    for (const path of ['/healthz', '/metrics', '/']) expect((await get(path)).status).toBe(200)
    passTime(3_000_000)
    expect(await statuses({})).toEqual([200])
  })

  test('expires each request separately with --rate-sliding', async () => {
    const { ask, statuses } = await guarded({ rateLimit: 2, rateWindow: '1h', rateSliding: true })
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())
    await ask()
    vi.setSystemTime(Date.now() + 59 * 60_000)
    await ask()
    vi.setSystemTime(Date.now() + 2 * 60_000)
    expect(await statuses({}, {})).toEqual([200, 429])
  })

  test('is counted for each key, at its own limit', async () => {
    const { statuses } = await guarded({ rateLimit: 1, apiKeys: ['a', 'b:2', 'c:0'] })
    const thrice = (name) => statuses(key(name), key(name), key(name))
    expect([await thrice('a'), await thrice('b'), await thrice('c')]).toEqual([
      [200, 429, 429],
      [200, 200, 429],
      [200, 200, 200],
    ])
  })

  test('uses a forwarding header only from a trusted proxy, and treats a /64 as one client', async () => {
    const direct = await guarded({ rateLimit: 1 })
    expect(await direct.statuses(from('192.0.2.1'), from('192.0.2.2'))).toEqual([200, 429])
    const { statuses } = await guarded({ rateLimit: 1, trustProxy: ['127.0.0.0/8'] })
    const addresses = [
      '192.0.2.1',
      '192.0.2.2',
      '192.0.2.3, 192.0.2.1',
      '::ffff:192.0.2.2',
      '2001:db8::1',
      '2001:db8::2',
    ]
    expect(await statuses(...addresses.map(from))).toEqual([200, 200, 429, 429, 200, 429])
  })

  test('counts each link of a batch, and charges nothing for a batch that exceeds the limit', async () => {
    const { get, post } = await guarded({ rateLimit: 6 })
    const left = async (reply) => [(await reply).status, (await headersOf(reply))['x-rate-limit-remaining']]
    const urls = [ARTICLE, FILM, ARTICLE]
    expect(await left(post('/v1/previews', { urls }))).toEqual([200, '3'])
    expect(await left(get('/compat/unfurlist', { content: `${ARTICLE} ${FILM}` }))).toEqual([200, '1'])
    expect(await left(post('/v1/previews', { urls }))).toEqual([429, '1'])
    expect(await left(post('/v1/previews', { text: FILM }))).toEqual([200, '0'])
  })

  test.skipIf(!programPath('redis-server'))(
    'is exact across processes on Redis, which share the cache too',
    async () => {
      const [redis, site] = [await startRedis(), await changingSite()]
      onTestFinished(redis.close)
      const instances = await Promise.all(
        [1, 2].map(() => serviceCommand(['--redis', redis.url, '--rate-limit', '52'])),
      )
      const ask = (index) => instances[index % 2].get('/v1/preview', { url: site.url })
      expect([(await headersOf(ask(0)))['x-cache-status'], (await headersOf(ask(1)))['x-cache-status']]).toEqual([
        'MISS',
        'HIT',
      ])
      const replies = await Promise.all(Array.from({ length: 120 }, (_, index) => ask(index)))
      const remaining = replies
        .filter(({ ok }) => ok)
        .map(({ headers }) => Number(headers.get('x-rate-limit-remaining')))
      expect(remaining.sort((a, b) => a - b)).toEqual([...Array(50).keys()])
      expect(replies.filter(({ status }) => status === 429)).toHaveLength(70)
    },
  )
})

import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { describe, expect, test, vi } from 'vitest'
import { ARTICLE, LANTERN } from '../support/lantern.ts'
import { freePort } from '../support/programs.ts'
import { redirect, serve } from '../support/server.ts'
import { changingSite, headersOf, passTime, problemIn, service, serviceOn } from '../support/service.ts'

const HOUR = 3_600_000
const secondsIn = (headers) => Number(/^public, max-age=(\d+)$/.exec(headers['cache-control'])?.[1])

describe('cache headers', () => {
  test('report a miss, a hit and a bypass, and give a CDN only the remaining lifetime', async () => {
    const [{ url }, { get }] = [await changingSite(), await service()]
    const ask = (query) => headersOf(get('/v1/preview', { url, ...query }))
    const miss = await ask()
    expect(miss).toMatchObject({
      'x-cache-status': 'MISS',
      'x-cache-ttl': '86400000',
      'x-response-time': expect.stringMatching(/^\d+ms$/),
    })
    expect(secondsIn(miss)).toBeCloseTo(86_400, -1)
    passTime(HOUR)
    const hit = await ask({ ttl: '3h' })
    expect(hit).toMatchObject({ 'x-cache-status': 'HIT', 'x-cache-ttl': String(3 * HOUR), etag: miss.etag })
    expect(secondsIn(hit)).toBeCloseTo(7200, -1)
    expect(secondsIn(await ask({ staleTtl: '90m' }))).toBeCloseTo(1800, -1)
    const forced = await ask({ force: true })
    expect(forced).toMatchObject({ 'x-cache-status': 'BYPASS', 'cache-control': 'no-store' })
    expect(forced.etag).not.toBe(miss.etag)
    expect(await ask({ staleTtl: 0 })).toMatchObject({
      'x-cache-status': 'HIT',
      etag: forced.etag,
      'cache-control': 'public, max-age=0',
    })
    await expect.poll(async () => (await ask()).etag).not.toBe(forced.etag)
  })

  test('allow a minute for a wall, forbid storing a failure, and are private when a key is needed', async () => {
    const site = await serve({
      '/': '<title>Ebb</title>',
      '/wall': (_, response) =>
        response
          .writeHead(403, { 'cf-mitigated': 'challenge', 'content-type': 'text/html' })
          .end('<title>Just a moment...</title>'),
    })
    const { get } = await service({ apiKeys: ['k'] })
    const ask = (path) => headersOf(get('/v1/preview', { url: site.url + path, api_key: 'k' }))
    expect((await ask('/'))['cache-control']).toMatch(/^private, max-age=86\d{3}$/)
    expect((await ask('/wall'))['x-cache-ttl']).toBe('60000')
    for (const status of ['MISS', 'HIT']) {
      expect(await ask('/gone')).toMatchObject({ 'x-cache-status': status, 'cache-control': 'no-store' })
    }
  })

  test('default to no-store', async () => {
    const { get } = await serviceOn(LANTERN)
    for (const path of ['/compat/unfurlist', '/compat/social-oembed/instance', '/openapi.json', '/healthz']) {
      expect((await headersOf(get(path, { content: ARTICLE })))['cache-control']).toBe('no-store')
    }
  })
})

test.each(['/v1/preview', '/v1/card', '/oembed', '/compat/microlink', '/compat/social-oembed/api', '/element.js'])(
  '%s answers HEAD and conditional requests as RFC 9110 specifies',
  async (path) => {
    const { get } = await serviceOn(LANTERN, { corsOrigins: ['https://a.example'] })
    const ask = (headers, method) => get(path, { url: ARTICLE }, { headers, method })
    const { etag, vary, 'content-length': length, 'content-type': type } = await headersOf(ask())
    expect(etag).toMatch(/^"[\w-]+"$/)
    expect(vary).toBe('Origin')
    expect(await headersOf(ask({}, 'HEAD'))).toMatchObject({ etag, 'content-length': length, 'content-type': type })
    for (const method of ['GET', 'HEAD']) {
      for (const known of [etag, `W/${etag}`, `"a", ${etag}`, '*']) {
        const reply = await ask({ 'if-none-match': known }, method)
        expect(reply.status).toBe(304)
        expect(await reply.text()).toBe('')
        expect(await headersOf(reply)).toMatchObject({
          etag,
          vary,
          date: expect.any(String),
          'cache-control': expect.stringMatching(/max-age|no-cache/),
        })
        expect([null, length]).toContain(reply.headers.get('content-length'))
      }
    }
    const conditions = [
      { 'if-none-match': '"a"' },
      { 'if-match': `"a", ${etag}` },
      { 'if-match': '"a"' },
      { 'if-match': `W/${etag}` },
    ]
    expect(await Promise.all(conditions.map(async (each) => (await ask(each)).status))).toEqual([200, 200, 412, 412])
  },
)

describe('a problem document', () => {
  test("has the site's failure as its code", async () => {
    const site = await serve({
      '/loop': redirect('/loop'),
      '/broken': (_, response) => response.writeHead(500).end(),
      '/slow': () => {},
    })
    const { get } = await service()
    const ask = (path, more) =>
      get('/v1/preview', { url: site.url + path, ...more }, { headers: { 'if-none-match': '*' } })
    expect(await problemIn(ask('/gone'), 404, 'http_status')).toMatchObject({ originStatus: 404, title: 'Not Found' })
    expect(await problemIn(ask('/broken'), 502, 'http_status')).toMatchObject({ originStatus: 500 })
    await problemIn(ask('/loop'), 502, 'too_many_redirects')
    await problemIn(ask('/slow', { timeout: 50 }), 504, 'timeout')
    await problemIn(get('/v1/preview', { url: `http://127.0.0.1:${await freePort()}` }), 502, 'network')
  })

  test('is given for a wrong route, method or path', async () => {
    const { get, post } = await service()
    await problemIn(get('/v2/preview'), 404, 'not_found')
    await problemIn(get('/v1/jobs/%zz'), 400, 'invalid_request')
    for (const [reply, allow] of [
      [post('/v1/preview?url=a', {}), 'GET, HEAD, DELETE'],
      [get('/v1/previews'), 'POST'],
      [get('/v1/jobs/1', {}, { method: 'PUT' }), 'GET, HEAD, DELETE'],
    ]) {
      await problemIn(reply, 405, 'method_not_allowed')
      expect((await headersOf(reply)).allow).toBe(allow)
    }
  })

  test.each([
    ['Hello\r\n\r\n', 400],
    [`GET /?${'a'.repeat(66_000)} HTTP/1.1\r\n\r\n`, 431],
  ])('is given for a request that cannot be parsed: %#', async (sent, status) => {
    const { port } = new URL((await service()).url)
    const socket = connect(Number(port), '127.0.0.1')
    socket.write(sent)
    const [head, body] = (await text(socket)).split('\r\n\r\n')
    expect(head).toMatch(new RegExp(`^HTTP/1.1 ${status} .*date: .*application/problem\\+json`, 's'))
    expect(JSON.parse(body).status).toBe(status)
  })

  test.each(['/v1/preview', '/oembed'])(
    'for an internal error on %s is a 500, and only the log has the cause',
    async (path) => {
      const { get, logs, service: inside } = await service()
      vi.spyOn(inside, 'preview').mockRejectedValue(new TypeError('The wheel came off'))
      const { detail, requestId } = await problemIn(get(path, { url: ARTICLE }), 500, 'internal')
      expect(detail).not.toContain('wheel')
      expect(logs.find(({ level }) => level === 'error')).toMatchObject({
        reqId: requestId,
        err: { message: 'The wheel came off' },
      })
    },
  )
})

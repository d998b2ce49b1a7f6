import { once } from 'node:events'
import { connect } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { programPath, startMemcached, startRedis } from '../support/programs.ts'
import { changingSite, headersOf, problemIn, service, serviceCommand } from '../support/service.ts'

const LONG_POLL = { timeout: 15_000, interval: 100 }

test("each request has an id and a line of JSON, which names the site and not the link's secrets", async () => {
  const [site, { get, logs, stop }] = [await changingSite(), await serviceCommand()]
  const url = `${site.url.replace('//', '//ada:hunter2@')}/?token=hunter2`
  const idOf = async (given) =>
    (await headersOf(get('/v1/preview', { url }, { headers: { 'x-request-id': given } })))['x-request-id']
  const [kept, made] = [await idOf('trace-1'), await idOf('no "id"')]
  expect(kept).toBe('trace-1')
  expect(made).toMatch(/^[\da-f-]{36}$/)
  await get('/healthz')
  await get('/v1/preview')
  await stop()
  const common = { level: 'info', method: 'GET', route: '/v1/preview', ms: expect.any(Number) }
  expect(logs.filter(({ msg }) => msg === 'request')).toMatchObject([
    { ...common, reqId: kept, status: 200, cache: 'MISS', site: '127.0.0.1' },
    { ...common, reqId: made, cache: 'HIT' },
    { ...common, status: 400, code: 'invalid_url' },
  ])
  expect(JSON.stringify(logs)).not.toContain('hunter2')
})

test('metrics count by route, status, cache and code, with no label that a caller chooses', async () => {
  const [{ url }, { get, json }] = [await changingSite(), await service()]
  for (const query of [{ url }, { url }, {}]) await get('/v1/preview', query)
  await get('/nowhere')
  expect(await json('/healthz')).toEqual({ status: 'ok' })
  const reply = await get('/metrics')
  expect(reply.headers.get('content-type')).toMatch(/^text\/plain; version=0\.0\.4/)
  expect((await reply.text()).split('\n')).toEqual(
    expect.arrayContaining([
      'descry_requests_total{route="/v1/preview",status="200"} 2',
      'descry_requests_total{route="unknown",status="404"} 1',
      'descry_cache_total{status="HIT"} 1',
      'descry_errors_total{code="invalid_url"} 1',
      'descry_request_seconds_count{route="/v1/preview"} 3',
      'descry_fetches_under_way 0',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  )
})

test('on SIGTERM it finishes requests in flight, refuses new ones, and closes idle connections', async () => {
  const [site, { get, stop, logs, url }] = [await changingSite(), await serviceCommand(['--timeout', '60000'])]
  const dial = () => once(connect(Number(new URL(url).port), '127.0.0.1'), 'connect')
  await dial()
  const release = site.hold()
  const underWay = get('/v1/preview', { url: site.url })
  await expect.poll(() => site.requests.length, LONG_POLL).toBe(1)
  const stopped = stop()
  await expect.poll(() => logs.some(({ msg }) => msg.startsWith('Closing')), LONG_POLL).toBe(true)
  await expect(dial()).rejects.toMatchObject({ code: 'ECONNREFUSED' })
  release()
  expect((await (await underWay).json()).title).toBe('Visit 1')
  expect(await stopped).toBe(0)
  expect(logs).toContainEqual(expect.objectContaining({ route: '/v1/preview', status: 200 }))
})

test('a background refresh neither delays shutdown nor damages the entry', async () => {
  const [site, { get, stop, data, logs }] = [await changingSite(), await serviceCommand(['--timeout', '60000'])]
  await get('/v1/preview', { url: site.url })
  const release = site.hold()
  await get('/v1/preview', { url: site.url, staleTtl: 0 })
  await expect.poll(() => site.requests.length).toBe(2)
  expect(await stop()).toBe(0)
  expect(logs.filter(({ level }) => level !== 'info')).toEqual([])
  release()
  const { json } = await serviceCommand([], { data })
  const title = async () => (await json('/v1/preview', { url: site.url, staleTtl: 0 })).title
  expect(await title()).toBe('Visit 1')
  await expect.poll(title, LONG_POLL).not.toBe('Visit 1')
})

test('overload is refused at once, a slow site gets only half the permits, and cache hits still work', async () => {
  const [first, second, third, quick] = [
    await changingSite(),
    await changingSite(),
    await changingSite(),
    await changingSite(),
  ]
  const { get, post } = await service({ maxConcurrent: 4 })
  const ask = ({ url }, path = '') => get('/v1/preview', { url: `${url}/${path}` })
  const releases = [first.hold(), second.hold(), third.hold()]
  const waiting = [ask(first, 'a'), ask(first, 'b')]
  await expect.poll(() => first.requests.length).toBe(2)
  await problemIn(ask(first, 'c'), 503, 'overloaded')
  expect((await ask(quick)).status).toBe(200)
  waiting.push(ask(second, 'a'), ask(first, 'a'))
  await expect.poll(() => second.requests.length).toBe(1)
  // The last permit is reserved for a site that has none.
  await problemIn(ask(second, 'b'), 503, 'overloaded')
  waiting.push(ask(third, 'a'))
  await expect.poll(() => third.requests.length).toBe(1)
  expect(await headersOf(ask(quick, 'new'))).toMatchObject({ 'retry-after': '1' })
  const batch = await post('/v1/previews', { urls: [quick.url, `${quick.url}/new`] })
  expect(await batch.json()).toMatchObject([{ preview: { title: 'Visit 1' } }, { error: { code: 'overloaded' } }])
  for (const release of releases) release()
  expect((await Promise.all(waiting)).map(({ status }) => status)).toEqual(Array(5).fill(200))
  expect((await ask(first, 'c')).status).toBe(200)
})

test.each([
  ...(programPath('redis-server') ? [['--redis', startRedis, ['up', 'down']]] : []),
  ...(programPath('memcached') ? [['--cache', startMemcached, []]] : []),
])(
  'with %s, previews continue while the server is down, and are shared again once it is back',
  async (flag, start, [up, down]) => {
    const [server, site] = [await start(), await changingSite()]
    onTestFinished(server.close)
    const early = await serviceCommand([flag, server.url])
    const statusOn = async ({ get }, path) => {
      const reply = await get('/v1/preview', { url: `${site.url}/${path}` })
      expect(reply.status).toBe(200)
      expect(reply.headers.get('x-rate-limit-limit')).toBe('2500')
      return reply.headers.get('x-cache-status')
    }
    expect(await statusOn(early, 'a')).toBe('MISS')
    expect((await early.json('/healthz')).redis).toBe(up)

    await server.stop()
    const late = await serviceCommand([flag, server.url])
    expect([await statusOn(early, 'a'), await statusOn(early, 'b'), await statusOn(late, 'b')]).toEqual([
      'HIT',
      'MISS',
      'MISS',
    ])
    expect(await early.json('/healthz')).toEqual({ status: 'ok', redis: down })
    await expect.poll(() => early.logs.some(({ msg }) => /previews (?:continue|go on)/i.test(msg))).toBe(true)

    await server.start()
    const onOther = async (path) => (await statusOn(early, path)) && statusOn(late, path)
    await expect.poll(() => onOther(site.requests.length), LONG_POLL).toBe('HIT')
    await server.stop()
    expect(await Promise.all([early.stop(), late.stop()])).toEqual([0, 0])
  },
)

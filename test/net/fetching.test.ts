import { EventEmitter, once } from 'node:events'
import { describe, expect, test } from 'vitest'
import { createPreviewer, DescryError, preview, previewText } from '../../src/index.ts'
import { LOCAL, mockFetch, redirect, serve } from '../support/server.ts'

const PAGE = '<title>Spring tides</title>'
const html = { 'content-type': 'text/html' }

describe('a request', () => {
  test('names Descry, and carries the caller’s headers', async () => {
    const site = await serve({ '/': PAGE })
    await preview(site.url, LOCAL)
    await preview(site.url, { ...LOCAL, userAgent: 'Gull/1', headers: new Headers({ 'X-Key': 'k' }) })
    expect(site.requests[0].headers['user-agent']).toMatch(/Descry\/\d/)
    expect(site.requests[1].headers).toMatchObject({ 'user-agent': 'Gull/1', 'x-key': 'k' })
  })

  test('keeps the fragment in the result and out of the request', async () => {
    const site = await serve({ '/a': redirect('/b'), '/b': PAGE })
    expect(await preview(`${site.url}/a#neap`, LOCAL)).toMatchObject({
      url: `${site.url}/b#neap`,
      requestedUrl: `${site.url}/a#neap`,
    })
    expect(site.requests.map(({ url }) => url)).toEqual(['/a', '/b'])
  })

  test('sends a link’s password as Basic credentials, and never shows it', async () => {
    const site = await serve({ '/': `${PAGE}<link rel=icon href=/i.png>` })
    const result = await preview(site.url.replace('//', '//keeper:p%40ss@'), { ...LOCAL, include: ['raw'] })
    expect(site.requests[0].headers.authorization).toBe(`Basic ${btoa('keeper:p@ss')}`)
    expect(JSON.stringify(result)).not.toContain('keeper')
  })

  test('asks only for codings that it can read, and takes the language and canonical address from headers', async () => {
    const site = await serve((_, response) =>
      response.writeHead(200, { ...html, 'content-language': 'de-at', link: '</a>; rel=canonical' }).end(PAGE),
    )
    const result = await preview(site.url, { ...LOCAL, headers: { 'Accept-Encoding': 'zstd' } })
    expect(result).toMatchObject({ lang: 'de-AT', canonical: `${site.url}/a` })
    expect(site.requests[0].headers['accept-encoding']).toBe('gzip, deflate, br')
  })

  test('reuses its connection', async () => {
    const site = await serve({ '/': PAGE })
    const previewer = createPreviewer(LOCAL)
    for (let count = 0; count < 10; count++) await previewer.preview(`${site.url}/?${count}`)
    await previewer.close()
    expect(site.connections()).toBeLessThanOrEqual(2)
  })

  test('uses the caller’s fetch, also for the icon', async () => {
    const { fetch, calls } = mockFetch({ 'https://lantern.example/': PAGE })
    expect((await preview('lantern.example', { fetch })).title).toBe('Spring tides')
    expect(calls.map(({ url, redirect }) => [url, redirect])).toEqual([
      ['https://lantern.example/', 'manual'],
      ['https://lantern.example/favicon.ico', 'manual'],
    ])
  })
})

describe('failures', () => {
  test('an HTTP error has the status', async () => {
    const error = await preview((await serve({})).url, LOCAL).catch((caught) => caught)
    expect(error).toBeInstanceOf(DescryError)
    expect(error).toMatchObject({
      code: 'http_status',
      status: 404,
      message: expect.stringContaining('check the link'),
    })
  })

  test('a refused connection is reported as such', async () => {
    const site = await serve({})
    await new Promise((done) => site.server.close(done))
    await expect(preview(site.url, LOCAL)).rejects.toMatchObject({
      code: 'network',
      message: expect.stringContaining('refused'),
    })
  })

  test('the deadline ends a silent server, and a fetch that ignores its signal', async () => {
    const site = await serve(() => {})
    await expect(preview(site.url, { ...LOCAL, timeout: 100 })).rejects.toMatchObject({ code: 'timeout' })
    await expect(preview('a.example', { fetch: () => new Promise(() => {}), timeout: 20 })).rejects.toMatchObject({
      code: 'timeout',
    })
  })

  test('the caller’s abort comes back as its own reason, even with part of the page read', async () => {
    const controller = new AbortController()
    const site = await serve((_, response) => {
      response.writeHead(200, html).write(`${PAGE}<p>${'tide '.repeat(50)}`)
      setTimeout(() => controller.abort(new Error('no longer wanted')), 50)
    })
    await expect(preview(site.url, { ...LOCAL, signal: controller.signal })).rejects.toThrow('no longer wanted')
    await expect(preview(site.url, { ...LOCAL, signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    })
  })
})

describe('retries', () => {
  const failing = (...failures) =>
    serve((request, response) =>
      (failures.shift() ?? ((_, reply) => reply.writeHead(200, html).end(PAGE)))(request, response),
    )
  const status = (code, headers) => (_, response) => response.writeHead(code, headers).end()

  test('there are none by default, and none after a 404', async () => {
    await expect(preview((await failing(status(500))).url, LOCAL)).rejects.toMatchObject({ status: 500 })
    await expect(preview((await failing(status(404))).url, { ...LOCAL, retries: 3 })).rejects.toMatchObject({
      status: 404,
    })
  })

  test('follow a cut connection, a 429 and a 5xx, each after a longer wait', async () => {
    const site = await failing((request) => request.socket.destroy(), status(429), status(503))
    const started = performance.now()
    expect((await preview(site.url, { ...LOCAL, retries: 3, retryDelay: 20 })).title).toBe('Spring tides')
    expect(site.requests).toHaveLength(4)
    expect(performance.now() - started).toBeGreaterThan(20 + 40 + 80 - 5)
  })

  test('wait as long as Retry-After asks', async () => {
    const site = await failing(status(429, { 'retry-after': '1' }))
    const started = performance.now()
    await preview(site.url, { ...LOCAL, retries: 1, retryDelay: 1 })
    expect(performance.now() - started).toBeGreaterThan(990)
  })

  test('read a date in Retry-After by the server’s own clock', async () => {
    const site = await failing(
      status(503, { date: 'Sun, 06 Nov 1994 08:49:37 GMT', 'retry-after': 'Sun Nov  6 08:50:37 1994' }),
    )
    await expect(preview(site.url, LOCAL)).rejects.toMatchObject({ retryAfter: 60_000 })
  })

  test('give up at once when Retry-After lies past the deadline', async () => {
    const site = await failing(status(503, { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() }))
    const error = await preview(site.url, { ...LOCAL, retries: 5 }).catch((caught) => caught)
    expect(error.status).toBe(503)
    expect(error.retryAfter).toBeGreaterThan(3_000_000)
    expect(site.requests).toHaveLength(1)
  })
})

describe('policy', () => {
  test.each(['https://ads.example/x', 'HTTP://ADS.example./%78y', 'https://me@ads.example//x'])(
    'blocks %s',
    async (link) => {
      const { fetch, calls } = mockFetch(() => PAGE)
      await expect(preview(link, { fetch, blockUrls: ['https://ads.example/x'] })).rejects.toMatchObject({
        code: 'blocked_by_policy',
      })
      expect(calls).toEqual([])
    },
  )

  test('blocks the target of a redirect before asking for it', async () => {
    const site = await serve({ '/': redirect('/private/a') })
    await expect(preview(site.url, { ...LOCAL, blockUrls: [`${site.url}/private`] })).rejects.toMatchObject({
      code: 'blocked_by_policy',
    })
    expect(site.requests).toHaveLength(1)
  })

  test('blocks by title, ignoring case', async () => {
    const { fetch } = mockFetch(() => PAGE)
    await expect(preview('a.example', { fetch, blockTitles: ['G TID'] })).rejects.toMatchObject({
      code: 'blocked_by_policy',
    })
    expect((await preview('a.example', { fetch, blockTitles: ['neap'], blockUrls: ['a.example/x'] })).title).toBe(
      'Spring tides',
    )
  })
})

describe('/favicon.ico', () => {
  const icon = (_, response) => response.end(Buffer.from([0, 0, 1, 0, 1, 0]))

  test('is the icon where it exists and none is declared', async () => {
    const site = await serve({ '/': PAGE, '/own': `${PAGE}<link rel=icon href=/own.png>`, '/favicon.ico': icon })
    expect((await preview(site.url, { allowPrivate: true })).icon).toEqual({
      url: `${site.url}/favicon.ico`,
      mime: 'image/x-icon',
    })
    expect((await preview(`${site.url}/own`, { allowPrivate: true })).icon.url).toBe(`${site.url}/own.png`)
    expect((await preview(site.url, LOCAL)).icon).toBeUndefined()
    expect((await preview(site.url, { allowPrivate: true, fields: ['title'] })).icon).toBeUndefined()
    expect(site.requests.filter(({ url }) => url === '/favicon.ico')).toHaveLength(1)
  })

  test.each([[undefined], [PAGE]])('is ignored if it is missing or is an HTML page (%#)', async (reply) => {
    const site = await serve({ '/': PAGE, '/favicon.ico': reply })
    const result = await preview(site.url, { allowPrivate: true })
    expect(result.icon).toBeUndefined()
    expect(result.warnings).toEqual([])
  })

  test('costs only a warning when it hangs', async () => {
    const site = await serve({ '/': PAGE, '/favicon.ico': () => {} })
    expect(await preview(site.url, { allowPrivate: true, timeout: 1000 })).toMatchObject({
      title: 'Spring tides',
      warnings: [{ code: 'icon' }],
    })
  })
})

describe('previewText', () => {
  test('previews concurrently, keeps the order, and survives a failure', async () => {
    const events = new EventEmitter()
    const lastAsked = once(events, 'asked')
    const { fetch } = mockFetch({
      'https://a.example/': () => lastAsked.then(() => '<title>Ebb</title>'),
      'https://c.example/': () => events.emit('asked') && '<title>Flood</title>',
    })
    const results = await previewText('https://a.example/, https://b.example/ and https://c.example/.', { fetch })
    expect(results.map(({ preview, error }) => preview?.title ?? error.code)).toEqual(['Ebb', 'http_status', 'Flood'])
    expect(JSON.parse(JSON.stringify(results[1]))).toMatchObject({ url: 'https://b.example/', error: { status: 404 } })
  })

  test('takes the first 20, or as many as asked', async () => {
    const text = Array.from({ length: 25 }, (_, index) => `https://a.example/${index}`).join(' ')
    const previewer = createPreviewer({ fetch: mockFetch(() => PAGE).fetch })
    expect(await previewer.previewText(text)).toHaveLength(20)
    expect(await previewer.previewText(text, { maxLinks: 3 })).toHaveLength(3)
    expect(await previewer.previewText('`https://a.example/`', { markdown: true })).toEqual([])
  })
})

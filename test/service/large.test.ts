import { once } from 'node:events'
import { connect } from 'node:net'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createPreviewer, extract } from '../../src/index.ts'
import { Deadline } from '../../src/net/deadline.ts'
import { workLimitsOf } from '../../src/service/work-limits.ts'
import { pageOf, pdfOf } from '../fixtures/files/made.ts'
import { jobsOf, until } from '../support/jobs.ts'
import { LOCAL, serve } from '../support/server.ts'
import { problemIn, service } from '../support/service.ts'

const MB = 1024 * 1024
const SCRAPE = '/compat/firecrawl/v2/scrape'

const paragraphs = (count, repeats = 1) =>
  Array.from(
    { length: count },
    (_, at) => `<p>${`The gauge at pier ${at} was read at noon. `.repeat(repeats)}</p>`,
  ).join('')
const article = (body) =>
  `<title>Tides</title><article><h1>Tides</h1>${body}<p>The last reading was taken at dusk.</p></article>`
const SMALL = article(paragraphs(20, 3))
const LARGE = article(paragraphs(4200, 3))

const sending = (type, body) => (_request, response) => response.writeHead(200, { 'content-type': type }).end(body)
const stalling = (type, start) => (_request, response) => response.writeHead(200, { 'content-type': type }).write(start)

/** Makes each thread's job run until its deadline, or fail with `error`. */
function stubThreads({ service: { runtime } }, error) {
  const run = (_job, deadline) => (error ? Promise.reject(error) : deadline.race(new Promise(() => {})))
  return vi.spyOn(runtime, 'workerPool').mockResolvedValue({ run })
}

/** Takes all the memory for threads, until the function that it returns is called. */
function occupyThreads({ service: { runtime } }) {
  const deadline = new Deadline(60_000)
  let release = () => {}
  const held = new Promise((resolve) => (release = resolve))
  runtime.workLimiter.admit({ timeout: 60_000 }).runHeavy(Number.POSITIVE_INFINITY, deadline, () => held)
  onTestFinished(() => deadline.end())
  return release
}

describe('main content', () => {
  test('a large page is read whole in a thread, and a small one without', async () => {
    const [site, running] = [await serve({ '/small': SMALL, '/large': LARGE }), await service({ timeout: 25_000 })]
    const pools = vi.spyOn(running.service.runtime, 'workerPool')
    const read = async (path) => (await running.get('/v1/read', { url: site.url + path })).text()
    expect(await read('/small')).toContain('dusk')
    expect(pools).not.toHaveBeenCalled()
    const markdown = await read('/large')
    expect(markdown).toContain('dusk')
    expect(markdown).not.toContain('truncated')
    expect(await pools.mock.results[0].value).toBeDefined()
    expect(running.service.runtime.workLimiter.bodyBytes).toBe(0)
  })

  test('a long Markdown file is read whole in a thread', async () => {
    const body = `${'The gauge was read at noon.\n\n'.repeat(2000)}The end.`
    const { content } = await extract(
      { url: 'https://a.example/a.md', body: Buffer.from(body) },
      { include: ['content'], timeout: 25_000 },
    )
    expect(content.markdown).toBe(body)
    expect(content.truncated).toBeUndefined()
  })

  test.each([
    ['time', undefined, 'timeout'],
    ['memory', Object.assign(new Error(), { code: 'ERR_WORKER_OUT_OF_MEMORY' }), 'limit'],
  ])('if the thread runs out of %s, the content is the start of the page', async (_, error, code) => {
    const [site, running] = [await serve({ '/': LARGE }), await service({ timeout: 2000 })]
    stubThreads(running, error)
    const { content, warnings } = await running.json('/v1/preview', { url: site.url, include: 'content' })
    expect(content.truncated).toBe(true)
    expect(content.text).toContain('pier 100 ')
    expect(content.text).not.toContain('dusk')
    expect(warnings).toMatchObject([{ code }])
  })

  test.each([
    ['page', 'text/html', SMALL],
    ['text file', 'text/plain', 'The gauge was read at noon.\n'.repeat(3000)],
  ])('a %s that stalls is marked as truncated, and is kept for a minute', async (_, type, start) => {
    const [site, { get, post }] = [await serve(stalling(type, start)), await service({ timeout: 800 })]
    const reply = await get('/v1/read', { url: site.url })
    expect(await reply.text()).toMatch(/^truncated: true\n---\n[\s\S]*read at noon/m)
    expect(reply.headers.get('x-cache-ttl')).toBe('60000')
    const { data } = await (await post(SCRAPE, { url: site.url })).json()
    expect(data.warning).toMatch(/^The content is truncated\. .*time ran out/i)
  })

  test.each([
    ['maxBytes', SMALL, { maxBytes: 1500 }],
    ['the limit on elements', article(paragraphs(20, 3) + '<br>'.repeat(200_000)), {}],
  ])('a page past %s is marked as truncated', async (_, body, options) => {
    const { content } = await extract(
      { url: 'https://a.example/', body },
      { include: ['content'], timeout: 25_000, ...options },
    )
    expect(content.truncated).toBe(true)
  })
})

describe('a PDF', () => {
  const PDF = pdfOf([pageOf(['The gauge was read at noon.', 11, 700])])

  test('that times out is a 504, whether in the download or in the thread', async () => {
    const routes = {
      '/stalls': stalling('application/pdf', PDF.subarray(0, 300)),
      '/slow': sending('application/pdf', PDF),
    }
    const [site, running] = [await serve(routes), await service({ timeout: 500 })]
    stubThreads(running)
    for (const path of Object.keys(routes))
      await problemIn(running.get('/v1/read', { url: site.url + path }), 504, 'timeout')
    expect((await running.post(SCRAPE, { url: `${site.url}/slow` })).status).toBe(408)
  })

  test('that is a scan says that it has no text layer', async () => {
    const [site, { get }] = [
      await serve(sending('application/pdf', pdfOf(['', '']))),
      await service({ timeout: 25_000 }),
    ]
    const { detail } = await problemIn(get('/v1/read', { url: site.url }), 422, 'no_content')
    expect(detail).toContain('no text layer')
  })
})

describe('admission', () => {
  test('the default follows the memory of the process', () => {
    const threadBytes = (settings, ...memory) => workLimitsOf({ processes: 1, ...settings }, ...memory).threadBytes / MB
    expect(threadBytes({}, 64_000 * MB, 4096 * MB)).toBe(192)
    expect(threadBytes({}, 256 * MB, 4096 * MB)).toBe(96)
    expect(threadBytes({}, 64_000 * MB, 256 * MB)).toBe(96)
    expect(threadBytes({ processes: 4 }, 1024 * MB, 4096 * MB)).toBe(96)
    expect(threadBytes({ maxWorkBytes: 1024 * MB }, 256 * MB, 256 * MB)).toBe(768)
  })

  test('while the threads are taken, a large page gets a 503 that is not cached, and a small one is read', async () => {
    const [site, running] = [await serve({ '/small': SMALL, '/large': LARGE }), await service({ timeout: 25_000 })]
    const read = (path, query) => running.get('/v1/read', { url: site.url + path, ...query })
    const release = occupyThreads(running)
    const shed = await read('/large', { timeout: 3000 })
    await problemIn(shed, 503, 'overloaded')
    expect(shed.headers.get('retry-after')).toBe('1')
    expect((await read('/small')).status).toBe(200)
    release()
    expect((await read('/large', { timeout: 3000 })).headers.get('x-cache-status')).toBe('MISS')
  })

  test('a job that is shed waits, and uses up no attempt', async () => {
    const [site, running] = [await serve({ '/': LARGE }), await service({ timeout: 4000, jobAttempts: 1 })]
    const jobs = jobsOf(running)
    const release = occupyThreads(running)
    const id = await jobs.add({ url: site.url, include: ['content'] })
    await until(async () => (await jobs.read(id)).lastError?.message.includes('busy'))
    release()
    expect(await jobs.ended(id)).toMatchObject({ state: 'done', attempts: 1 })
  })

  test('while another download fills the budget, a large page gets a 503', async () => {
    const site = await serve({ '/stalls': stalling('text/html', LARGE), '/large': LARGE })
    const running = await service({ maxWorkBytes: 16, timeout: 25_000 })
    const stalled = running.get('/v1/read', { url: `${site.url}/stalls` })
    await until(() => running.service.runtime.workLimiter.bodyBytes > 0)
    await problemIn(running.get('/v1/read', { url: `${site.url}/large`, timeout: 2000 }), 503, 'overloaded')
    site.server.closeAllConnections()
    expect(await (await stalled).text()).toContain('truncated: true')
  })

  test('while other uploads fill the budget, a large upload gets a 503', async () => {
    const { url } = await service({ maxWorkBytes: 8, timeout: 1000 })
    const socket = connect(new URL(url).port, '127.0.0.1')
    onTestFinished(() => void socket.destroy())
    socket.write(`POST /v1/extract HTTP/1.1\r\nhost: a\r\nexpect: 100-continue\r\ncontent-length: ${MB}\r\n\r\n`)
    await once(socket, 'data')
    const upload = async (body) => (await fetch(`${url}/v1/extract`, { method: 'POST', body })).status
    expect(await upload(SMALL)).toBe(200)
    expect(await upload(LARGE)).toBe(503)
    socket.destroy()
    await until(async () => (await upload(LARGE)) === 200)
  })
})

describe('large replies', () => {
  // JSON escapes each quotation mark, so the reply is twice as long, and far longer than a socket's buffers.
  const HUGE = `<title>Tides</title><script>${'"'.repeat(7 * MB)}</script>`

  async function stall({ url }, link) {
    const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => {})
    onTestFinished(() => void socket.destroy())
    socket.write(`GET /v1/preview?include=body&url=${link} HTTP/1.1\r\nhost: a\r\n\r\n`)
    await once(socket, 'readable')
    return socket
  }

  async function statusOf({ get }, url) {
    const reply = await get('/v1/preview', { url, include: 'body' })
    await reply.arrayBuffer()
    return reply.status
  }

  test('a stalled client shares its bytes with equal replies, and a different one is shed while it holds them', async () => {
    const site = await serve({ '/': HUGE, '/other': LARGE })
    const running = await service({ maxWorkBytes: 8 * MB, sendTimeout: '1m', timeout: 25_000 })
    const socket = await stall(running, site.url)
    expect(await statusOf(running, site.url)).toBe(200)
    expect(await statusOf(running, `${site.url}/other`)).toBe(503)
    socket.destroy()
    await until(async () => (await statusOf(running, `${site.url}/other`)) === 200)
  })

  test('a stalled client is dropped', async () => {
    const site = await serve({ '/': HUGE, '/other': LARGE })
    const running = await service({ maxWorkBytes: 8 * MB, sendTimeout: 300, timeout: 25_000 })
    const socket = await stall(running, site.url)
    await until(async () => (await statusOf(running, `${site.url}/other`)) === 200)
    await new Promise((resolve) => socket.on('close', resolve).resume())
    expect(socket.bytesRead).toBeLessThan(14 * MB)
  })

  test('concurrent hits on an entry that does not fit in memory read it from the store once', async () => {
    const stored = new Map()
    const get = vi.fn(async (key) => stored.get(key))
    const previewer = createPreviewer({
      ...LOCAL,
      maxMemoryBytes: 1,
      cache: { get, set: (key, value) => stored.set(key, value) },
    })
    onTestFinished(previewer.close)
    const { url } = await serve({ '/': SMALL })
    await previewer.preview(url)
    get.mockClear()
    await Promise.all(Array.from({ length: 10 }, () => previewer.preview(url)))
    const entriesRead = get.mock.settledResults.filter(({ value }) => value?.includes('Tides'))
    expect(entriesRead).toHaveLength(1)
  })

  test('a reused reply follows a new fetch of the link', async () => {
    let visits = 0
    const site = await serve((...exchange) =>
      sending('text/html', LARGE.replace('Tides', `Visit ${++visits}`))(...exchange),
    )
    const { json } = await service()
    const query = { url: site.url, include: 'body' }
    expect((await json('/v1/preview', query)).body).toContain('Visit 1')
    await json('/v1/preview', { ...query, force: true })
    expect((await json('/v1/preview', query)).body).toContain('Visit 2')
  })

  test("Firecrawl's html is built once, in a thread", async () => {
    const [site, running] = [await serve({ '/': LARGE }), await service({ timeout: 25_000 })]
    const pools = vi.spyOn(running.service.runtime, 'workerPool')
    for (const formats of [['html'], ['html'], ['html', 'links']]) {
      const { data } = await (await running.post(SCRAPE, { url: site.url, formats })).json()
      expect(data.html).toContain('<p>The last reading was taken at dusk.</p>')
    }
    expect(pools.mock.calls.flat()).toEqual(['content-thread.js', 'firecrawl-thread.js'])
  })
})

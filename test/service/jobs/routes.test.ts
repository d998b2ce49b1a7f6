import { describe, expect, test } from 'vitest'
import { jobsOf, numbered, receiver, SECRET, until } from '../../support/jobs.ts'
import { mockFetch, redirect, serve } from '../../support/server.ts'
import { service } from '../../support/service.ts'

describe('the routes', () => {
  test('the SSRF guard applies to jobs and webhooks', async () => {
    const hidden = await receiver()
    const site = await serve({ '/': '<title>Open</title>', '/hook': redirect(hidden.url, 307) })
    const running = await service({ allowPrivate: [`127.0.0.1:${site.port}`], jobAttempts: 1 })
    const jobs = jobsOf(running)
    const refused = await running.post('/v1/jobs', { url: site.url, webhook: { url: hidden.url, secret: SECRET } })
    expect(await refused.json()).toMatchObject({ status: 403, code: 'blocked_address' })
    expect((await jobs.ended(await jobs.add({ url: hidden.url }))).error.code).toBe('blocked_address')
    const id = await jobs.add({ url: site.url, webhook: { url: `${site.url}/hook`, secret: SECRET } })
    await until(async () => (await jobs.read(id)).webhook?.error?.status === 307)
    expect(hidden.requests).toEqual([])
  })

  test("the worker's SSRF guard checks a webhook again, even if it was allowed on submission", async () => {
    const [site, hook] = [await serve({ '/': '<title>Open</title>' }), await receiver()]
    const first = await service({ workJobs: false })
    const id = await jobsOf(first).add({ url: site.url, webhook: { url: hook.url, secret: SECRET } })
    await first.stop()
    const jobs = jobsOf(await service({ data: first.data, allowPrivate: [`127.0.0.1:${site.port}`] }))
    const job = await until(() => jobs.read(id).then((each) => each.webhook?.state === 'failed' && each))
    expect(job).toMatchObject({ state: 'done', webhook: { attempts: 1, error: { code: 'blocked_address' } } })
    expect(hook.requests).toEqual([])
  })

  test("/compat/queue takes what Microlink's queue takes", async () => {
    const site = await serve({ '/': '<title>Tides</title><h2>High water</h2>' })
    const running = await service()
    const jobs = jobsOf(running)
    const query = { url: site.url, priority: Number.MAX_SAFE_INTEGER, delay: 50, video: '', 'data.next.selector': 'h2' }
    expect((await running.get('/compat/queue', query, { method: 'HEAD' })).ok).toBe(false)
    const reply = await running.get('/compat/queue', { ...query, 'data.next.attr': 'text', fields: 'title', ref: '9' })
    expect(reply.status).toBe(201)
    expect(reply.headers.get('cache-control')).toBe('no-store')
    expect(await reply.json()).toEqual({ id: '1' })
    expect(await jobs.ended('1')).toMatchObject({
      priority: 2 ** 21 - 1,
      params: { ref: '9' },
      result: { data: { next: 'High water' } },
    })
    for (const none of ['', '0']) {
      const { id } = await (await running.get('/compat/queue', { url: site.url, priority: none, delay: none })).json()
      expect(await jobs.ended(id)).toMatchObject({ state: 'done', priority: 100 })
    }
    for (const refused of [{}, { url: site.url, allowPrivate: true }, { url: site.url, priority: 'high' }]) {
      expect((await running.get('/compat/queue', refused)).status).toBe(400)
    }
  })

  test('a bad request is refused with the cause, and stores nothing', async () => {
    const { get, post } = await service({ workJobs: false })
    const url = 'https://a.example/'
    for (const [body, cause] of [
      [{}, 'no link'],
      [[url], 'JSON object'],
      [{ url, urls: [url] }, 'not both'],
      [{ urls: [] }, '1 to 1000 links'],
      [{ urls: Array(1001).fill(url) }, '1 to 1000 links'],
      [{ url: 7 }, '"url"'],
      [{ url, priority: 0 }, '"priority"'],
      [{ url, delay: -1 }, '"delay"'],
      [{ url, allowPrivate: true }, 'operator'],
      [{ url, render: true }, '--allow-render'],
      [{ url, fields: ['colour'] }, '"fields"'],
      [{ url, siteNames: { a: 'b'.repeat(70_000) } }, '64 KiB'],
      [{ url, webhook: url }, '"secret"'],
      [{ url, webhook: { url, secret: 'short' } }, '"secret"'],
    ]) {
      const problem = await (await post('/v1/jobs', body)).json()
      expect(problem).toMatchObject({ status: 400, detail: expect.stringContaining(cause) })
    }
    for (const id of ['1', '0', 'meta', '1e3']) expect((await get(`/v1/jobs/${id}`)).status).toBe(404)
    expect((await get('/v1/jobs', { state: 'lost' })).status).toBe(400)
  })

  test('a job shows its link, valid or not, without the password', async () => {
    const jobs = jobsOf(await service({ fetch: mockFetch({}).fetch }))
    const shown = {
      'ann:hush@a.example/x': 'a.example/x',
      ' <https://ann:h@ush@a.example>': ' <https://a.example>',
      'ftp://ann:h@ush@a.example': 'ftp://a.example',
      'https://a.example//@ann': 'https://a.example//@ann',
      'mailto:ann@a.example': 'mailto:ann@a.example',
    }
    const ended = await Promise.all((await jobs.add({ urls: Object.keys(shown) })).map(jobs.ended))
    expect(ended.map(({ url }) => url)).toEqual(Object.values(shown))
    expect(JSON.stringify(ended)).not.toContain('ush')
  })

  test('a retry may have a Content-Type and no body', async () => {
    const running = await service()
    const jobs = jobsOf(running)
    const { id } = await jobs.ended(await jobs.add({ url: 'ftp://files.example/' }))
    const reply = await running.post(`/v1/jobs/${id}/retry`, undefined)
    expect(reply.status).toBe(202)
    expect(reply.headers.get('cache-control')).toBe('no-store')
  })

  test('each link counts against the rate limit, and reading a job does not', async () => {
    const running = await service({ workJobs: false, rateLimit: 5 })
    const urls = numbered({ url: 'https://ann:pw@a.example' }, 3)
    expect((await running.post('/v1/jobs', { urls })).headers.get('x-rate-limit-remaining')).toBe('2')
    expect((await running.post('/v1/jobs', { urls })).status).toBe(429)
    const read = await Promise.all(['1', '2', '3', '3', '3', '4'].map(jobsOf(running).read))
    expect(read.map(({ state, status }) => state ?? status)).toEqual([...Array(5).fill('waiting'), 404])
    expect(read[0].url).toBe('https://a.example/0')
  })
})

import { createHmac } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  BACK_ENDS,
  durableRedis,
  gatedSite,
  jobsOf,
  numbered,
  page,
  receiver,
  SECRET,
  until,
} from '../../support/jobs.ts'
import { serve } from '../../support/server.ts'
import { service } from '../../support/service.ts'

const signatureOf = (key, { headers, body }) =>
  `v1,${createHmac('sha256', key).update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`).digest('base64')}`

describe.each(BACK_ENDS)('jobs on %s', (backEnd) => {
  async function start(settings) {
    const place = backEnd === 'Redis' && { redis: (await durableRedis()).url, workJobs: true }
    const running = await service({ jobBackoff: 20, ...place, ...settings })
    return { ...running, jobs: jobsOf(running) }
  }

  test('a job is done with its options, and fills the cache', async () => {
    const site = await serve({ '/': '<title>Tides</title><meta name="description" content="Forty years of them">' })
    const { get, post, jobs } = await start()
    const reply = await post('/v1/jobs', { url: site.url, maxDescriptionLength: 12, priority: 3 })
    expect(reply.status).toBe(201)
    expect(await reply.json()).toEqual({ id: '1' })
    expect(reply.headers.get('location')).toBe('/v1/jobs/1')
    expect(await jobs.ended('1')).toEqual({
      id: '1',
      state: 'done',
      url: site.url,
      priority: 3,
      attempts: 1,
      createdAt: expect.stringMatching(/^20.*Z$/),
      finishedAt: expect.stringMatching(/^20.*Z$/),
      result: expect.objectContaining({ title: 'Tides', description: expect.stringMatching(/^Forty.{0,6}…$/) }),
    })
    const cached = await get('/v1/preview', { url: site.url, maxDescriptionLength: 12 })
    expect(cached.headers.get('x-cache-status')).toBe('HIT')
    expect(site.requests).toHaveLength(1)
  })

  test('a job is retried after each kind of transient failure', async () => {
    const times = []
    const failures = [
      // The connection is closed, because a broken keep-alive connection would be retried within the same attempt.
      (response) => response.writeHead(503, { connection: 'close' }).end(),
      (response) => response.destroy(),
      () => {},
      (response) => response.writeHead(429, { 'retry-after': '1' }).end(),
    ]
    const site = await serve((_, response) => times.push(Date.now()) && (failures.shift() ?? page)(response, 'Back'))
    const { jobs, logs } = await start()
    const id = await jobs.add({ url: site.url, timeout: 1500 })
    // Redis stores an attempt's error shortly before the job is delayed again.
    const isPutBack = (job) => job.lastError?.status === 429 && job.state !== 'active'
    const waiting = await until(() => jobs.read(id).then((job) => isPutBack(job) && job))
    expect(waiting).toMatchObject({ state: 'delayed', attempts: 4, dueAt: expect.any(String) })
    expect(await jobs.ended(id)).toMatchObject({ state: 'done', attempts: 5, result: { title: 'Back' } })
    expect(times[2] - times[1]).toBeGreaterThanOrEqual(40)
    expect(times[4] - times[3]).toBeGreaterThanOrEqual(1000)
    const codes = logs.filter(({ msg }) => msg === 'job').map(({ code }) => code)
    expect(codes).toEqual(['http_status', 'network', 'timeout', 'http_status', undefined])
  })

  test('permanent failures fail at once with the reason, and can be listed and retried', async () => {
    const routes = {}
    const site = await serve(routes)
    const { jobs } = await start({ blockUrls: [`${site.url}/private`] })
    const ids = await jobs.add({ urls: [`${site.url}/gone`, 'ftp://files.example/', `${site.url}/private`] })
    expect(await Promise.all(ids.map(jobs.ended))).toMatchObject([
      { state: 'failed', attempts: 1, error: { code: 'http_status', status: 404 } },
      { state: 'failed', attempts: 1, error: { code: 'invalid_url', message: expect.stringContaining('ftp://') } },
      { state: 'failed', attempts: 1, error: { code: 'blocked_by_policy' } },
    ])
    expect((await jobs.failed()).map(({ id }) => id).sort()).toEqual(ids)
    expect(await jobs.failed({ limit: 2, offset: 2 })).toHaveLength(1)

    routes['/gone'] = '<title>Found again</title>'
    expect((await jobs.retry(ids[0])).status).toBe(202)
    expect(await jobs.ended(ids[0])).toMatchObject({ state: 'done', result: { title: 'Found again' } })
    expect(await (await jobs.retry(ids[0])).json()).toMatchObject({ status: 409, code: 'conflict' })
    expect(await jobs.failed()).toHaveLength(2)
  })

  test('a job that is out of attempts fails with its last error', async () => {
    const site = await serve((_, response) => response.writeHead(500).end())
    const { jobs } = await start({ jobAttempts: 3 })
    const job = await jobs.ended(await jobs.add({ url: site.url }))
    expect(job).toMatchObject({ state: 'failed', attempts: 3, error: { status: 500 } })
    expect(site.requests).toHaveLength(3)
  })

  test('priority and delay are respected, and a slow site does not block others', async () => {
    const [slow, quick] = [await gatedSite(), await gatedSite()]
    const { jobs } = await start({ jobConcurrency: 2 })
    quick.open()
    const backlog = await jobs.add({ urls: numbered(slow, 20), priority: 9 })
    const posted = Date.now()
    const delayed = await jobs.add({ url: `${quick.url}/later`, delay: 500, priority: 1 })
    const urgent = await jobs.add({ url: `${slow.url}/urgent`, priority: 1 })
    expect(Date.parse((await jobs.ended(delayed)).finishedAt)).toBeGreaterThanOrEqual(posted + 500)
    await jobs.ended(await jobs.add({ url: `${quick.url}/last`, priority: 10 }))
    slow.open()
    await Promise.all([urgent, ...backlog].map(jobs.ended))
    expect(slow.requests.slice(0, 3).map(({ url }) => url)).toEqual(['/0', '/urgent', '/1'])
  })

  test('a job is visible to its own key only, and no key is stored', async () => {
    const site = await serve({})
    const running = await start({ apiKeys: ['key-of-ann', 'key-of-bo'] })
    const [ann, bo] = ['key-of-ann', 'key-of-bo'].map((key) => jobsOf(running, { 'x-api-key': key }))
    const { id } = await (await running.get('/compat/queue', { url: site.url, api_key: 'key-of-ann' })).json()
    expect(await ann.ended(id)).toMatchObject({ state: 'failed' })
    expect(await bo.read(id)).toMatchObject({ status: 404, code: 'not_found' })
    expect((await bo.retry(id)).status).toBe(404)
    expect(await ann.failed()).toHaveLength(1)
    expect(await bo.failed()).toHaveLength(0)
    expect(await running.jobs.read(id)).toMatchObject({ status: 401 })

    const { redis } = running.service
    const stored = redis
      ? JSON.stringify([await redis.keys('*'), await redis.hgetall(`descry:jobs:${id}`)])
      : readdirSync(running.data)
          .map((name) => readFileSync(join(running.data, name), 'latin1'))
          .join()
    expect(stored).toContain(site.url)
    expect(stored).not.toContain('key-of-ann')
  })

  test('a webhook is sent the signed result until it accepts it', async () => {
    const [site, hook] = [await serve({ '/': '<title>Tïdes</title>' }), await receiver(500, 404)]
    const { jobs } = await start()
    const id = await jobs.add({ url: site.url, webhook: { url: `${hook.url}/in`, secret: SECRET } })
    const job = await until(() => jobs.read(id).then((each) => each.webhook?.state === 'delivered' && each))
    expect(job).toMatchObject({ state: 'done', attempts: 1, webhook: { attempts: 3 } })
    expect(JSON.stringify(job)).not.toContain(SECRET)
    expect(site.requests).toHaveLength(1)
    expect(new Set(hook.calls.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1)
    for (const call of hook.calls) expect(call.headers['webhook-signature']).toBe(signatureOf(SECRET, call))
    expect(JSON.parse(hook.calls[0].body)).toMatchObject({ type: 'job.done', data: { id, result: { title: 'Tïdes' } } })
  })

  test('a webhook is told of a failure, and a 410 ends the calls', async () => {
    const [site, hook] = [await serve({}), await receiver(410)]
    const { jobs } = await start()
    const key = Buffer.alloc(24, 0xfe)
    const id = await jobs.add({ url: site.url, webhook: { url: hook.url, secret: `whsec_${key.toString('base64')}` } })
    await until(async () => (await jobs.read(id)).webhook?.state === 'failed')
    expect(hook.calls).toHaveLength(1)
    expect(hook.calls[0].headers['webhook-signature']).toBe(signatureOf(key, hook.calls[0]))
    expect(JSON.parse(hook.calls[0].body)).toMatchObject({ type: 'job.failed', data: { error: { status: 404 } } })

    await jobs.retry(id)
    await until(() => hook.calls.length === 2)
    expect(hook.calls[1].headers['webhook-id']).not.toBe(hook.calls[0].headers['webhook-id'])
  })
})

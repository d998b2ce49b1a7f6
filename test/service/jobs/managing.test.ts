import { once } from 'node:events'
import { createServer } from 'node:tls'
import { describe, expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../../support/command.ts'
import {
  BACK_ENDS,
  durableRedis,
  gatedSite,
  HAS_REDIS,
  jobsOf,
  numbered,
  receiver,
  SECRET,
  until,
} from '../../support/jobs.ts'
import { startRedis } from '../../support/programs.ts'
import { serve } from '../../support/server.ts'
import { passTime, problemIn, service } from '../../support/service.ts'

describe.each(BACK_ENDS)('on %s', (backEnd) => {
  async function started(settings) {
    const store = backEnd === 'Redis' ? { redis: (await durableRedis()).url } : { data: scratchFolder() }
    const running = await service({ ...store, workJobs: true, ...settings })
    const listed = async (query) => (await running.json('/v1/jobs', query)).jobs.map(({ id }) => id)
    const cancel = (id, headers) => running.get(`/v1/jobs/${id}`, {}, { method: 'DELETE', headers })
    const metrics = async () => (await (await running.get('/metrics')).text()).split('\n')
    return { ...running, store, jobs: jobsOf(running), listed, cancel, metrics }
  }

  test('jobs are listed and counted in every state', async () => {
    const [slow, site, hook] = [await gatedSite(), await serve({ '/': '<title>A</title>' }), await receiver(500)]
    const { jobs, listed, metrics } = await started({ maxPerSite: 1, jobBackoff: '1h' })
    const done = await jobs.add({ url: site.url })
    await jobs.ended(done)
    const calling = await jobs.add({ url: site.url, webhook: { url: hook.url, secret: SECRET } })
    const failed = await jobs.add({ url: `${site.url}/gone` })
    // Jobs that a Redis worker takes at the same moment may start in either order, so the first is added alone.
    const [first, ...others] = numbered(slow, 3)
    const active = await jobs.add({ url: first })
    await until(() => slow.requests.length === 1)
    const waiting = await jobs.add({ urls: others })
    const delayed = await jobs.add({ url: site.url, delay: 60_000 })
    const expected = { active: [active], waiting, delayed: [delayed], failed: [failed], done: [calling, done] }
    for (const [state, ids] of Object.entries(expected)) await expect.poll(() => listed({ state })).toEqual(ids)
    expect(await listed({ offset: 2, limit: 3 })).toEqual([waiting[1], delayed, failed])
    await expect
      .poll(metrics)
      .toEqual(
        expect.arrayContaining([
          'descry_queue_depth{state="waiting"} 2',
          'descry_queue_depth{state="active"} 1',
          'descry_job_failures_total{code="http_status"} 1',
          expect.stringMatching(/^descry_queue_oldest_waiting_seconds (?!0$)/),
        ]),
      )
    slow.open()
  })

  test('a cancelled job is gone and never begins, and later jobs still run', async () => {
    const slow = await gatedSite()
    const { jobs, cancel, get } = await started({ maxPerSite: 1 })
    const [active, cancelled, last] = await jobs.add({ urls: numbered(slow, 3) })
    await until(() => slow.requests.length === 1)
    await problemIn(cancel(active), 409, 'conflict')
    await until(async () => (await cancel(cancelled)).status === 204)
    await problemIn(get(`/v1/jobs/${cancelled}`), 404, 'not_found')
    slow.open()
    await jobs.ended(last)
    expect(slow.requests.map(({ url }) => url)).toEqual(['/0', '/2'])
  })

  test("another key's job is neither listed nor cancelled", async () => {
    const running = await started({ apiKeys: ['a', 'b'], workJobs: false })
    const id = await jobsOf(running, { 'x-api-key': 'a' }).add({ url: 'https://a.example/' })
    await problemIn(running.cancel(id, { 'x-api-key': 'b' }), 404, 'not_found')
    expect(await running.listed({ api_key: 'a' })).toEqual([id])
    expect(await running.listed({ api_key: 'b' })).toEqual([])
  })

  test('a full queue rejects the whole request, and accepts jobs again once there is room', async () => {
    const { jobs, post, cancel, listed } = await started({ maxJobs: 3, workJobs: false })
    const urls = ['https://a.example/', 'https://b.example/']
    const [first] = await jobs.add({ urls })
    await problemIn(post('/v1/jobs', { urls }), 503, 'overloaded')
    await cancel(first)
    const replies = await Promise.all([post('/v1/jobs', { urls }), post('/v1/jobs', { urls })])
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 503])
    expect(await listed()).toHaveLength(3)
  })

  test('readiness fails while jobs are waiting and no worker is running', async () => {
    const site = await serve({ '/': '<title>A</title>' })
    const { jobs, json, store } = await started({ workJobs: false })
    expect(await json('/readyz')).toEqual({ status: 'ok', faults: [] })
    await jobs.add({ url: site.url })
    passTime(10_000)
    await expect.poll(() => json('/readyz')).toMatchObject({ status: 'unready', faults: [{ check: 'jobs' }] })
    await service({ ...store, workJobs: true })
    await expect.poll(() => json('/readyz')).toMatchObject({ status: 'ok' })
  })
})

describe.skipIf(!HAS_REDIS)('a hosted Redis', () => {
  test('runs jobs even if INFO is denied, and fails readiness when it is down', async () => {
    const redis = await startRedis('--user', 'ada', 'on', '>pw', '~*', '&*', '+@all', '-@dangerous')
    onTestFinished(redis.close)
    const site = await serve({ '/': '<title>A</title>' })
    const running = await service({ redis: redis.url.replace('//', '//ada:pw@'), workJobs: true })
    const jobs = jobsOf(running)
    expect((await jobs.ended(await jobs.add({ url: site.url }))).state).toBe('done')
    await redis.stop()
    expect(await running.json('/readyz')).toMatchObject({
      faults: [{ check: 'store', message: expect.stringMatching(/^Redis/) }],
    })
    await redis.start()
  })

  test('gets its host name through SNI', async () => {
    const names = []
    const server = createServer({ SNICallback: (name, done) => names.push(name) && done(new Error('Enough')) })
    await once(server.listen(0, 'localhost'), 'listening')
    onTestFinished(() => void server.close())
    await service({ redis: `rediss://localhost:${server.address().port}` })
    expect(new Set(names)).toEqual(new Set(['localhost']))
  })
})

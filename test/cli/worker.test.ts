// These tests kill real processes, and check that every accepted job still completes.
import { availableParallelism } from 'node:os'
import { describe, expect, test } from 'vitest'
import { descry, scratchFolder } from '../support/command.ts'
import { durableRedis, gatedSite, HAS_REDIS, jobsOf, numbered, until, workerCommand } from '../support/jobs.ts'
import { service, serviceCommand } from '../support/service.ts'

const QUICK = ['--job-lease', '1s', '--job-backoff', '50']
const LONG_TIMEOUT = { timeout: 60_000 }

async function expectAllDone(jobs, ids) {
  const titles = []
  for (const id of ids) titles.push((await jobs.ended(id)).result?.title)
  expect(titles).toEqual(ids.map((_, at) => `Tide ${at}`))
}

describe('one machine', LONG_TIMEOUT, () => {
  test('kill -9 of the service in the middle of its jobs', async () => {
    const site = await gatedSite()
    const first = await serviceCommand(QUICK)
    const ids = await jobsOf(first).add({ urls: numbered(site, 30) })
    await until(() => site.requests.length === 8)
    // Kill the service immediately after it has accepted a job.
    ids.push(await jobsOf(first).add({ url: `${site.url}/30`, delay: 200 }))
    await first.stop('SIGKILL')
    site.open()
    await expectAllDone(jobsOf(await serviceCommand(QUICK, { data: first.data })), ids)
    expect(site.requests).toHaveLength(31 + 8)
  })

  test('on SIGTERM the service finishes the jobs in progress, and keeps the rest', async () => {
    const site = await gatedSite()
    const first = await serviceCommand()
    const ids = await jobsOf(first).add({ urls: numbered(site, 12) })
    await until(() => site.requests.length === 8)
    const stopped = first.stop()
    await until(() => first.get('/v1/jobs/1').then((reply) => !reply.ok, Boolean))
    site.open()
    expect(await stopped).toBe(0)
    await expectAllDone(jobsOf(await service({ data: first.data })), ids)
    expect(site.requests).toHaveLength(12)
  })

  test('descry worker starts one process per core, and they exit when it is killed', async () => {
    const site = await gatedSite()
    const front = await service({ workJobs: false })
    const worker = workerCommand([], front.data)
    await until(() => worker.logs.length > 0)
    expect(worker.logs[0].workers).toBe(availableParallelism())
    await until(() => worker.pids().length === availableParallelism())
    site.open()
    await expectAllDone(jobsOf(front), await jobsOf(front).add({ urls: numbered(site, 40) }))
    expect(site.requests).toHaveLength(40)
    await worker.stop('SIGKILL')
  })

  test('an invalid flag is reported once', async () => {
    const { status, stderr } = await descry(['worker', '--workers', '0'])
    expect(status).toBe(2)
    expect(stderr).toBe('descry: --workers must be a whole number from 1 to 1024. (invalid_option)\n')
    expect((await descry(['worker', '--help'])).stdout).toContain('--job-concurrency')
  })
})

describe.skipIf(!HAS_REDIS)('many machines', LONG_TIMEOUT, () => {
  async function cluster(flags = QUICK) {
    const [redis, site] = [await durableRedis(), await gatedSite()]
    const front = await service({ redis: redis.url, allowPrivate: ['127.0.0.1'] })
    const worker = workerCommand(['--redis', redis.url, '--workers', '1', ...flags], scratchFolder())
    return { redis, site, front, worker, jobs: jobsOf(front) }
  }

  test('kill -9 of a worker in the middle of its jobs', async () => {
    const { site, front, worker, jobs } = await cluster()
    const ids = await jobs.add({ urls: numbered(site, 30) })
    await until(() => site.requests.length === 8 && worker.pids().length === 1)
    process.kill(worker.pids()[0], 'SIGKILL')
    await until(() => worker.logs.some(({ msg, signal }) => /has died/.test(msg) && signal === 'SIGKILL'))
    site.open()
    await expectAllDone(jobs, ids)
    expect(new Set(worker.pids()).size).toBe(2)
    await until(() => new Set(worker.logs.filter(({ state }) => state === 'done').map(({ job }) => job)).size === 30)
    const cached = await front.get('/v1/preview', { url: `${site.url}/3` })
    expect(cached.headers.get('x-cache-status')).toBe('HIT')
  })

  test('kill -9 of Redis in the middle of a run', async () => {
    const { redis, site, front, jobs } = await cluster()
    site.open()
    const urls = numbered(site, 60)
    const ids = await jobs.add({ urls: urls.slice(0, 10) })
    await expectAllDone(jobs, ids)
    site.shut()
    ids.push(...(await jobs.add({ urls: urls.slice(10, 59) })))
    await until(() => site.requests.length >= 18)
    await redis.stop('SIGKILL')

    const refused = await front.post('/v1/jobs', { url: urls[59] })
    expect(refused.status).toBe(503)
    expect((await refused.json()).code).toBe('unavailable')
    site.open()
    await redis.start()
    ids.push(await until(() => jobs.add({ url: urls[59] })))
    await expectAllDone(jobs, ids)
  })

  test('a service and a worker that start before Redis', async () => {
    const [redis, site] = [await durableRedis(), await gatedSite()]
    await redis.stop()
    const jobs = jobsOf(await service({ redis: redis.url }))
    const worker = workerCommand(['--redis', redis.url, '--workers', '1'], scratchFolder())
    await until(() => worker.pids().length === 1)
    await redis.start()
    site.open()
    await expectAllDone(jobs, await until(() => jobs.add({ urls: numbered(site, 3) })))
  })

  test('on SIGTERM a worker finishes its jobs, and takes no more', async () => {
    const { site, worker, jobs } = await cluster([])
    const ids = await jobs.add({ urls: numbered(site, 12) })
    await until(() => site.requests.length === 8)
    const stopped = worker.stop()
    await until(() => worker.logs.some(({ msg }) => msg === 'A worker is finishing its jobs'))
    site.open()
    expect(await stopped).toBe(0)
    expect(await worker.stderr).toBe('')
    const states = (await Promise.all(ids.map(jobs.read))).map(({ state }) => state)
    expect(states).toEqual([...Array(8).fill('done'), ...Array(4).fill('waiting')])
  })

  test('a worker stops on SIGTERM while Redis is down', async () => {
    const { redis, worker } = await cluster()
    await until(() => worker.pids().length === 1)
    await redis.stop()
    expect(await worker.stop()).toBe(0)
  })
})

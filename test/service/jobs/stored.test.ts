import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { Redis } from 'ioredis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { openDatabase } from '../../../src/cache/stores/sqlite.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import { BACK_ENDS, durableRedis, gatedSite, HAS_REDIS, jobsOf, numbered, until } from '../../support/jobs.ts'
import { LANTERN } from '../../support/lantern.ts'
import { startRedis } from '../../support/programs.ts'
import { mockFetch, serve } from '../../support/server.ts'
import { passTime, service, serviceOn } from '../../support/service.ts'

describe('what is stored', () => {
  test('a file of a newer Descry is refused, and left as it is', async () => {
    const { data, stop } = await service()
    await stop()
    const database = await openDatabase(join(data, 'descry.sqlite'))
    database.exec("UPDATE schema_versions SET version = 99 WHERE part = 'jobs'")
    for (const command of ['serve', 'worker']) {
      const { status, stderr } = await descry([command, '--data', data, '--port', '0'])
      expect(status).toBe(2)
      expect(stderr).toMatch(/newer Descry: its jobs tables are at version 99/)
    }
    expect(database.prepare("SELECT version FROM schema_versions WHERE part = 'jobs'").all()).toEqual([{ version: 99 }])
  })

  // Never change these two to fit the code, because they are what the first release stored.
  const orderFor = (url) =>
    `{"format":1,"options":{"fields":["title"]},"priority":7,"owner":"","url":"${url}","createdAt":1790000000000}`
  const PROGRESS = '{"attempts":2,"error":{"code":"timeout","message":"No answer."},"dueAt":1790000003000}'
  const DONE = { state: 'done', attempts: 3, priority: 7, result: { title: 'Kept' } }

  /** Reads data that the first release wrote: done, failed, retrying, waiting and delayed jobs, and a signed URL. */
  const written = (name) => readFileSync(new URL(`../../fixtures/jobs/format-1/${name}`, import.meta.url))
  const { writtenAt, signed } = JSON.parse(written('about.json'))

  async function restored(backEnd) {
    if (backEnd === 'Redis') {
      const { url } = await durableRedis()
      const redis = new Redis(url)
      for (const line of String(written('redis.jsonl')).trim().split('\n')) await redis.call(...JSON.parse(line))
      redis.disconnect()
      return { redis: url }
    }
    const data = scratchFolder()
    writeFileSync(join(data, 'descry.sqlite'), gunzipSync(written('descry.sqlite.gz')))
    return { data }
  }

  test.each(BACK_ENDS)('data that the first release wrote to %s opens, and its jobs resume', async (backEnd) => {
    passTime(writtenAt - Date.now())
    const place = await restored(backEnd)
    const idle = await serviceOn(LANTERN, { ...place, workJobs: false })
    const { jobs } = await idle.json('/v1/jobs')
    expect(jobs.map(({ id, state }) => `${id} ${state}`)).toEqual([
      '4 waiting',
      '3 delayed',
      '5 delayed',
      '2 failed',
      '1 done',
    ])
    expect(jobs.slice(3)).toMatchObject([{ error: { status: 404 } }, { result: { title: 'Kept' } }])
    expect(await (await idle.get('/metrics')).text()).toContain('descry_queue_depth{state="delayed"} 2')
    expect((await idle.get('/v1/image', new URLSearchParams(signed[backEnd]))).status).toBe(200)
    await idle.stop()

    passTime(2 * 24 * 3_600_000)
    const working = jobsOf(
      await service({ ...place, workJobs: true, fetch: mockFetch(() => '<title>Kept</title>').fetch }),
    )
    await working.retry('2')
    for (const id of ['2', '3', '4', '5']) expect((await working.ended(id)).result.title).toBe('Kept')
    expect(await working.add({ url: 'https://lantern.example/' })).toBe('6')
  })

  test('a job that a worker of the first release died on is run again', async () => {
    const [site, { data }] = [await serve({ '/': '<title>Kept</title>' }), await restored('SQLite')]
    const database = await openDatabase(join(data, 'descry.sqlite'))
    database
      .prepare("INSERT INTO jobs VALUES (41, 'active', 1790000018000, 7, 'a', '', NULL, 'lost', 0, ?, ?)")
      .run(orderFor(site.url), PROGRESS)
    database.exec('DELETE FROM jobs WHERE id < 41; DELETE FROM job_heads')
    expect(await jobsOf(await service({ data })).ended('41')).toMatchObject(DONE)
  })

  test.skipIf(!HAS_REDIS)(
    'a job in the first Redis format is run, and one in a later format is postponed',
    async () => {
      const site = await serve({ '/': '<title>Kept</title>' })
      const { url } = await durableRedis()
      const redis = new Redis(url)
      onTestFinished(() => redis.disconnect())
      for (const [id, format] of [
        ['41', 1],
        ['42', 99],
      ]) {
        const order = orderFor(site.url).replace('"format":1', `"format":${format}`)
        const data = `{"order":${order},"progress":${PROGRESS},"round":0,"stallsBefore":0}`
        await redis.hset(`descry:jobs:${id}`, {
          name: 'preview',
          data,
          opts: '{"priority":7}',
          priority: 7,
          timestamp: 1,
        })
        await redis.zadd('descry:jobs:prioritized', 7 * 2 ** 32, id)
      }
      const running = await service({ redis: url, workJobs: true })
      expect(await jobsOf(running).ended('41')).toMatchObject(DONE)
      await until(async () => (await jobsOf(running).read('42')).state === 'delayed')
      expect(running.logs).toContainEqual(expect.objectContaining({ job: '42', msg: expect.stringMatching(/newer/) }))
      expect(site.requests).toHaveLength(1)
    },
  )

  test.skipIf(!HAS_REDIS)("stale parking records in Redis do not block a site's jobs", async () => {
    const site = await gatedSite()
    const running = await service({ redis: (await durableRedis()).url, workJobs: true, maxPerSite: 1 })
    const jobs = jobsOf(running)
    site.open()
    await jobs.ended(await jobs.add({ url: site.url }))
    site.shut()
    const ids = await jobs.add({ urls: numbered(site, 3) })
    await until(async () => (await running.service.redis.zcard('descry:parked-jobs')) === 2)
    // Job 1 is done, and job 99 does not exist.
    for (const id of ['1', '99']) {
      await running.service.redis.zadd(
        'descry:parked-jobs',
        0,
        `127.0.0.1:${site.port} 0000001 ${id.padStart(16, '0')}`,
      )
    }
    site.open()
    for (const id of ids) expect((await jobs.ended(id)).state).toBe('done')
  })

  test('a job that was interrupted too often fails as interrupted', async () => {
    const first = await service({ workJobs: false })
    const site = await serve({ '/': '<title>Harmless</title>' })
    const id = await jobsOf(first).add({ url: site.url })
    first.service.database.exec("UPDATE jobs SET stage = 'active', interruptions = 10")
    const jobs = jobsOf(await service({ data: first.data }))
    expect(await jobs.ended(id)).toMatchObject({ state: 'failed', error: { code: 'interrupted' } })
    await jobs.retry(id)
    expect((await jobs.ended(id)).state).toBe('done')
  })

  test.skipIf(!HAS_REDIS)('a Redis that may lose jobs gets a warning', async () => {
    const careless = await startRedis('--maxmemory-policy', 'allkeys-lru')
    onTestFinished(careless.close)
    const warnings = async ({ url }) =>
      (await service({ redis: url })).logs.filter(({ level }) => level === 'warn').map(({ msg }) => msg)
    expect((await warnings(careless)).join()).toMatch(/appendonly yes.*noeviction/)
    expect(await warnings(await durableRedis())).toEqual([])
  })
})

import { closeSync, openSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { descry, scratchFolder } from '../support/command.ts'
import { jobsOf, until } from '../support/jobs.ts'
import { changingSite, headersOf, service } from '../support/service.ts'

const PAGE_BYTES = 4096

/** Makes a data folder with a cached preview and the jobs 1 and 2. Job 3 was deleted. */
async function filled() {
  const [site, running] = [await changingSite(), await service({ workJobs: false })]
  await running.get('/v1/preview', { url: site.url })
  await jobsOf(running).add({ urls: Array(3).fill(site.url) })
  await running.get('/v1/jobs/3', {}, { method: 'DELETE' })
  const pages = running.service.database.prepare('SELECT name, rootpage FROM sqlite_master').all()
  await running.stop()
  const damage = (name) => {
    const file = openSync(join(running.data, 'descry.sqlite'), 'r+')
    const { rootpage } = pages.find((row) => row.name === name)
    writeSync(file, Buffer.alloc(PAGE_BYTES, 0xab), 0, PAGE_BYTES, (rootpage - 1) * PAGE_BYTES)
    closeSync(file)
  }
  return { site, data: running.data, damage }
}

async function expectSound(running, site) {
  expect(running.service.database.prepare('PRAGMA integrity_check').all()).toEqual([{ integrity_check: 'ok' }])
  expect((await running.json('/v1/jobs')).jobs.map(({ id }) => id)).toEqual(['1', '2'])
  expect(await (await running.get('/metrics')).text()).toContain('descry_queue_depth{state="waiting"} 2')
  expect(await jobsOf(running).add({ url: site.url })).toBe('4')
}

describe.each(['cache', 'sqlite_autoindex_cache_1', 'pictures_total'])('with a damaged page in %s', (name) => {
  test('the service rebuilds the cache, also for another process, and keeps the jobs', async () => {
    const { site, data, damage } = await filled()
    damage(name)
    const [first, second] = [await service({ data, workJobs: false }), await service({ data, workJobs: false })]
    let count = 0
    await until(async () => {
      const url = `${site.url}/${count++}`
      await first.get('/v1/preview', { url })
      return (await headersOf(second.get('/v1/preview', { url })))['x-cache-status'] === 'HIT'
    })
    expect([...first.logs, ...second.logs].map(({ msg }) => msg).join()).toContain('Emptying the cache')
    await expectSound(second, site)
  })

  test('a backup has every job', async () => {
    const [{ site, data, damage }, copy] = [await filled(), scratchFolder()]
    damage(name)
    const { status, stderr } = await descry(['backup', join(copy, 'descry.sqlite'), '--data', data])
    expect(stderr).toContain('every job but not the cache')
    expect(status).toBe(0)
    await expectSound(await service({ data: copy, workJobs: false }), site)
  })
})

test('a backup fails if the jobs are damaged', async () => {
  const { data, damage } = await filled()
  damage('jobs')
  const failed = await descry(['backup', join(scratchFolder(), 'copy.sqlite'), '--data', data])
  expect(failed).toMatchObject({ status: 2, stderr: expect.stringContaining('it is damaged') })
})

// These tests cover a Redis that is reachable but rejects writes.
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { durableRedis, gatedSite, HAS_REDIS, jobsOf, numbered, until } from '../../support/jobs.ts'
import { service } from '../../support/service.ts'

function adminOf(server) {
  const admin = new Redis(server.url)
  onTestFinished(() => admin.disconnect())
  return admin
}

/** Proxies one address to whichever server `port` names, as a hosted Redis does. Open connections are not moved. */
async function sharedAddress(port) {
  const address = { port, url: '' }
  const server = createServer((socket) => {
    const onward = connect(address.port, '127.0.0.1')
    for (const each of [socket, onward])
      each.on('error', () => {}).on('close', () => [socket.destroy(), onward.destroy()])
    socket.pipe(onward).pipe(socket)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return Object.assign(address, { url: `redis://127.0.0.1:${server.address().port}` })
}

describe.skipIf(!HAS_REDIS)('jobs on Redis', () => {
  test('while it is full, jobs are refused and the worker backs off; accepted jobs finish afterwards', async () => {
    const [redis, site] = [await durableRedis(), await gatedSite()]
    const admin = adminOf(redis)
    const front = await service({ redis: redis.url })
    const ids = await jobsOf(front).add({ urls: numbered(site, 20) })
    await admin.config('SET', 'maxmemory', '1')
    expect((await front.post('/v1/jobs', { url: site.url })).status).toBe(503)

    site.open()
    const { logs } = await service({ redis: redis.url, workJobs: true, jobLease: 1000 })
    await until(() => logs.some(({ err }) => /OOM/.test(err?.message)))
    await sleep(500)
    expect(Number(/errorstat_OOM:count=(\d+)/.exec(await admin.info('errorstats'))[1])).toBeLessThan(50)
    await admin.config('SET', 'maxmemory', '0')
    for (const id of ids) expect((await jobsOf(front).ended(id)).state).toBe('done')
  })

  test('after a failover that leaves the old server up as a replica, jobs continue on the new primary', async () => {
    const [old, next, site] = [await durableRedis(), await durableRedis(), await gatedSite()]
    const address = await sharedAddress(old.port)
    const jobs = jobsOf(await service({ redis: address.url, workJobs: true, jobLease: 1000 }))
    site.open()
    await jobs.ended(await jobs.add({ url: `${site.url}/before` }))

    address.port = next.port
    await adminOf(old).replicaof('127.0.0.1', next.port)
    const id = await until(() => jobs.add({ url: `${site.url}/after` }))
    expect(await jobs.ended(id)).toMatchObject({ state: 'done', result: { title: 'Tide after' } })
  })
})

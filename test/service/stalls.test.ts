import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, openSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'libsql'
import { describe, expect, onTestFinished, test } from 'vitest'
import { RUN_COMMAND, scratchFolder } from '../support/command.ts'
import { BACK_ENDS, durableRedis, gatedSite, HAS_REDIS, jobsOf, numbered, until } from '../support/jobs.ts'
import { freePort } from '../support/programs.ts'
import { redirect, serve } from '../support/server.ts'
import { changingSite, headersOf, passTime, problemIn, service } from '../support/service.ts'

const storeOf = async (backEnd) =>
  backEnd === 'Redis' ? { redis: (await durableRedis()).url, workJobs: true } : { data: scratchFolder() }

test('while another process locks the database, previews work, readiness fails and jobs wait', async () => {
  const [site, running] = [await changingSite(), await service()]
  const { get, json, data } = running
  const jobs = jobsOf(running)
  const release = site.hold()
  const begun = await jobs.add({ url: `${site.url}/begun` })
  await until(() => site.requests.length === 1)
  const other = new Sqlite(join(data, 'descry.sqlite'))
  onTestFinished(() => void other.close())
  other.exec('PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE')
  release()

  const later = jobs.add({ url: `${site.url}/later` })
  for (const status of ['MISS', 'HIT'])
    expect((await headersOf(get('/v1/preview', { url: site.url })))['x-cache-status']).toBe(status)
  expect(await json('/readyz')).toMatchObject({
    faults: [{ check: 'store', message: expect.stringContaining('locked') }],
  })
  expect(await json('/healthz')).toEqual({ status: 'ok' })
  other.exec('COMMIT')

  for (const id of [begun, await later]) expect((await jobs.ended(id)).state).toBe('done')
  await until(async () => (await get('/readyz')).ok)
  const restarted = await service({ data })
  expect((await headersOf(restarted.get('/v1/preview', { url: site.url })))['x-cache-status']).toBe('HIT')
})

describe('a log that cannot be written', () => {
  async function loggingTo(stdout) {
    const port = await freePort()
    const args = [...RUN_COMMAND, 'serve', '--port', port, '--data', scratchFolder()]
    const child = spawn(process.execPath, args, { stdio: ['ignore', stdout, 'inherit'] })
    onTestFinished(() => void child.kill('SIGKILL'))
    const get = (path, init) => fetch(`http://127.0.0.1:${port}${path}`, init)
    await until(() => get('/healthz'))
    const dropped = async () =>
      Number(/^descry_log_dropped_lines_total (\d+)/m.exec(await (await get('/metrics')).text())[1])
    const stop = async () => child.kill() && (await once(child, 'exit'))[0]
    return { child, get, dropped, stop }
  }

  test.skipIf(!existsSync('/dev/full'))('on a full disk has its lines dropped and counted', async () => {
    const { get, dropped, stop } = await loggingTo(openSync('/dev/full', 'w'))
    const before = await until(dropped)
    for (let count = 0; count < 5; count++) await get('/nowhere')
    await until(async () => (await dropped()) >= before + 5)
    expect(await stop()).toBe(0)
  })

  test('in a full pipe blocks neither requests nor shutdown', async () => {
    const { get, child, stop } = await loggingTo('pipe')
    child.stdout.pause()
    const init = { headers: { 'x-request-id': 'x'.repeat(128) } }
    const hundred = () =>
      Promise.all(Array.from({ length: 100 }, () => get('/nowhere', init).then((reply) => reply.text())))
    for (let round = 0; round < 15; round++) await hundred()
    expect(await stop()).toBe(0)
  })
})

describe('slow sites', () => {
  const SMALL = { maxConcurrent: 16, maxPerSite: 2 }
  const manyOf = (count, make) => Promise.all(Array.from({ length: count }, make))

  async function flooded(links) {
    const [quick, running] = [await changingSite(), await service(SMALL)]
    let refused = 0
    for (const url of links)
      running.get('/v1/preview', { url }).then(
        ({ status }) => (refused += Number(status === 503)),
        () => {},
      )
    await until(() => refused + running.service.fetchesUnderWay() === links.length && refused > 0)
    expect((await running.json('/v1/preview', { url: quick.url })).title).toBe('Visit 1')
  }

  test('a few of them leave room for the others', async () => {
    const slow = await manyOf(3, gatedSite)
    await flooded(slow.flatMap((site) => numbered(site, 10)))
    for (const site of slow) site.open()
  })

  test('short links count against the site that they lead to', async () => {
    const slow = await gatedSite()
    const shorteners = await manyOf(12, () =>
      serve((request, response) => redirect(slow.url + request.url)(request, response)),
    )
    await flooded(shorteners.flatMap((site) => numbered(site, 2)))
    await until(() => slow.requests.length >= 2)
    expect(slow.requests).toHaveLength(2)
    slow.open()
  })

  test.each(BACK_ENDS)('jobs on %s count against the site that they redirect to', async (backEnd) => {
    const [slow, quick] = [await gatedSite(), await changingSite()]
    const shorteners = await manyOf(4, () =>
      serve((request, response) =>
        redirect(`${slow.url}/${request.socket.localPort}${request.url}`)(request, response),
      ),
    )
    const jobs = jobsOf(await service({ ...(await storeOf(backEnd)), jobConcurrency: 4, jobAttempts: 1 }))
    const ids = await jobs.add({ urls: shorteners.flatMap((site) => numbered(site, 3)) })
    expect((await jobs.ended(await jobs.add({ url: quick.url }))).state).toBe('done')
    slow.open()
    for (const id of ids) expect(await jobs.ended(id)).toMatchObject({ state: 'done', attempts: 1 })
  })
})

test.each(BACK_ENDS)("a site's 429 delays its other links, on every instance with the same %s", async (backEnd) => {
  const [site, store] = [await changingSite(), await storeOf(backEnd)]
  const [first, second] = [await service({ ...store, jobAttempts: 1 }), await service({ ...store, workJobs: false })]
  site.reply = (response) => response.writeHead(429, { 'retry-after': '60' }).end()
  await first.get('/v1/preview', { url: `${site.url}/a` })
  const held = second.get('/v1/preview', { url: `${site.url}/b` })
  expect(await problemIn(held, 502, 'http_status')).toMatchObject({ originStatus: 429 })
  expect(Number((await headersOf(held))['retry-after'])).toBeGreaterThan(30)
  const id = await jobsOf(second).add({ url: `${site.url}/c` })
  await until(async () => (await jobsOf(second).read(id)).state === 'delayed')
  expect((await jobsOf(second).read(id)).attempts).toBe(0)
  expect(site.requests).toHaveLength(1)

  site.reply = undefined
  passTime(61_000)
  expect((await second.json('/v1/preview', { url: `${site.url}/b` })).title).toBe('Visit 2')
})

test.skipIf(!HAS_REDIS)('siteRate applies across the instances on one Redis', async () => {
  const [site, settings] = [await changingSite(), { redis: (await durableRedis()).url, siteRate: 0.01 }]
  const [first, second] = [await service(settings), await service(settings)]
  await first.get('/v1/preview', { url: `${site.url}/a` })
  await problemIn(second.get('/v1/preview', { url: `${site.url}/b` }), 504, 'timeout')
  expect(site.requests).toHaveLength(1)
})

test('a link that fails inside a batch request is logged and counted', async () => {
  const [site, { post, get, logs }] = [await serve({ '/a': '<title>A</title>' }), await service()]
  await post('/v1/previews', { urls: [`${site.url}/a`, `${site.url}/gone`] })
  await until(() => logs.some(({ msg }) => msg === 'link failed'))
  expect(logs.filter(({ msg }) => msg === 'link failed')).toMatchObject([{ code: 'http_status', site: '127.0.0.1' }])
  expect(await (await get('/metrics')).text()).toContain('descry_errors_total{code="http_status"} 1')
})

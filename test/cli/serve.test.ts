import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, statSync, watch, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { descry, RUN_COMMAND, scratchFolder } from '../support/command.ts'
import { gatedSite, jobsOf, numbered, until } from '../support/jobs.ts'
import { serve } from '../support/server.ts'
import { changingSite, service, serviceCommand } from '../support/service.ts'

/** Each request uses a new connection, so that the requests are spread across the processes. */
const statusOf = (url) =>
  new Promise((resolve, reject) =>
    get(url, { agent: false }, (reply) => resolve(reply.resume().statusCode)).on('error', reject),
  )

describe('--processes', () => {
  test('share the rate limit, the cache and the metrics, and one that dies is replaced', async () => {
    const [site, running] = [await changingSite(), await serviceCommand(['--processes', '2', '--rate-limit', '5'])]
    const statuses = []
    for (let count = 0; count < 7; count++) statuses.push(await statusOf(`${running.url}/v1/preview?url=${site.url}`))
    expect(statuses).toEqual([200, 200, 200, 200, 200, 429, 429])
    expect(site.requests).toHaveLength(1)

    const pids = () => new Set(running.logs.filter(({ msg }) => msg === 'request').map(({ pid }) => pid))
    const metrics = async () => (await running.get('/metrics')).text()
    const total = 'descry_requests_total{route="/v1/preview",status="200"} 5'
    await expect.poll(() => pids().size).toBe(2)
    await expect.poll(metrics).toContain(total)
    process.kill([...pids()][0], 'SIGKILL')
    await until(() => running.logs.filter(({ msg }) => msg.startsWith('Listening')).length === 3)
    await expect.poll(metrics).toContain(total)
    expect(await statusOf(`${running.url}/v1/preview?url=${site.url}`)).toBe(429)
    expect(await running.stop()).toBe(0)
  })

  test('share the per-site limit, and finish the requests in progress before they exit', async () => {
    const [site, running] = [await gatedSite(), await serviceCommand(['--processes', '2', '--max-per-site', '1'])]
    const replies = Promise.all(numbered(site, 4).map((url) => statusOf(`${running.url}/v1/preview?url=${url}`)))
    await expect.poll(async () => (await running.get('/metrics')).text()).toContain('descry_fetches_under_way 4')
    await until(() => site.requests.length > 0)
    const stopped = running.stop()
    await until(() => running.logs.filter(({ msg }) => msg.startsWith('Closing')).length === 2)
    expect(site.requests).toHaveLength(1)
    site.open()
    expect(await replies).toEqual([200, 200, 200, 200])
    expect(await stopped).toBe(0)
  })

  test('pass on the connection that was being handed to one that dies', async () => {
    const running = await serviceCommand(['--processes', '2'])
    const { pid } = await until(() => running.logs.find(({ msg }) => msg.startsWith('Listening')))
    process.kill(pid, 'SIGSTOP')
    let answered = 0
    const replies = [1, 2, 3, 4].map(() => statusOf(`${running.url}/healthz`).finally(() => answered++))
    // One connection waits for the stopped process to acknowledge it.
    await until(() => answered === 3).finally(() => process.kill(pid, 'SIGKILL'))
    expect(await Promise.all(replies)).toEqual([200, 200, 200, 200])
  })

  test('exit with the reason if the port is in use', async () => {
    const { port } = await serve({})
    const { status, stderr } = await descry(['serve', '--processes', '2', '--port', port, '--data', scratchFolder()])
    expect(status).toBe(2)
    expect(stderr).toContain('it is in use')
  })
})

test('a backup made during writes has every job that was accepted earlier', async () => {
  const [running, copy] = [await service({ workJobs: false, rateLimit: 0 }), scratchFolder()]
  const add = () => jobsOf(running).add({ urls: Array(20).fill('https://a.example/') })
  const before = await add()
  let isCopying = true
  const writing = (async () => {
    while (isCopying) await add()
  })()
  const backUp = (...args) => descry(['backup', join(copy, 'descry.sqlite'), '--data', running.data, ...args])
  const { status } = await backUp().finally(() => (isCopying = false))
  await writing
  expect(status).toBe(0)
  expect(readdirSync(copy)).toEqual(['descry.sqlite'])
  expect(statSync(join(copy, 'descry.sqlite')).mode & 0o077).toBe(0)
  expect(await backUp()).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') })
  expect((await backUp('--data', join(copy, 'none'))).stderr).toContain('There is no')

  const restored = await service({ data: copy, workJobs: false })
  expect(restored.service.database.prepare('PRAGMA integrity_check').all()).toEqual([{ integrity_check: 'ok' }])
  expect((await jobsOf(restored).read(before.at(-1))).state).toBe('waiting')
})

test('a backup that is stopped leaves no file behind', async () => {
  const [{ data, stop }, copy] = [await service(), scratchFolder()]
  await stop()
  const child = spawn(process.execPath, [...RUN_COMMAND, 'backup', join(copy, 'copy.sqlite'), '--data', data])
  const closed = once(child, 'close')
  // The signal is sent as soon as the partial file appears.
  const watcher = watch(copy, () => child.kill('SIGTERM'))
  onTestFinished(() => watcher.close())
  expect(await closed).toEqual([null, 'SIGTERM'])
  expect(readdirSync(copy)).toEqual([])
})

test.runIf(process.platform === 'linux').each([[[]], [['--processes', '2']]])(
  'serve %j does not wait for a DNS lookup that hangs',
  async (flags) => {
    const folder = scratchFolder()
    // Opening a pipe that nobody writes to blocks a thread of the pool, as a lookup does, and asks no name server.
    execFileSync('mkfifo', [join(folder, 'pipe')])
    writeFileSync(
      join(folder, 'hang.mjs'),
      `import { readFile } from 'node:fs'
      export default [{ name: 'hang', resolve: () => {
        readFile(${JSON.stringify(join(folder, 'pipe'))}, () => {})
        process.getActiveResourcesInfo = () => ['GetAddrInfoReqWrap']
      } }]`,
    )
    const [site, running] = [
      await changingSite(),
      await serviceCommand([...flags, '--plugins', join(folder, 'hang.mjs')]),
    ]
    expect((await running.get('/v1/preview', { url: site.url })).status).toBe(200)
    await running.stop()
    expect(running.child.signalCode ?? running.child.exitCode).toBe(flags.length > 0 ? 0 : 'SIGTERM')
  },
)

test('without libsql a link is previewed, and serve says what to do', async () => {
  const [folder, site] = [scratchFolder(), await serve({ '/': '<title>Tides</title>' })]
  writeFileSync(
    join(folder, 'hook.mjs'),
    "export const resolve = (name, at, next) => next(name === 'libsql' ? 'absent' : name, at)",
  )
  writeFileSync(join(folder, 'start.mjs'), "(await import('node:module')).register('./hook.mjs', import.meta.url)")
  const env = { NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import "${join(folder, 'start.mjs')}"` }
  expect((await descry([site.url, '--allow-private'], { env })).stdout).toContain('Tides')
  expect((await descry(['serve', '--data', folder], { env })).stderr).toMatch(/npm install libsql.*--redis/)
})

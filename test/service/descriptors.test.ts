import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { Agent, get } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../support/command.ts'
import { until } from '../support/jobs.ts'
import { serve } from '../support/server.ts'
import { serviceCommand } from '../support/service.ts'

const SONG = readFileSync(new URL('../fixtures/files/song.mp3', import.meta.url))

const siteWithSong = () =>
  serve((request, response) =>
    request.url.endsWith('.mp3')
      ? response.writeHead(200, { 'content-type': 'audio/mpeg' }).end(SONG)
      : response.writeHead(200, { 'content-type': 'text/html' }).end('<title>Tides</title>'),
  )

describe.runIf(process.platform === 'linux')('a service that runs out of file descriptors', () => {
  /** Starts a service with one open connection to it, which still works when it can accept no other. */
  async function started() {
    const [site, { url, child }] = [await siteWithSong(), await serviceCommand()]
    const agent = new Agent({ keepAlive: true, maxSockets: 1 })
    onTestFinished(() => agent.destroy())
    const ask = async (path) => {
      const reply = await new Promise((resolve, reject) => get(url + path, { agent }, resolve).on('error', reject))
      return { status: reply.statusCode, headers: reply.headers, body: await json(reply) }
    }
    const preview = (link) => ask(`/v1/preview?url=${link}`)
    const limitTo = (count) => execFileSync('prlimit', [`--pid=${child.pid}`, `--nofile=${count}:`])
    expect((await preview(site.url)).status).toBe(200)
    return { site, ask, preview, limitTo }
  }

  test('answers 503 for a file, and previews it afterwards', async () => {
    const { site, ask, preview, limitTo } = await started()
    limitTo(3)
    expect(await preview(`${site.url}/song.mp3`)).toMatchObject({
      status: 503,
      body: { detail: expect.stringMatching(/file descriptors/) },
    })
    // The service's timers must survive the shortage too.
    await sleep(300)
    limitTo(1024)
    const { body } = await preview(`${site.url}/song.mp3`)
    expect(body).toMatchObject({ kind: 'audio', audio: { duration: expect.any(Number) }, warnings: [] })
    expect((await ask('/readyz')).status).toBe(200)
  })

  test("does not cache a failed connection as the site's failure", async () => {
    const [other, { preview, limitTo }] = [await siteWithSong(), await started()]
    limitTo(3)
    expect(await preview(other.url)).toMatchObject({ status: 503, body: { code: 'overloaded' } })
    limitTo(1024)
    expect(await preview(other.url)).toMatchObject({ headers: { 'x-cache-status': 'MISS' }, body: { title: 'Tides' } })
  })
})

describe('an import that fails although descriptors were free', () => {
  function failingImports() {
    const folder = scratchFolder()
    const failure = "Promise.reject(Object.assign(new Error('Too many open files'), { code: 'EMFILE' }))"
    writeFileSync(
      join(folder, 'hook.mjs'),
      `export const load = (url, at, next) => (url.endsWith('/MpegParser.js') ? ${failure} : next(url, at))`,
    )
    writeFileSync(join(folder, 'start.mjs'), "(await import('node:module')).register('./hook.mjs', import.meta.url)")
    return { env: { NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import "${join(folder, 'start.mjs')}"` } }
  }

  test('fails both health checks', async () => {
    const [site, running] = [await siteWithSong(), await serviceCommand([], failingImports())]
    await running.get('/v1/preview', { url: `${site.url}/song.mp3` })
    expect((await running.get('/healthz')).status).toBe(503)
    expect(await running.json('/readyz')).toMatchObject({
      faults: [{ check: 'code', message: expect.stringMatching(/Restart/) }],
    })
  })

  test('has the child process replaced', async () => {
    const [site, running] = [await siteWithSong(), await serviceCommand(['--processes', '2'], failingImports())]
    await running.get('/v1/preview', { url: `${site.url}/song.mp3` })
    await until(() => running.logs.some(({ msg }) => /Starting another/.test(msg)))
    expect((await running.get('/healthz')).status).toBe(200)
  })
})

test('no code keeps the promise of an import, which would keep its failure too', () => {
  const source = new URL('../../src/', import.meta.url)
  const keeps = (path) => /\?\?=\s*(?:Promise\.all\(\[\s*)?import\(/.test(readFileSync(new URL(path, source), 'utf8'))
  // The build for the web has no file descriptors to run out of.
  const files = readdirSync(source, { recursive: true }).filter((path) => /(?<!web-runtime)\.ts$/.test(path))
  expect(files.filter(keeps)).toEqual([])
})

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { build } from 'esbuild'
import { chromium } from 'playwright-core'
import { describe, expect, onTestFinished, test } from 'vitest'
import * as inNode from '../../src/index.ts'
import { scratchFolder } from '../support/command.ts'
import { programPath, quickChromium } from '../support/programs.ts'
import { redirect, serve } from '../support/server.ts'

const PAGE = `<meta charset=windows-1252><title>\x93Mar\xe9e\x94 | Lantern</title><h1>\x93Mar\xe9e\x94</h1>
  <p class=byline>Par Ada Moss le 14 f\xe9vrier 2026</p><p class=lead>High <b>water</b></p>`
const FILES = ['exif.jpg', 'song.mp3', 'packed.pdf', 'report.docx']

/** This function runs unchanged in every runtime, and uses each part of the package that is loaded lazily. */
async function exercise(descry, origin, files) {
  const options = { allowPrivate: true, sideRequests: false }
  const page = await descry.preview(`${origin}/moved`, {
    ...options,
    data: { lead: { selector: '.lead', attr: 'markdown' } },
  })
  const video = await descry.extract({ url: 'https://youtu.be/abcdefghijk', body: '<title>Ebb</title>' })
  const tides = '<p>High <b>water</b> now stands a hand higher on the quay than it did forty years ago.</p>'
  return {
    page,
    video,
    content: (await descry.extract({ url: 'https://a.example/', body: tides }, { include: ['content'] })).content,
    files: await Promise.all(files.map((name) => descry.preview(`${origin}/${name}`, options))),
    links: descry.findLinks('[a](https://a.example/) `https://b.example/`', { markdown: true }),
    views: [descry.toCard(page), descry.toOEmbed(video)],
    refused: await descry.preview(origin).catch((error) => error.code),
    exported: Object.keys(descry)
      .filter((name) => name !== 'createLimiter')
      .sort(),
  }
}

async function site() {
  const send = (type, body) => (_, response) =>
    response.writeHead(200, { 'content-type': type, 'content-length': body.length }).end(body)
  const files = FILES.map((name) => [
    `/${name}`,
    send('application/octet-stream', readFileSync(`test/fixtures/files/${name}`)),
  ])
  const started = await serve({
    '/': '<p>',
    '/moved': redirect('/page'),
    '/page': send('text/html', Buffer.from(PAGE, 'latin1')),
    ...Object.fromEntries(files),
  })
  const expected = JSON.parse(JSON.stringify(await exercise(inNode, started.url, FILES)))
  expect(expected).toMatchObject({
    page: { title: '“Marée”', authors: ['Ada Moss'], published: '2026-02-14', data: { lead: 'High **water**' } },
    files: [{ kind: 'image' }, { kind: 'audio' }, { kind: 'document' }, { kind: 'document' }],
    content: { markdown: expect.stringContaining('High **water** now stands'), words: 16 },
    refused: 'blocked_address',
  })
  return { ...started, expected }
}

/** Bundles the package as a user's bundler would. The build fails if it imports any Node built-in. */
async function bundled(contents, conditions) {
  const stdin = {
    contents: `import * as descry from 'descry'; const exercise = ${exercise}; ${contents}`,
    resolveDir: '.',
  }
  const { outputFiles } = await build({
    stdin,
    conditions,
    bundle: true,
    platform: 'browser',
    format: 'esm',
    write: false,
  })
  return outputFiles[0].text
}

test('in workerd, with no Node compatibility, the results are those of Node', async () => {
  const { url, expected } = await site()
  const folder = scratchFolder()
  const worker = `export default { fetch: async () => Response.json(await exercise(descry, '${url}', ${JSON.stringify(FILES)})) }`
  writeFileSync(join(folder, 'worker.js'), await bundled(worker, ['workerd', 'worker']))
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-01-01")),
        (name = "internet", network = (allow = ["local"])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  )
  const binary = createRequire(import.meta.url)('workerd').default
  const child = spawn(binary, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const { port } = JSON.parse(await once(child.stdio[3], 'data'))
  expect(await (await fetch(`http://127.0.0.1:${port}/`)).json()).toEqual(expected)
})

describe.skipIf(!programPath('chromium'))('in Chromium', () => {
  test('the results are those of Node', async () => {
    const { url, expected } = await site()
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-quic']
    const browser = await chromium.launch({ executablePath: quickChromium(), args })
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    await page.goto(url)
    const content = await bundled(
      `globalThis.result = exercise(descry, '${url}', ${JSON.stringify(FILES)}).then(JSON.stringify)`,
    )
    await page.addScriptTag({ type: 'module', content })
    await page.waitForFunction('globalThis.result !== undefined')
    expect(JSON.parse(await page.evaluate('result'))).toEqual(expected)
  })
})

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { Deadline } from '../../../src/net/deadline.ts'
import { pickVideoFrame } from '../../../src/readers/imaging/node/video.ts'
import { fileRoute } from '../../fixtures/files/index.ts'
import { scratchFolder } from '../../support/command.ts'
import { film, paddedMp4, QUARTERS, quartersOf, STILL, WITH_FFMPEG } from '../../support/imaging.ts'
import { quickChromium } from '../../support/programs.ts'
import { IN_CHROMIUM, sharedPreviewer } from '../../support/render.ts'
import { LOCAL, serve } from '../../support/server.ts'

const URL = 'https://files.example/film'
const TURNED = ['white', 'blue', 'red', 'yellow']

function withoutFfmpeg() {
  vi.stubEnv('PATH', '')
  onTestFinished(() => vi.unstubAllEnvs())
}

const inMemory = (bytes, size = bytes.length) => ({ size, read: async (start) => bytes.subarray(start) })

function frameOf(film) {
  const deadline = new Deadline(60_000)
  return pickVideoFrame(film, deadline).finally(() => deadline.end())
}

describe('the choice of a frame', () => {
  const flat = (level) => ({ data: new Uint8Array(300).fill(level), width: 10, height: 10, channels: 3 })
  const busy = { ...flat(0), data: flat(0).data.map((_, at) => (at < 150 ? 60 : 200)) }

  async function choose(frameAt, duration, size = 1000) {
    withoutFfmpeg()
    const asked = []
    const fallbackPlayer = (use) => use(async (...position) => asked.push(position) && frameAt(...position))
    return { frame: await frameOf({ file: inMemory(Buffer.alloc(0), size), duration, fallbackPlayer }), asked }
  }

  test('stops at the first good frame, and takes only key frames from a large file', async () => {
    expect(await choose((at) => (at < 40 ? flat(0) : busy), 100, 1e9)).toEqual({
      frame: busy,
      asked: [20, 45].map((at) => [at, false]),
    })
  })

  test('tries exact positions if all the key frames are black', async () => {
    expect((await choose((_, isExact) => (isExact ? busy : flat(0)), 100, 1e9)).frame).toBe(busy)
  })

  test('prefers a flat colour to black or white, and uses black if there is nothing else', async () => {
    expect((await choose((at) => flat({ 20: 0, 45: 255, 70: 128 }[at] ?? 0), 100)).frame).toEqual(flat(128))
    expect((await choose(() => flat(0), 100)).frame).toEqual(flat(0))
  })

  test.each([undefined, 3600])(
    'finds a frame in an eight-second video whose stated duration is %s',
    async (duration) => {
      expect((await choose((at) => (at < 6 ? flat(0) : at < 8 ? busy : undefined), duration)).frame).toBe(busy)
    },
  )
})

describe('with ffmpeg', WITH_FFMPEG, () => {
  test.each([
    ['late.mp4', 96, 64, QUARTERS],
    ['turned.mp4', 64, 96, TURNED],
    ['wide.webm', 192, 64, QUARTERS],
    ['live.webm', 96, 64, QUARTERS],
    ['late.avi', 96, 64, QUARTERS],
    ['late.flv', 96, 64, QUARTERS],
  ])('%s gives a frame after its black start, as it is shown', async (name, width, height, quarters) => {
    const { image } = await extract({ url: URL, body: film(name) }, STILL)
    expect(image.width).toEqual(width)
    expect(image.height).toEqual(height)
    expect(await quartersOf(image)).toEqual(quarters)
  })

  test('little is fetched of a 1 GB video, and a proxy in the environment is not used for it', async () => {
    const route = fileRoute(paddedMp4(1e9))
    const proxy = await serve({})
    vi.stubEnv('http_proxy', proxy.url)
    onTestFinished(() => vi.unstubAllEnvs())
    const { image, warnings } = await preview(`${URL}.mp4`, { ...STILL, ...LOCAL, fetch: route.fetch })
    expect(await quartersOf(image)).toEqual(QUARTERS)
    expect(warnings).toEqual([])
    expect(proxy.requests).toEqual([])
    expect(route.open).toBe(0)
    expect(route.sent).toBeLessThan(1e6)
  })

  test('with no ranges, a video is read from its start and no further than the budget', async () => {
    const options = { ...STILL, ...LOCAL, maxBytes: 100_000 }
    const [early, late] = [[film('wide.webm'), 1e9], paddedMp4(1e9)].map((parts) => fileRoute(parts, { ranges: false }))
    expect((await preview(URL, { ...options, fetch: early.fetch })).image.width).toBe(192)
    const { warnings } = await preview(URL, { ...options, fetch: late.fetch })
    expect(warnings.at(-1).message).toMatch(/only be read from its start/)
    for (const { sent, open } of [early, late]) {
      expect(sent).toBeLessThan(1e6)
      expect(open).toBe(0)
    }
  })

  test('the URLs and files in a playlist are not opened', async () => {
    const site = await serve({ '/a.mp4': fileRoute([film('late.mp4')]) })
    const path = join(scratchFolder(), 'a.mp4')
    writeFileSync(path, film('late.mp4'))
    const lists = [
      `#EXTM3U\n#EXT-X-TARGETDURATION:10\n#EXTINF:10,\n${site.url}/a.mp4\n#EXT-X-ENDLIST\n`,
      `ffconcat version 1.0\nfile 'file:${path}'\n`,
    ]
    for (const list of lists) await expect(frameOf({ file: inMemory(Buffer.from(list)) })).rejects.toThrow('no frame')
    expect(site.requests).toEqual([])
  })

  test('the caller can abort', async () => {
    const aborter = new AbortController()
    const route = fileRoute(paddedMp4(1e9))
    const fetch = (url, init) => {
      if (init.headers.range === 'bytes=0-131071' && route.sent > 0)
        setTimeout(() => aborter.abort(new Error('Enough')))
      return route.fetch(url, init)
    }
    await expect(preview(URL, { ...STILL, ...LOCAL, fetch, signal: aborter.signal })).rejects.toThrow('Enough')
  })
})

describe('with Chromium in place of ffmpeg', IN_CHROMIUM, () => {
  const previewer = sharedPreviewer({ ...STILL, browserPath: quickChromium() })

  test('web formats give a frame, and the others say what to install', async () => {
    const route = fileRoute(paddedMp4(1e9))
    const site = await serve({ '/': '<title>Tides</title>', '/a.mp4': route })
    // Chromium's own start needs the PATH.
    await previewer.preview(site.url, { include: [] })
    withoutFfmpeg()
    expect(await quartersOf((await previewer.preview(`${site.url}/a.mp4`)).image)).toEqual(QUARTERS)
    expect(route.sent).toBeLessThan(33e6)
    const { warnings } = await previewer.extract({ url: URL, body: film('late.avi') })
    expect(warnings.at(-1)).toEqual({ code: 'missing_dependency', message: expect.stringMatching(/install ffmpeg/) })
  })
})

test('with no renderer, the preview succeeds and a warning says what to install', async () => {
  withoutFfmpeg()
  const found = await extract({ url: URL, body: film('late.mp4') }, { ...STILL, browserPath: '/no/such/chromium' })
  expect(found).toMatchObject({
    video: { duration: 10 },
    warnings: [{ code: 'missing_dependency', message: expect.stringMatching(/install ffmpeg.*install chromium/) }],
  })
})

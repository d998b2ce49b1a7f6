import { createHash } from 'node:crypto'
import { readdirSync } from 'node:fs'
import fc from 'fast-check'
import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { codesOf, fileRoute, fixture, pathOf, previewOfBytes } from '../../fixtures/files/index.ts'
import { inPieces } from '../../support/pages.ts'
import { LOCAL, serve } from '../../support/server.ts'

const NAMES = readdirSync(pathOf('.')).filter((name) => !/\.(?:sh|ts|gz)$/.test(name))
/** The latest cut that is detectable in files that state no data length, or that end with an optional index or tag. */
const LAST_DETECTABLE_CUT = { 'bare.mp3': 0.02, 'song.aac': 0.02, 'song.wv': 0.25, 'xmp.psd': 0.25, 'wide.wmv': 0.5 }
const bytesIn = ({ url }) => Buffer.from(url.split(',')[1], 'base64')

describe.each(NAMES)('%s', (name) => {
  const bytes = fixture(name)

  test('is the same from a server, from the disk and in small pieces', async () => {
    const site = await serve({ [`/${name}`]: fileRoute([bytes]) })
    const withoutUrl = (result) => JSON.stringify({ ...result, siteName: '' }).replaceAll(result.url, '')
    const expected = withoutUrl(await previewOfBytes(bytes, { name }))
    expect(withoutUrl(await preview(`${site.url}/${name}`, LOCAL))).toBe(expected)
    expect(withoutUrl(await preview(pathOf(name), { allowFiles: true }))).toBe(expected)
    expect(withoutUrl(await extract({ url: `https://a.example/${name}`, body: inPieces(bytes, 7) }))).toBe(expected)
  })

  test('does not expose its location', async () => {
    const result = await previewOfBytes(bytes, { include: ['raw', 'sources'] })
    // Base64 may spell "gps" by chance, and the pictures are checked below.
    expect(JSON.stringify(result).replace(/;base64,[^"]*/g, '')).not.toMatch(/gps|Newlyn|50\.12|5\.67/i)
    for (const picture of [result.image, result.thumbnail].filter((each) => each?.url.startsWith('data:')))
      expect(bytesIn(picture).toString('latin1')).not.toMatch(/Hidden|\x88\x25\0/)
  })

  test('warns when it is cut off', async () => {
    for (const share of [0, 0.02, 0.25, 0.5, 0.9].filter((each) => each <= (LAST_DETECTABLE_CUT[name] ?? 1))) {
      const result = await previewOfBytes(bytes.subarray(0, bytes.length * share), { name })
      expect(codesOf(result), `at ${share}`).toContain('damaged')
    }
  })

  test('survives any damage', async () => {
    const change = fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 1, 0x7f, 0xff), fc.nat(255)))
    const survives = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 30 }), async (changes) => {
      const damaged = Buffer.from(bytes)
      for (const [at, value] of changes) damaged[at % damaged.length] = value
      const result = await previewOfBytes(damaged, { name })
      expect(result.title).toBeTruthy()
      expect(result.size).toBe(bytes.length)
    })
    await fc.assert(survives, { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 20) })
  })
})

test.each(['image/png', 'video/mp4', 'audio/mpeg', 'application/pdf'])('noise served as %s', async (contentType) => {
  const result = await previewOfBytes(Buffer.alloc(500, '\x01\x02noise'), { contentType })
  expect(result).toMatchObject({ kind: 'file', mime: contentType, title: 'download', size: 500 })
  expect([result.image, result.video, result.audio, result.embed].filter(Boolean)).toEqual([])
  expect(codesOf(result)).toEqual(['damaged'])
})

describe('a large file that states no length', () => {
  const noise = createHash('shake256', { outputLength: 400 * 400 * 3 }).digest()
  const picture = (format) =>
    sharp(noise, { raw: { width: 400, height: 400, channels: 3 } })
      .toFormat(format, { quality: 100, effort: 1 })
      .toBuffer()
  const codesFor = async (bytes) => {
    const route = fileRoute([bytes])
    const result = await preview('files.example/download', { ...LOCAL, fetch: route.fetch })
    expect(route.sent).toBeLessThan(bytes.length)
    return codesOf(result)
  }
  const feed = `<rss><channel><title>Tides</title>${'<item><title>Ebb</title></item>'.repeat(9000)}</channel></rss>\n`

  test.each([
    ['JPEG', () => picture('jpeg')],
    ['TIFF', () => picture('tiff')],
    ['GIF', () => picture('gif')],
    ['SVG', () => Buffer.from(`<svg viewBox="0 0 9 9">${'<path d="M0 0h9"/>'.repeat(12_000)}</svg>`)],
    ['feed', () => Buffer.from(feed)],
    ['feed in UTF-16', () => Buffer.from(`\ufeff${feed}`, 'utf16le')],
  ])('a truncated %s is detected from its last bytes', async (_, make) => {
    const bytes = await make()
    expect(await codesFor(bytes)).toEqual([])
    expect(await codesFor(bytes.subarray(0, bytes.length * 0.9))).toEqual(['damaged'])
  })

  test('is not read to its end if the server does not support ranges', async () => {
    const route = fileRoute([await picture('jpeg')], { ranges: false })
    expect(codesOf(await preview('files.example/download', { ...LOCAL, fetch: route.fetch }))).toEqual([])
    expect(route.sent).toBe(16 * 1024)
  })

  test('a JPEG with an appended video is not reported as damaged', async () => {
    expect(await codesFor(Buffer.concat([await picture('jpeg'), fixture('film.mp4'), noise]))).toEqual([])
  })

  test('a truncated FLAC file is detected from its frame numbers', async () => {
    const song = Buffer.from(fixture('song.flac'))
    // An encoder that writes to a pipe does not state the minimum frame size.
    song.fill(0, 12, 15)
    expect(codesOf(await previewOfBytes(song))).toEqual([])
    const lastFrame = song.lastIndexOf('\xff\xf8', undefined, 'latin1')
    expect(codesOf(await previewOfBytes(song.subarray(0, lastFrame)))).toEqual(['damaged'])
  })
})

test('a cover that no browser could show is left out with a warning', async () => {
  const song = Buffer.from(fixture('song.mp3'))
  song.write('????', song.indexOf('\xff\xd8\xff', 0, 'latin1'))
  const result = await previewOfBytes(song)
  expect(result.image).toBeUndefined()
  expect(codesOf(result)).toEqual(['cover'])
})

test('a text file that declares the wrong encoding gives a warning', async () => {
  const feed = Buffer.from(
    '<?xml version="1.0" encoding="UTF-8"?><rss><channel><title>Marée</title></channel></rss>',
    'latin1',
  )
  expect(codesOf(await previewOfBytes(feed))).toEqual(['encoding'])
  expect(await previewOfBytes(feed, { charset: 'latin1' })).toMatchObject({ title: 'Marée', warnings: [] })
})

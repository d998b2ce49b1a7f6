import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { extractIcoImage, isIco } from '../../../src/readers/imaging/ico.ts'
import { extract as extractOnWeb } from '../../../src/web.ts'
import { scratchFolder } from '../../support/command.ts'
import { painted, svg } from '../../support/imaging.ts'
import { inPieces, meta, previewOf } from '../../support/pages.ts'
import { typed } from '../../support/render.ts'
import { serve } from '../../support/server.ts'

const COLORS = { include: ['colors'], timeout: 60_000 }
const rect = (fill, width = 100) => `<rect width="${width}" height="100" fill="${fill}"/>`
const FLAG = rect('#1b4f72') + rect('#f4d03f', 30) + rect('#c0392b', 10)
const FLAG_COLORS = ['#1b4f72', '#f4d03f', '#c0392b']
const LOGO = '<circle cx="50" cy="50" r="25" fill="#0a7d62"/>'

const colorsOf = async (body) => (await extract({ url: 'https://files.example/a', body }, COLORS)).image.colors

async function pageWith(image, icon, options) {
  const html = `<title>Tides</title>${meta('og:image', '/image')}<link rel=icon href=/icon>`
  const routeFor = (bytes) => (typeof bytes === 'function' ? bytes : bytes && typed('image/png', bytes))
  const site = await serve({ '/': html, '/image': routeFor(image), '/icon': routeFor(icon) })
  return { site, ...(await preview(site.url, { ...COLORS, allowPrivate: true, ...options })) }
}

/** An icon of 8 by 2 pixels, with a green row above a red row that is masked out. */
function ico(depth, alpha = 0) {
  const row = (bytes) => Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4)
  const [red, green] = [Buffer.from([0, 0, 255, 0]), Buffer.from([0x62, 0x7d, 0x0a, alpha])]
  const pixels = (color, index) =>
    row(
      depth > 8
        ? Buffer.alloc(depth, color.subarray(0, depth / 8))
        : Buffer.alloc(depth, index * { 1: 255, 4: 17, 8: 1 }[depth]),
    )
  const header = Buffer.from(Uint32Array.of(40, 8, 4, (depth << 16) | 1, 0, 0, 0, 0, depth > 8 ? 0 : 2, 0).buffer)
  const mask = [alpha ? 0 : 255, 0].map((bits) => row(Buffer.from([bits])))
  return inIco(Buffer.concat([header, ...(depth > 8 ? [] : [red, green]), pixels(red, 0), pixels(green, 1), ...mask]))
}

const inIco = (entry) =>
  Buffer.concat([
    Buffer.from([0, 0, 1, 0, 1, 0]),
    Buffer.from(Uint32Array.of(0x208, 1, entry.length, 22).buffer),
    entry,
  ])

describe('colours', { timeout: 60_000 }, () => {
  test("a page's image and icon get colours, dominant first, ignoring transparent pixels", async () => {
    const { image, icon, warnings } = await pageWith(await painted(FLAG).png().toBuffer(), svg(LOGO, 16))
    expect(image.colors).toEqual(FLAG_COLORS)
    expect(icon.colors).toEqual(['#0a7d62'])
    expect(warnings).toEqual([])
  })

  test.each(['jpeg', 'webp', 'gif', 'avif', 'tiff'])(
    'a linked %s gets colours with no side request',
    async (format) => {
      const [main] = await colorsOf(await painted(FLAG).toFormat(format).toBuffer())
      const misses = Buffer.from(main.slice(1), 'hex').map((level, at) => Math.abs(level - [0x1b, 0x4f, 0x72][at]))
      expect(Math.max(...misses)).toBeLessThan(6)
    },
  )

  test('a local file, a stream and a data: image get colours', async () => {
    const png = await painted(FLAG).png().toBuffer()
    const path = join(scratchFolder(), 'a flag.png')
    writeFileSync(path, png)
    expect((await preview(path, { ...COLORS, allowFiles: true })).image.colors).toEqual(FLAG_COLORS)
    expect(await colorsOf(inPieces(png, 50))).toEqual(FLAG_COLORS)
    const page = meta('og:image', `data:image/png;base64,${png.toString('base64')}`)
    expect((await previewOf(page, COLORS)).image.colors).toEqual(FLAG_COLORS)
  })

  test('the many shades of a sky outweigh one flat patch', async () => {
    const sky =
      '<linearGradient id="s"><stop stop-color="#4080c0"/><stop offset="1" stop-color="#60a0e0"/></linearGradient>'
    const colors = await colorsOf(
      await painted(sky + rect('url(#s)') + rect('#000', 35))
        .png()
        .toBuffer(),
    )
    expect(colors).toEqual([expect.stringMatching(/^#5.9.d.$/), '#000000'])
  })

  test.each([[1], [4], [8], [24], [32], [32, 255]])('an ICO of %d bits (alpha %s)', async (depth, alpha) => {
    expect((await pageWith(undefined, ico(depth, alpha))).icon.colors).toEqual(['#0a7d62'])
  })

  test('an ICO that holds a PNG', async () => {
    const icon = inIco(await painted(LOGO, 32).png().toBuffer())
    expect((await pageWith(undefined, icon)).icon.colors).toEqual(['#0a7d62'])
  })

  test('a damaged ICO gives a small image or a "damaged" error', () => {
    const changes = fc.array(fc.tuple(fc.integer({ min: 4, max: 70 }), fc.nat(255)), { maxLength: 6 })
    fc.assert(
      fc.property(fc.constantFrom(1, 8, 32), changes, fc.nat(200), (depth, edits, length) => {
        const bytes = ico(depth).subarray(0, length)
        for (const [at, value] of edits) bytes[at] = value
        fc.pre(isIco(bytes))
        let outcome: unknown
        try {
          const picture = extractIcoImage(bytes)
          outcome = (picture.data ?? picture).length <= 256 * 256 * 4
        } catch (error) {
          outcome = error.message
        }
        expect([true, 'it is damaged.']).toContain(outcome)
      }),
      { numRuns: 1000 },
    )
  })

  test('an SVG loads none of the resources that it references', async () => {
    const red = await painted(rect('red')).png().toBuffer()
    const path = join(scratchFolder(), 'red.png')
    writeFileSync(path, red)
    const other = await serve({ '/red.png': typed('image/png', red) })
    const named = [path, `file://${path}`, `${other.url}/red.png`]
    const images = named.map((href) => `<image href="${href}" width="100" height="100"/>`).join('')
    expect((await pageWith(undefined, svg(LOGO + images))).icon.colors).toEqual(['#0a7d62'])
    expect(other.requests).toEqual([])
  })

  test.each([
    ['is gone', undefined, {}, /404/],
    ['is a page', '<title>Gone</title>', {}, /not a picture/],
    ['is too large', Buffer.alloc(9000), { maxBytes: 8000 }, /more than 8000 bytes/],
    ['never comes', () => {}, { timeout: 600 }, /time ran out/],
    ['may not be asked for', 'x', { sideRequests: false }, /sideRequests is off/],
  ])('an image that %s stays, with a warning', async (_, bytes, options, reason) => {
    const { image, warnings, site } = await pageWith(bytes, undefined, options)
    expect(image).toEqual({ url: `${site.url}/image` })
    expect(warnings[0]).toEqual({ code: 'colors', message: expect.stringMatching(reason) })
  })

  test('the image request obeys blockUrls', async () => {
    const other = await serve({})
    const site = await serve({ '/': meta('og:image', `${other.url}/a.png`) })
    const { warnings } = await preview(site.url, { ...COLORS, allowPrivate: true, blockUrls: [other.url] })
    expect(warnings[0].code).toBe('colors')
    expect(other.requests).toEqual([])
  })

  test('nothing is fetched unless colours are requested', async () => {
    expect((await pageWith('x', 'x', { include: [] })).site.requests).toHaveLength(1)
  })

  test('descry/web reports that colours need Node', async () => {
    const result = extractOnWeb({ url: 'https://lantern.example/', body: '<title>Tides</title>' }, COLORS)
    await expect(result).rejects.toMatchObject({ code: 'missing_dependency' })
  })
})

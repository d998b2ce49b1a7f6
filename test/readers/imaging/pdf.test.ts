import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { deflateSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { extract as extractOnWeb } from '../../../src/web.ts'
import { fileRoute, fixture } from '../../fixtures/files/index.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import { pdf, QUARTERS, quartersOf, STILL, wholePdf } from '../../support/imaging.ts'
import { inPieces } from '../../support/pages.ts'
import { LOCAL, serve } from '../../support/server.ts'

const URL = 'https://files.example/tides.pdf'
const screenshotOf = (body, options) => extract({ url: URL, body }, { ...STILL, ...options })

describe("a PDF's first page", { timeout: 60_000 }, () => {
  test('is the image, and of a 1 GB file little is fetched', async () => {
    const route = fileRoute(pdf({ padding: 1e9 }))
    const site = await serve({ '/a.pdf': route })
    const found = await preview(`${site.url}/a.pdf`, { ...LOCAL, ...STILL, include: ['screenshot', 'sources'] })
    expect(found).toMatchObject({
      image: { mime: 'image/jpeg', width: 1200, height: 600 },
      sources: { image: { source: 'screenshot' } },
      warnings: [],
    })
    expect(await quartersOf(found.image)).toEqual(QUARTERS)
    expect(route.sent).toBeLessThan(1e6)
  })

  test('is rotated as the file specifies, and shows text in a font that is not embedded', async () => {
    const content = 'BT /F 1100 Tf -100 -10 Td (I) Tj ET'
    const { image } = await screenshotOf(wholePdf({ content, page: '/Rotate 90' }))
    expect([image.width, image.height]).toEqual([600, 1200])
    expect(await quartersOf(image)).toEqual(['black', 'black', 'white', 'white'])
  })

  test('comes from a stream that can be read only once, which is then closed', async () => {
    let isClosed = false
    async function* body() {
      try {
        yield* inPieces(wholePdf({ padding: 3e6 }), 50_000)
      } finally {
        isClosed = true
      }
    }
    expect(await quartersOf((await screenshotOf(body())).image)).toEqual(QUARTERS)
    expect(isClosed).toBe(true)
  })

  test('comes from a local file, through the command', async () => {
    const path = join(scratchFolder(), 'tides of 2027.pdf')
    writeFileSync(path, wholePdf())
    const { stdout, stderr } = await descry([path, '--include=screenshot', '--json', '--timeout=60000'])
    expect(await quartersOf(JSON.parse(stdout).image)).toEqual(QUARTERS)
    expect(stderr).toBe('')
  })

  test('comes from a server with no ranges, unless the file is beyond the budget', async () => {
    const options = { ...STILL, maxBytes: 100_000, sideRequests: false }
    const [small, large] = [3e5, 1e9].map((padding) => fileRoute(pdf({ padding }), { ranges: false }))
    expect(await quartersOf((await preview(URL, { ...options, fetch: small.fetch })).image)).toEqual(QUARTERS)
    const { image, warnings } = await preview(URL, { ...options, fetch: large.fetch })
    expect(image).toBeUndefined()
    expect(warnings.at(-1).message).toMatch(/more than 400000 bytes.*only be read from its start.*maxBytes/)
    expect(small.open).toBe(0)
    expect(large.open).toBe(0)
    expect(large.sent).toBeLessThan(5e5)
  })

  test.each([
    ['needs a password', fixture('locked.pdf'), {}],
    ['is damaged', Buffer.from('%PDF-1.4\nnothing more'), {}],
    ['takes more than 200000 bytes', wholePdf({ content: ' '.repeat(3e5) }), { maxBytes: 50_000 }],
  ])('is left out where it %s', async (reason, body, options) => {
    const { image, kind, warnings } = await screenshotOf(body, options)
    expect(image).toBeUndefined()
    expect(kind).toBe('document')
    expect(warnings.at(-1)).toEqual({ code: 'screenshot', message: expect.stringContaining(reason) })
  })

  test('is abandoned at the deadline if rendering takes too long', async () => {
    const content = deflateSync('0 0 200 100 re 0 100 m 200 0 l b* '.repeat(300_000))
    const endless = wholePdf({ content, stream: '/Filter/FlateDecode' })
    const { image, warnings } = await screenshotOf(endless, { timeout: 700 })
    expect(image).toBeUndefined()
    expect(warnings.at(-1).code).toBe('timeout')
  })

  test('is not drawn unless it is wanted', async () => {
    const unwanted = [{ include: [] }, { fields: ['title'] }, { overrides: { image: null } }]
    for (const options of unwanted) expect((await screenshotOf(wholePdf(), options)).image).toBeUndefined()
  })

  test('needs Node, and descry/web says so', async () => {
    const { warnings } = await extractOnWeb({ url: URL, body: wholePdf() }, STILL)
    expect(warnings).toEqual([{ code: 'missing_dependency', message: expect.stringContaining('needs Node.js') }])
  })
})

import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { preview, toCard, toOEmbed } from '../../../src/index.ts'
import { displayableImage } from '../../../src/model/displayable.ts'
import * as web from '../../../src/web.ts'
import { codesOf, fileRoute, fixture, previewOfBytes } from '../../fixtures/files/index.ts'
import { bytes, id3, id3Frame, noisyJpeg } from '../../fixtures/files/made.ts'
import { LOCAL } from '../../support/server.ts'

const KB = 1024
const [MEDIUM, LARGE] = await Promise.all([noisyJpeg(600), noisyJpeg(1300)])

const songWith = (cover) =>
  bytes(id3(3, [id3Frame('APIC', '\0image/jpeg\0\x03\0', cover), id3Frame('TIT2', '\0Ebb')]), fixture('bare.mp3'))

const bookWith = (cover) =>
  zipSync(
    {
      mimetype: bytes('application/epub+zip'),
      'META-INF/container.xml': bytes('<container><rootfile full-path="book.opf"/></container>'),
      'book.opf': bytes(
        '<package><metadata><title>Ebb</title></metadata><item properties="cover-image" href="c.jpg"/>',
      ),
      'c.jpg': cover,
    },
    { level: 0 },
  )

const open = (previewOf, route, options) =>
  previewOf('https://files.example/download', { ...LOCAL, fetch: route.fetch, ...options })

describe('with sharp', () => {
  test.each([
    ['a song', songWith, true],
    ['a song from a server without ranges', songWith, false],
    ['a book', bookWith, true],
  ])('the large cover of %s is scaled', async (_, fileWith, ranges) => {
    expect(LARGE.length).toBeGreaterThan(1024 * KB)
    const result = await open(preview, fileRoute([fileWith(LARGE)], { ranges }))
    expect(result).toMatchObject({ title: 'Ebb', image: { mime: 'image/jpeg' }, warnings: [] })
    expect(result.image.url.length).toBeLessThanOrEqual(256 * KB)
    expect(result.image.width).toBeGreaterThanOrEqual(400)
  })

  test('the cover is skipped and the title kept if maxBytes is too small for both', async () => {
    const result = await open(preview, fileRoute([songWith(LARGE)]), { maxBytes: 512 * KB })
    expect(result).toMatchObject({ title: 'Ebb', warnings: [{ message: expect.stringContaining('maxBytes') }] })
  })

  test('a cover is not fetched where no image is wanted', async () => {
    const route = fileRoute([songWith(LARGE)])
    expect(await open(preview, route, { fields: ['title'] })).toMatchObject({ title: 'Ebb', warnings: [] })
    expect(route.sent).toBeLessThan(128 * KB)
  })
})

describe('without sharp', () => {
  test('a cover of a few hundred KB is returned unscaled', async () => {
    expect(MEDIUM.length).toBeGreaterThan(256 * KB)
    const result = await open(web.preview, fileRoute([songWith(MEDIUM)]))
    expect(result).toMatchObject({
      image: { url: `data:image/jpeg;base64,${MEDIUM.toString('base64')}` },
      warnings: [],
    })
  })

  test('a larger cover is skipped, and the warning mentions sharp', async () => {
    const route = fileRoute([songWith(LARGE)])
    const result = await open(web.preview, route)
    expect(result).toMatchObject({
      title: 'Ebb',
      warnings: [{ code: 'limit', message: expect.stringContaining('sharp') }],
    })
    expect(route.sent).toBeLessThan(128 * KB)
  })
})

describe('an image that browsers cannot show', () => {
  test('is embedded as its thumbnail, upright', async () => {
    const result = await previewOfBytes(fixture('exif.tiff'))
    expect(result.image).toMatchObject({ url: result.url, mime: 'image/tiff' })
    expect(displayableImage(result)).toMatchObject({ mime: 'image/jpeg', width: 64, height: 96 })
    expect(result.embed.html).toContain(`<img src="${result.thumbnail.url}" width="64" height="96"`)
  })

  test('is not used in a card or as an oEmbed photo', async () => {
    const result = await previewOfBytes(fixture('exif.heic'))
    expect(toCard(result)).not.toContain('<img')
    expect(toOEmbed(result).type).toBe('link')
  })

  test('has no embed if it has no thumbnail', async () => {
    const result = await previewOfBytes(fixture('exif.heic'))
    expect(result.embed).toBeUndefined()
    expect(displayableImage(result)).toBeUndefined()
    expect(codesOf(result)).toEqual([])
  })

  test.each(['exif.jpg', 'xmp.png', 'xmp.avif', 'icon.ico'])(
    'does not include %s, which is shown directly',
    async (name) => {
      const result = await previewOfBytes(fixture(name))
      expect(displayableImage(result).url).toBe(result.url)
    },
  )
})

import { randomBytes } from 'node:crypto'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { createImageTools } from '../../../src/readers/imaging/node/tools.ts'

const { shrink } = createImageTools()
const noise = (width, height, channels = 3) =>
  sharp(randomBytes(width * height * channels), { raw: { width, height, channels } })

test('a large picture comes out within the limit, upright and with no metadata', async () => {
  const photo = await noise(1400, 700).withMetadata({ orientation: 6 }).jpeg().toBuffer()
  const small = await shrink(photo, 60_000)
  expect(small.length).toBeLessThanOrEqual(60_000)
  const { format, width, height, exif, icc } = await sharp(small).metadata()
  expect(format).toBe('jpeg')
  expect(height / width).toBe(2)
  expect(exif).toBeUndefined()
  expect(icc).toBeUndefined()
})

test('transparency is preserved, and a small image is not enlarged', async () => {
  const small = await shrink(await noise(50, 40, 4).png().toBuffer(), 60_000)
  expect(await sharp(small).metadata()).toMatchObject({ format: 'webp', hasAlpha: true, width: 50, height: 40 })
})

test.each([
  ['CMYK', (image) => image.toColourspace('cmyk').jpeg()],
  ['16 bits', (image) => image.toColourspace('rgb16').png()],
  ['grey', (image) => image.toColourspace('b-w').png()],
  ['TIFF', (image) => image.tiff()],
])('%s keeps its colour', async (_, save) => {
  const grey = sharp({ create: { width: 40, height: 40, channels: 3, background: '#808080' } })
  const { channels } = await sharp(await shrink(await save(grey).toBuffer(), 9000)).stats()
  expect(channels.map(({ mean }) => Math.abs(mean - 128) < 16)).toEqual([true, true, true])
})

test('returns undefined if the input is not a raster image or cannot fit the limit', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
  for (const bytes of [svg, '', '\xff\xd8\xff damaged'])
    expect(await shrink(Buffer.from(bytes, 'latin1'), 9000)).toBeUndefined()
  expect(await shrink(await noise(90, 90).png().toBuffer(), 10)).toBeUndefined()
})

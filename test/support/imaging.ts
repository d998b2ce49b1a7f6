import { readFileSync } from 'node:fs'
import sharp from 'sharp'
import { programPath } from './programs.ts'

export const WITH_FFMPEG = { skip: !programPath('ffmpeg'), timeout: 60_000 }
export const STILL = { include: ['screenshot'], timeout: 60_000 }

export const film = (name) => readFileSync(new URL(`../fixtures/pictures/${name}`, import.meta.url))

/**
 * The colours of the four quarters in the test videos, after their black opening, and in the page that `pdf()` draws.
 */
export const QUARTERS = ['red', 'white', 'yellow', 'blue']
const NAMES = { '000': 'black', 100: 'red', '010': 'green', '001': 'blue', 110: 'yellow', 111: 'white' }

export const bytesOf = ({ url }) => Buffer.from(url.split(',')[1], 'base64')

/** Returns the colour near each corner of an image, given as bytes or with a `data:` URL, in reading order. */
export async function quartersOf(image) {
  const picture = sharp(image.url ? bytesOf(image) : image).resize(8, 8, { fit: 'fill' })
  const pixels = await picture.removeAlpha().raw().toBuffer()
  return [9, 14, 49, 54].map(
    (at) => NAMES[[...pixels.subarray(at * 3, at * 3 + 3)].map((level) => level >> 7).join('')],
  )
}

export const QUARTERED = '1 0 0 rg 0 50 100 50 re f 1 1 0 rg 0 0 100 50 re f 0 0 1 rg 100 0 100 50 re f'

/**
 * Returns the parts of a PDF for `fileRoute`. Its first page is 200 by 100, and its second holds `padding` zero bytes.
 */
export function pdf({ content = QUARTERED, page = '', stream = '', padding = 0 } = {}) {
  const font = '/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>'
  const objects = [
    ['<</Type/Catalog/Pages 2 0 R>>'],
    ['<</Type/Pages/Count 2/Kids[3 0 R 5 0 R]/MediaBox[0 0 200 100]>>'],
    [`<</Type/Page/Parent 2 0 R/Contents 4 0 R${font}${page}>>`],
    [`<</Length ${content.length}${stream}>>stream\n`, content, '\nendstream'],
    ['<</Type/Page/Parent 2 0 R/Contents 6 0 R>>'],
    [`<</Length ${padding}>>stream\n`, padding, '\nendstream'],
  ]
  const parts = ['%PDF-1.4\n']
  const offset = () => parts.reduce((sum, part) => sum + (part.length ?? part), 0)
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`
  for (const [index, object] of objects.entries()) {
    table += `${String(offset()).padStart(10, '0')} 00000 n \n`
    parts.push(`${index + 1} 0 obj\n`, ...object, '\nendobj\n')
  }
  parts.push(`${table}trailer<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${offset()}\n%%EOF\n`)
  return parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part))
}

export const wholePdf = (options) =>
  Buffer.concat(pdf(options).map((part) => (part.length ? part : Buffer.alloc(part))))

/** Returns the parts of an MP4 that has `padding` bytes between its media data and its index. */
export function paddedMp4(padding) {
  const whole = film('late.mp4')
  const index = whole.indexOf('moov') - 4
  const free = Buffer.from('....free')
  free.writeUInt32BE(padding + 8)
  return [whole.subarray(0, index), free, padding, whole.subarray(index)]
}

export const svg = (inside, side = 100) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}" viewBox="0 0 100 100">${inside}</svg>`

export const painted = (inside, side) => sharp(Buffer.from(svg(inside, side)))

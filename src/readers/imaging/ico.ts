// sharp cannot read ICO. The packages that can will decode every entry, and a file may list thousands.
import type { ImageInput, Pixels } from '../../model/imaging.ts'

const MAX_SIDE = 256
const PREFERRED_SIDE = 48
const DEPTHS = [1, 4, 8, 24, 32]

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
const damagedError = (): Error => new Error('it is damaged.')

export const isIco = (bytes: Uint8Array): boolean => bytes.length >= 22 && viewOf(bytes).getUint32(0) === 0x100

/** Decodes a bitmap with no file header. It holds a palette, bottom-up rows and a transparency mask. */
function decodeBitmap(bytes: Uint8Array): Pixels {
  if (bytes.length < 40) throw damagedError()
  const view = viewOf(bytes)
  const [palette, width, height] = [view.getUint32(0, true), view.getUint32(4, true), view.getUint32(8, true) >>> 1]
  const depth = view.getUint16(14, true)
  const rowLength = (bits: number): number => Math.ceil((width * bits) / 32) * 4
  const rows = palette + (depth > 8 ? 0 : 4 * (view.getUint32(32, true) || 1 << depth))
  const mask = rows + rowLength(depth) * height
  const hasSize = [width, height].every((side) => side > 0 && side <= MAX_SIDE)
  if (!hasSize || !DEPTHS.includes(depth) || mask > bytes.length) throw damagedError()

  const bitsAt = (row: number, x: number, bits: number): number =>
    ((bytes[row + ((x * bits) >> 3)] ?? 0) >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1)
  // Older 32-bit icons leave the alpha channel at zero and use the mask instead.
  const hasAlpha = depth === 32 && bytes.subarray(rows, mask).some((byte, at) => at % 4 === 3 && byte > 0)
  const data = new Uint8Array(width * height * 4)
  for (let y = 0; y < height; y++) {
    const row = rows + y * rowLength(depth)
    for (let x = 0; x < width; x++) {
      const at = depth > 8 ? row + (x * depth) / 8 : palette + 4 * bitsAt(row, x, depth)
      const [blue = 0, green = 0, red = 0, alpha = 0] = bytes.subarray(at, at + 4)
      const isMasked = bitsAt(mask + y * rowLength(1), x, 1) === 1
      data.set([red, green, blue, hasAlpha ? alpha : isMasked ? 0 : 255], ((height - 1 - y) * width + x) * 4)
    }
  }
  return { data, width, height, channels: 4 }
}

/** Extracts the image closest to the preferred size. On a tie, the one with more bytes wins, as it has more colours. */
export function extractIcoImage(bytes: Uint8Array): ImageInput {
  const view = viewOf(bytes)
  const count = Math.min(view.getUint16(4, true), (bytes.length - 6) >> 4, 64)
  const entries = Array.from({ length: count }, (_, index) => 6 + index * 16).map((at) => ({
    sizeError: Math.abs((bytes[at] || MAX_SIDE) - PREFERRED_SIDE),
    length: view.getUint32(at + 8, true),
    start: view.getUint32(at + 12, true),
  }))
  const [best] = entries.sort((one, other) => one.sizeError - other.sizeError || other.length - one.length)
  if (!best) throw damagedError()
  const entry = bytes.subarray(best.start, best.start + best.length)
  return entry[0] === 0x89 ? entry : decodeBitmap(entry)
}

import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'

/** A box of the ISO base media file format (MP4, MOV, HEIC and AVIF). `start` and `end` bound its content. */
export interface IsoBox {
  type: string
  start: number
  end: number
}

const MAX_CONTENT_BYTES = 128 * 1024

/** Yields the children of `parent` after `skip` bytes, or else the top-level boxes. Only their headers are read. */
export async function* boxesIn(file: FileBytes, parent?: IsoBox, skip = 0): AsyncGenerator<IsoBox> {
  const end = parent?.end ?? Number.POSITIVE_INFINITY
  for (let at = (parent?.start ?? 0) + skip; at + 8 <= end; ) {
    const header = await file.readUpTo(at, 8)
    if (header.length === 0 && !parent) return
    if (header.length < 8) throw truncatedError()
    const stated = bigEndian(header.subarray(0, 4))
    const start = at + (stated === 1 ? 16 : 8)
    const length = stated === 1 ? bigEndian(await file.readExactly(at + 8, 8)) : stated
    const boxEnd = stated === 0 ? end : at + length
    if (boxEnd < start || boxEnd > end) throw corruptError()
    yield { type: latin1(header, 4), start, end: boxEnd }
    at = boxEnd
  }
}

export async function findBox(file: FileBytes, parent: IsoBox | undefined, type: string): Promise<IsoBox | undefined> {
  for await (const box of boxesIn(file, parent)) if (box.type === type) return box
  return undefined
}

export const readBoxContent = (
  file: FileBytes,
  { start, end }: IsoBox,
  limit = MAX_CONTENT_BYTES,
): Promise<Uint8Array> => file.readExactly(start, Math.min(end - start, limit))

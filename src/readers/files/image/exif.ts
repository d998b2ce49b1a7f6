import { latin1, looseText, utf8, utf16, viewOf } from '../bytes/binary.ts'
import { corrupt } from '../bytes/failures.ts'
import { type Facts, listOf, namesIn } from '../facts.ts'
import { MAX_PICTURE } from '../picture.ts'

/** Gives bytes by their offset from the TIFF header. */
export type ReadAt = (start: number, length: number) => Promise<Uint8Array>

export const TAG = {
  width: 0x100,
  height: 0x101,
  description: 0x10e,
  stripOffsets: 0x111,
  orientation: 0x112,
  stripLengths: 0x117,
  modified: 0x132,
  artist: 0x13b,
  thumbnailStart: 0x201,
  thumbnailLength: 0x202,
  xmp: 0x2bc,
  iptc: 0x83bb,
  exifDirectory: 0x8769,
  taken: 0x9003,
  digitised: 0x9004,
  modifiedOffset: 0x9010,
  takenOffset: 0x9011,
  digitisedOffset: 0x9012,
  windowsTitle: 0x9c9b,
  windowsComment: 0x9c9c,
  windowsAuthor: 0x9c9d,
  windowsKeywords: 0x9c9e,
  title: 0xa436,
} as const

/** Bytes for one value of each TIFF type. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4]
const MAX_VALUE = 256 * 1024
/** What cameras write where nobody has written a description. */
const FACTORY_TEXT = /^(?:[A-Z ]{0,30}(?:DIGITAL CAMERA|DSC)|default|Exif_JPEG_\w+|DCIM[\\/].*|<[^>]*Samsung.*>)$/

/** One directory of tags. A value is read only when it is asked for, and the GPS directory never is. */
export class Directory {
  readonly #read: ReadAt
  readonly #isLittle: boolean
  readonly #table: Uint8Array

  private constructor(read: ReadAt, isLittle: boolean, table: Uint8Array) {
    this.#read = read
    this.#isLittle = isLittle
    this.#table = table
  }

  static async first(read: ReadAt): Promise<Directory> {
    const header = await read(0, 8)
    if (!['II*\0', 'MM\0*'].includes(latin1(header, 0, 4))) throw corrupt()
    const isLittle = header[0] === 0x49
    return Directory.#at(read, isLittle, viewOf(header).getUint32(4, isLittle))
  }

  static async #at(read: ReadAt, isLittle: boolean, offset: number): Promise<Directory> {
    const count = viewOf(await read(offset, 2)).getUint16(0, isLittle)
    return new Directory(read, isLittle, await read(offset + 2, count * 12 + 4))
  }

  /** The directory that a tag points to, or else the next one. */
  async follow(tag?: number): Promise<Directory | undefined> {
    const table = viewOf(this.#table)
    const offset = tag ? await this.number(tag) : table.getUint32(table.byteLength - 4, this.#isLittle)
    return offset ? Directory.#at(this.#read, this.#isLittle, offset) : undefined
  }

  async bytes(tag: number): Promise<Uint8Array | undefined> {
    const entry = this.#entry(tag)
    return entry && entry.length <= MAX_VALUE ? this.#part(entry, 0, entry.length) : undefined
  }

  /** The last of a tag's numbers. Most tags have one. */
  async number(tag: number): Promise<number | undefined> {
    const entry = this.#entry(tag)
    if (!entry?.length || (entry.unit !== 2 && entry.unit !== 4)) return undefined
    const value = viewOf(await this.#part(entry, entry.length - entry.unit, entry.unit))
    return entry.unit === 2 ? value.getUint16(0, this.#isLittle) : value.getUint32(0, this.#isLittle)
  }

  async text(tag: number): Promise<string | undefined> {
    const bytes = await this.bytes(tag)
    const isWide = tag >= TAG.windowsTitle && tag <= TAG.windowsKeywords
    const text = bytes && (isWide ? utf16(bytes, 'le') : await looseText(bytes))
    return text?.split('\0', 1)[0]?.trim() || undefined
  }

  #entry(tag: number): { at: number; unit: number; length: number } | undefined {
    const table = viewOf(this.#table)
    for (let at = 0; at + 12 <= table.byteLength; at += 12) {
      if (table.getUint16(at, this.#isLittle) !== tag) continue
      const unit = TYPE_SIZES[table.getUint16(at + 2, this.#isLittle)] ?? 0
      return { at: at + 8, unit, length: unit * table.getUint32(at + 4, this.#isLittle) }
    }
    return undefined
  }

  async #part(entry: { at: number; length: number }, skip: number, length: number): Promise<Uint8Array> {
    if (entry.length <= 4) return this.#table.subarray(entry.at + skip, entry.at + skip + length)
    return this.#read(viewOf(this.#table).getUint32(entry.at, this.#isLittle) + skip, length)
  }
}

/** Fills `facts` step by step, since editors often leave the later offsets wrong. */
export async function readExif(read: ReadAt, facts: Facts): Promise<void> {
  const main = await Directory.first(read)
  const orientation = await main.number(TAG.orientation)
  if (orientation && orientation <= 8) facts.orientation = orientation
  const description = await main.text(TAG.description)
  facts.title = await main.text(TAG.windowsTitle)
  facts.description =
    description && !FACTORY_TEXT.test(description.slice(0, 200)) ? description : await main.text(TAG.windowsComment)
  facts.authors = namesIn((await main.text(TAG.artist)) ?? (await main.text(TAG.windowsAuthor)))
  facts.keywords = listOf(await main.text(TAG.windowsKeywords))

  const details = await main.follow(TAG.exifDirectory)
  const dated = async (from: Directory | undefined, tag: number, offsetTag: number): Promise<string | undefined> => {
    const time = await from?.text(tag)
    return time && /^[12]/.test(time) ? time + ((await details?.text(offsetTag)) ?? '') : undefined
  }
  facts.title ??= await details?.text(TAG.title)
  facts.published =
    (await dated(details, TAG.taken, TAG.takenOffset)) ?? (await dated(details, TAG.digitised, TAG.digitisedOffset))
  facts.modified = await dated(main, TAG.modified, TAG.modifiedOffset)

  const thumbnail = await main.follow()
  const [start, length] = [await thumbnail?.number(TAG.thumbnailStart), await thumbnail?.number(TAG.thumbnailLength)]
  if (start && length && length <= MAX_PICTURE) facts.picture = await read(start, length)
}

export const readerOf = (block: Uint8Array): ReadAt => {
  const tiff = utf8(block.subarray(0, 4)) === 'Exif' ? block.subarray(6) : block
  return async (start, length) => tiff.subarray(start, start + length)
}

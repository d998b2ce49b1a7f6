import { decodeUtf8OrLegacy, latin1, utf16, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'

/** Reads bytes at an offset that is relative to the TIFF header. */
export type TiffReader = (start: number, length: number) => Promise<Uint8Array>

interface TiffLayout {
  read: TiffReader
  isLittleEndian: boolean
  /** The size of an offset in bytes: 4, or 8 in BigTIFF. */
  width: number
}

interface IfdEntry {
  /** The position in the table of the value, or of the value's offset. */
  at: number
  unit: number
  length: number
}

/** The size in bytes of one value of each TIFF type. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8]
const MAX_VALUE_BYTES = 256 * 1024
const MAX_ENTRIES = 4096
const MAX_SUB_IFDS = 8
/** Matches the TIFF, BigTIFF and Olympus ORF signatures. */
const SIGNATURE = /^(?:II[*+]\0|MM\0[*+]|IIR[OS]|MMOR)/

function numberIn({ isLittleEndian }: TiffLayout, bytes: Uint8Array, at: number, width: number): number {
  const view = viewOf(bytes)
  if (width === 8) return Number(view.getBigUint64(at, isLittleEndian))
  return width === 2 ? view.getUint16(at, isLittleEndian) : view.getUint32(at, isLittleEndian)
}

/** A TIFF image file directory (IFD). Values are read on demand, and the GPS directory is never read. */
export class Ifd {
  readonly #layout: TiffLayout
  readonly #table: Uint8Array

  private constructor(layout: TiffLayout, table: Uint8Array) {
    this.#layout = layout
    this.#table = table
  }

  static async readFirst(read: TiffReader): Promise<Ifd> {
    const signature = latin1(await read(0, 4))
    if (!SIGNATURE.test(signature)) throw corruptError()
    const width = signature.includes('+') ? 8 : 4
    const layout = { read, isLittleEndian: signature.startsWith('I'), width }
    return Ifd.#readAt(layout, numberIn(layout, await read(width, width), 0, width))
  }

  static async #readAt(layout: TiffLayout, offset: number): Promise<Ifd> {
    const { read, width } = layout
    const countWidth = width === 8 ? 8 : 2
    const count = numberIn(layout, await read(offset, countWidth), 0, countWidth)
    if (count > MAX_ENTRIES) throw corruptError()
    return new Ifd(layout, await read(offset + countWidth, count * (4 + width * 2) + width))
  }

  async next(): Promise<Ifd | undefined> {
    const { width } = this.#layout
    const offset = numberIn(this.#layout, this.#table, this.#table.length - width, width)
    return offset ? Ifd.#readAt(this.#layout, offset) : undefined
  }

  /** Yields the directories that a tag points to. */
  async *subIfds(tag: number): AsyncGenerator<Ifd, undefined> {
    for (let index = 0; index < MAX_SUB_IFDS; index++) {
      const offset = await this.number(tag, index)
      if (!offset) return
      yield Ifd.#readAt(this.#layout, offset)
    }
  }

  has(tag: number): boolean {
    return this.#findEntry(tag) !== undefined
  }

  async bytes(tag: number): Promise<Uint8Array | undefined> {
    const entry = this.#findEntry(tag)
    return entry && entry.length <= MAX_VALUE_BYTES ? this.#readValueBytes(entry, 0, entry.length) : undefined
  }

  /** Returns the tag's number at `index`, or by default its last. Most tags have only one. */
  async number(tag: number, index?: number): Promise<number | undefined> {
    const entry = this.#findEntry(tag)
    if (!entry?.length || entry.unit < 2) return undefined
    const skip = index === undefined ? entry.length - entry.unit : index * entry.unit
    if (skip >= entry.length) return undefined
    return numberIn(this.#layout, await this.#readValueBytes(entry, skip, entry.unit), 0, entry.unit)
  }

  /** Windows writes its own tags in UTF-16. */
  async text(tag: number, isUtf16 = false): Promise<string | undefined> {
    const bytes = await this.bytes(tag)
    const text = bytes && (isUtf16 ? utf16(bytes, 'le') : await decodeUtf8OrLegacy(bytes))
    return text?.split('\0', 1)[0]?.trim() || undefined
  }

  #findEntry(tag: number): IfdEntry | undefined {
    const { width } = this.#layout
    const number = (at: number, length: number): number => numberIn(this.#layout, this.#table, at, length)
    for (let at = 0; at + 4 + width * 2 <= this.#table.length; at += 4 + width * 2) {
      if (number(at, 2) !== tag) continue
      const unit = TYPE_SIZES[number(at + 2, 2)] ?? 0
      return { at: at + 4 + width, unit, length: unit * number(at + 4, width) }
    }
    return undefined
  }

  async #readValueBytes(entry: IfdEntry, skip: number, length: number): Promise<Uint8Array> {
    const { read, width } = this.#layout
    if (entry.length <= width) return this.#table.subarray(entry.at + skip, entry.at + skip + length)
    return read(numberIn(this.#layout, this.#table, entry.at, width) + skip, length)
  }
}

import { joinBytes } from '../../../model/bytes.ts'
import { latin1, utf16, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'

export interface CompoundStream {
  sector: number
  length: number
}

const SIGNATURE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'
const HEADER_BYTES = 512
/** The header itself lists this many sectors of the file allocation table (FAT). */
const HEADER_DIFAT_ENTRIES = 109
const DIRECTORY_ENTRY_BYTES = 128
const MINI_SECTOR_BYTES = 64
/** Higher numbers mark the end of a chain or a missing entry. */
const MAX_REGULAR_SECTOR = 0xfffffffa
const MAX_ENTRIES = 512

/**
 * Reads the Compound File Binary format (MS-CFB) of Office before 2007. It is a small file system whose streams are
 * chains of sectors. Existing libraries need the whole file in memory, while this class follows only the chains that
 * the caller asks for.
 */
export class CompoundFile {
  readonly #file: FileBytes
  readonly #header: DataView
  readonly #sectorLength: number
  readonly #chains = new Map<number, number[]>()

  private constructor(file: FileBytes, header: DataView) {
    this.#file = file
    this.#header = header
    this.#sectorLength = 2 ** header.getUint16(30, true)
  }

  static async open(file: FileBytes): Promise<CompoundFile> {
    const header = await file.readExactly(0, HEADER_BYTES)
    if (latin1(header, 0, 8) !== SIGNATURE || ![9, 12].includes(header[30] ?? 0) || header[31]) throw corruptError()
    return new CompoundFile(file, viewOf(header))
  }

  /** Lists the top-level entries by name. The streams of embedded documents are nested deeper, and are left out. */
  async listStreams(): Promise<Map<string, CompoundStream>> {
    const streams = new Map<string, CompoundStream>()
    const ids = new Set([viewOf(await this.#readDirectoryEntry(0)).getUint32(76, true)])
    for (const id of ids) {
      if (id > MAX_REGULAR_SECTOR || ids.size > MAX_ENTRIES) continue
      const entry = await this.#readDirectoryEntry(id)
      const view = viewOf(entry)
      const name = utf16(entry.subarray(0, 64), 'le').split('\0', 1)[0] ?? ''
      streams.set(name, { sector: view.getUint32(116, true), length: view.getUint32(120, true) })
      ids.add(view.getUint32(68, true)).add(view.getUint32(72, true))
    }
    return streams
  }

  /** Reads up to `limit` bytes. Short streams are stored in 64-byte sectors inside the root entry's mini stream. */
  async read({ sector, length }: CompoundStream, limit: number): Promise<Uint8Array> {
    const wanted = Math.min(length, limit)
    const isInMiniStream = length < this.#header.getUint32(56, true)
    const step = isInMiniStream ? MINI_SECTOR_BYTES : this.#sectorLength
    const miniStream = viewOf(await this.#readDirectoryEntry(0)).getUint32(116, true)
    const pieces: Uint8Array[] = []
    for (let at = 0, mini = sector; at < wanted; at += step) {
      const count = Math.min(step, wanted - at)
      if (isInMiniStream && at > 0) mini = await this.#readUint32InChain(this.#header.getUint32(60, true), mini * 4)
      pieces.push(
        await (isInMiniStream
          ? this.#readInChain(miniStream, mini * step, count)
          : this.#readInChain(sector, at, count)),
      )
    }
    return joinBytes(pieces)
  }

  #readDirectoryEntry(id: number): Promise<Uint8Array> {
    return this.#readInChain(this.#header.getUint32(48, true), id * DIRECTORY_ENTRY_BYTES, DIRECTORY_ENTRY_BYTES)
  }

  async #readUint32InChain(first: number, offset: number): Promise<number> {
    return viewOf(await this.#readInChain(first, offset, 4)).getUint32(0, true)
  }

  /** Reads from the chain that starts at sector `first`. The range must not cross a sector boundary. */
  async #readInChain(first: number, offset: number, length: number): Promise<Uint8Array> {
    const chain = this.#chains.get(first) ?? [first]
    this.#chains.set(first, chain)
    const index = Math.floor(offset / this.#sectorLength)
    while (chain.length <= index) chain.push(await this.#nextSector(chain.at(-1) ?? first))
    return this.#file.readExactly(this.#startOf(chain[index] ?? first) + (offset % this.#sectorLength), length)
  }

  async #nextSector(sector: number): Promise<number> {
    const perSector = this.#sectorLength / 4
    this.#file.requireLength(this.#startOf(sector))
    let index = Math.floor(sector / perSector)
    if (index < HEADER_DIFAT_ENTRIES)
      return this.#readUint32InSector(this.#header.getUint32(76 + index * 4, true), sector % perSector)
    // DIFAT sectors list the remaining FAT sectors. Each one ends with the number of the next.
    let difatSector = this.#header.getUint32(68, true)
    for (index -= HEADER_DIFAT_ENTRIES; index >= perSector - 1; index -= perSector - 1)
      difatSector = await this.#readUint32InSector(difatSector, perSector - 1)
    return this.#readUint32InSector(await this.#readUint32InSector(difatSector, index), sector % perSector)
  }

  async #readUint32InSector(sector: number, index: number): Promise<number> {
    return viewOf(await this.#file.readExactly(this.#startOf(sector) + index * 4, 4)).getUint32(0, true)
  }

  #startOf(sector: number): number {
    if (sector > MAX_REGULAR_SECTOR) throw corruptError()
    return (sector + 1) * this.#sectorLength
  }
}

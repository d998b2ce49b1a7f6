import { Readable } from 'node:stream'
import { createInflateRaw } from 'node:zlib'
import { chunkSource } from '../../../../model/bytes.ts'
import { DescryError } from '../../../../model/errors.ts'
import { FileBytes } from '../../../../readers/files/bytes/file-bytes.ts'
import { readCentralDirectory, type ZipEntry } from '../../../../readers/files/document/zip.ts'
import { type ListContext, listError } from '../context.ts'
import { readXml, type XmlHandler } from '../xml-events.ts'

const MEGABYTE = 1024 * 1024
/** A zip file is read from its end, so it is held whole. */
const MAX_PACKED = 64 * MEGABYTE
/** For all that is read of it. A sheet of a million links takes about half. */
const MAX_UNPACKED = 512 * MEGABYTE
const LOCAL_HEADER = 30
const STORED = 0

/** The XML parts of a zip file, unpacked as they are read. */
export class SpreadsheetZip {
  readonly list: ListContext
  readonly #bytes: Buffer
  readonly #entries: Map<string, ZipEntry>
  #room: number

  private constructor(bytes: Buffer, entries: Map<string, ZipEntry>, list: ListContext) {
    this.list = list
    this.#bytes = bytes
    this.#entries = new Map([...entries].map(([name, entry]) => [name.replaceAll('\\', '/').toLowerCase(), entry]))
    // Sheets pack to a thirtieth at best.
    this.#room = Math.min(MAX_UNPACKED, 8 * MEGABYTE + bytes.length * 200)
  }

  static async open(source: AsyncIterable<Uint8Array>, list: ListContext): Promise<SpreadsheetZip> {
    const pieces: Uint8Array[] = []
    let size = 0
    for await (const piece of source) {
      pieces.push(piece)
      size += piece.length
      if (size > MAX_PACKED) throw listError(list, `is larger than ${MAX_PACKED / MEGABYTE} MB. Save it as CSV`)
    }
    const bytes = Buffer.concat(pieces)
    const openRange = async (start: number, end: number) => chunkSource([bytes.subarray(start, end)])
    const resource = { url: new URL('file:///'), status: 200, headers: new Headers(), redirects: [] }
    const file = new FileBytes({ ...resource, body: chunkSource([bytes]), size, openRange }, MAX_PACKED)
    file.raiseBudget(MAX_PACKED)
    const entries = await readCentralDirectory(file).catch((cause: unknown) =>
      Promise.reject(damagedFileError(list, cause)),
    )
    return new SpreadsheetZip(bytes, entries, list)
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase())
  }

  /** Gives what the handler puts in `found`, as it comes. */
  async *stream<T>(part: string, handler: XmlHandler, found: T[]): AsyncGenerator<T> {
    if (!(yield* readXml(this.#textOf(part), this.list, handler, found))) throw damagedFileError(this.list)
  }

  /** Does nothing where there is no such part. */
  async read(part: string, handler: XmlHandler): Promise<void> {
    if (this.has(part)) await this.stream(part, handler, []).next()
  }

  async *#textOf(part: string): AsyncGenerator<string> {
    const decoder = new TextDecoder()
    try {
      const { offset, compressedSize: packedLength } = this.#entries.get(part.toLowerCase()) as ZipEntry
      const header = this.#bytes.subarray(offset, offset + LOCAL_HEADER)
      const start = offset + LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28)
      const packed = this.#bytes.subarray(start, start + packedLength)
      const pieces = header.readUInt16LE(8) === STORED ? Readable.from(packed) : createInflateRaw().end(packed)
      for await (const piece of pieces) {
        this.#room -= piece.length
        if (this.#room < 0) throw listError(this.list, 'unpacks to more than a spreadsheet would. Save it as CSV')
        yield decoder.decode(piece, { stream: true })
      }
    } catch (cause) {
      throw cause instanceof DescryError ? cause : damagedFileError(this.list, cause)
    }
  }
}

export const damagedFileError = (list: ListContext, cause?: unknown): DescryError =>
  listError(list, 'is cut off or damaged. Save it again', cause)

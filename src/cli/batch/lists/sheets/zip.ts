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
const MAX_ZIP_BYTES = 64 * MEGABYTE
/** For all that is read of it. A sheet of a million links takes about half. */
const MAX_INFLATED_BYTES = 512 * MEGABYTE
const LOCAL_HEADER = 30
const STORED = 0

/** The XML parts of a zip file, unpacked as they are read. */
export class SpreadsheetZip {
  readonly list: ListContext
  readonly #bytes: Buffer
  readonly #entries: Map<string, ZipEntry>
  #bytesLeft: number

  private constructor(bytes: Buffer, entries: Map<string, ZipEntry>, list: ListContext) {
    this.list = list
    this.#bytes = bytes
    this.#entries = new Map([...entries].map(([name, entry]) => [name.replaceAll('\\', '/').toLowerCase(), entry]))
    // Sheets pack to a thirtieth at best.
    this.#bytesLeft = Math.min(MAX_INFLATED_BYTES, 8 * MEGABYTE + bytes.length * 200)
  }

  static async open(source: AsyncIterable<Uint8Array>, list: ListContext): Promise<SpreadsheetZip> {
    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of source) {
      chunks.push(chunk)
      size += chunk.length
      if (size > MAX_ZIP_BYTES) throw listError(list, `is larger than ${MAX_ZIP_BYTES / MEGABYTE} MB. Save it as CSV`)
    }
    const bytes = Buffer.concat(chunks)
    const openRange = async (start: number, end: number) => chunkSource([bytes.subarray(start, end)])
    const resource = { url: new URL('file:///'), status: 200, headers: new Headers(), redirects: [] }
    const file = new FileBytes({ ...resource, body: chunkSource([bytes]), size, openRange }, MAX_ZIP_BYTES)
    file.raiseBudget(MAX_ZIP_BYTES)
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
    if (!(yield* readXml(this.#inflateText(part), this.list, handler, found))) throw damagedFileError(this.list)
  }

  /** Does nothing where there is no such part. */
  async read(part: string, handler: XmlHandler): Promise<void> {
    if (this.has(part)) await this.stream(part, handler, []).next()
  }

  async *#inflateText(part: string): AsyncGenerator<string> {
    const decoder = new TextDecoder()
    try {
      const { offset, compressedSize } = this.#entries.get(part.toLowerCase()) as ZipEntry
      const header = this.#bytes.subarray(offset, offset + LOCAL_HEADER)
      const start = offset + LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28)
      const compressed = this.#bytes.subarray(start, start + compressedSize)
      const chunks = header.readUInt16LE(8) === STORED ? Readable.from(compressed) : createInflateRaw().end(compressed)
      for await (const chunk of chunks) {
        this.#bytesLeft -= chunk.length
        if (this.#bytesLeft < 0) throw listError(this.list, 'unpacks to more than a spreadsheet would. Save it as CSV')
        yield decoder.decode(chunk, { stream: true })
      }
    } catch (cause) {
      throw cause instanceof DescryError ? cause : damagedFileError(this.list, cause)
    }
  }
}

export const damagedFileError = (list: ListContext, cause?: unknown): DescryError =>
  listError(list, 'is cut off or damaged. Save it again', cause)

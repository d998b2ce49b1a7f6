import { Readable } from 'node:stream'
import { createInflateRaw } from 'node:zlib'
import { chunkSource } from '../../../../model/bytes.ts'
import { DescryError } from '../../../../model/errors.ts'
import { FileBytes } from '../../../../readers/files/bytes/file-bytes.ts'
import { readCentralDirectory, type ZipEntry } from '../../../../readers/files/document/zip.ts'
import { type ListContext, listError } from '../context.ts'
import { readXml, type XmlHandler } from '../xml-events.ts'

const MEGABYTE = 1024 * 1024
/** A zip file's directory is at its end, so the whole file is held in memory. */
const MAX_ZIP_BYTES = 64 * MEGABYTE
/**
 * The limit on inflated bytes across all reads, against zip bombs. A sheet with a million links uses about half of it.
 */
const MAX_INFLATED_BYTES = 512 * MEGABYTE
const LOCAL_HEADER = 30
const STORED = 0

/** Reads the XML parts of a zip file, and inflates them as a stream. */
export class SpreadsheetZip {
  readonly list: ListContext
  readonly #bytes: Buffer
  readonly #entries: Map<string, ZipEntry>
  #bytesLeft: number

  private constructor(bytes: Buffer, entries: Map<string, ZipEntry>, list: ListContext) {
    this.list = list
    this.#bytes = bytes
    this.#entries = new Map([...entries].map(([name, entry]) => [name.replaceAll('\\', '/').toLowerCase(), entry]))
    // Real sheets compress by at most about 30 to 1, so a ratio above 200 indicates a zip bomb.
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

  /** Parses a part, and yields the values that the handler pushes to `found` as they arrive. */
  async *stream<T>(part: string, handler: XmlHandler, found: T[]): AsyncGenerator<T> {
    if (!(yield* readXml(this.#inflateText(part), this.list, handler, found))) throw damagedFileError(this.list)
  }

  /** Parses a whole part. It does nothing if the part does not exist. */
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
        if (this.#bytesLeft < 0)
          throw listError(this.list, 'unpacks to more data than is plausible for a spreadsheet. Save it as CSV')
        yield decoder.decode(chunk, { stream: true })
      }
    } catch (cause) {
      throw cause instanceof DescryError ? cause : damagedFileError(this.list, cause)
    }
  }
}

export const damagedFileError = (list: ListContext, cause?: unknown): DescryError =>
  listError(list, 'is cut off or damaged. Save it again', cause)

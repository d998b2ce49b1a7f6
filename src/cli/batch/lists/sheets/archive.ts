import { Readable } from 'node:stream'
import { createInflateRaw } from 'node:zlib'
import { sourceOf } from '../../../../model/bytes.ts'
import { DescryError } from '../../../../model/errors.ts'
import { FileBytes } from '../../../../readers/files/bytes/file-bytes.ts'
import { type Entry, listedEntries } from '../../../../readers/files/document/zip.ts'
import { type List, refusal } from '../list.ts'
import { readXml, type XmlHandler } from '../xml-events.ts'

const MEGABYTE = 1024 * 1024
/** A zip file is read from its end, so it is held whole. */
const MAX_PACKED = 64 * MEGABYTE
/** For all that is read of it. A sheet of a million links takes about half. */
const MAX_UNPACKED = 512 * MEGABYTE
const LOCAL_HEADER = 30
const STORED = 0

/** The XML parts of a zip file, unpacked as they are read. */
export class Archive {
  readonly list: List
  readonly #bytes: Buffer
  readonly #entries: Map<string, Entry>
  #room: number

  private constructor(bytes: Buffer, entries: Map<string, Entry>, list: List) {
    this.list = list
    this.#bytes = bytes
    this.#entries = new Map([...entries].map(([name, entry]) => [name.replaceAll('\\', '/').toLowerCase(), entry]))
    // Sheets pack to a thirtieth at best.
    this.#room = Math.min(MAX_UNPACKED, 8 * MEGABYTE + bytes.length * 200)
  }

  static async open(source: AsyncIterable<Uint8Array>, list: List): Promise<Archive> {
    const pieces: Uint8Array[] = []
    let size = 0
    for await (const piece of source) {
      pieces.push(piece)
      size += piece.length
      if (size > MAX_PACKED) throw refusal(list, `is larger than ${MAX_PACKED / MEGABYTE} MB. Save it as CSV`)
    }
    const bytes = Buffer.concat(pieces)
    const openRange = async (start: number, end: number) => sourceOf([bytes.subarray(start, end)])
    const resource = { url: new URL('file:///'), status: 200, headers: new Headers(), redirects: [] }
    const file = new FileBytes({ ...resource, body: sourceOf([bytes]), size, openRange }, MAX_PACKED)
    file.allow(MAX_PACKED)
    const entries = await listedEntries(file).catch((cause: unknown) => Promise.reject(damaged(list, cause)))
    return new Archive(bytes, entries, list)
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase())
  }

  /** Gives what the handler puts in `found`, as it comes. */
  async *stream<T>(part: string, handler: XmlHandler, found: T[]): AsyncGenerator<T> {
    if (!(yield* readXml(this.#textOf(part), this.list, handler, found))) throw damaged(this.list)
  }

  /** Does nothing where there is no such part. */
  async read(part: string, handler: XmlHandler): Promise<void> {
    if (this.has(part)) await this.stream(part, handler, []).next()
  }

  async *#textOf(part: string): AsyncGenerator<string> {
    const decoder = new TextDecoder()
    try {
      const { offset, packedLength } = this.#entries.get(part.toLowerCase()) as Entry
      const header = this.#bytes.subarray(offset, offset + LOCAL_HEADER)
      const start = offset + LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28)
      const packed = this.#bytes.subarray(start, start + packedLength)
      const pieces = header.readUInt16LE(8) === STORED ? Readable.from(packed) : createInflateRaw().end(packed)
      for await (const piece of pieces) {
        this.#room -= piece.length
        if (this.#room < 0) throw refusal(this.list, 'unpacks to more than a spreadsheet would. Save it as CSV')
        yield decoder.decode(piece, { stream: true })
      }
    } catch (cause) {
      throw cause instanceof DescryError ? cause : damaged(this.list, cause)
    }
  }
}

export const damaged = (list: List, cause?: unknown): DescryError =>
  refusal(list, 'is cut off or damaged. Save it again', cause)

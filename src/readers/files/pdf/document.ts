import { latin1 } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { type IndirectObject, MAX_OBJECT_BYTES, readIndirectObject, readStreamData } from './objects.ts'
import { asNumber, isReference, Lexer, type PdfDictionary, type PdfValue } from './syntax.ts'
import { type ObjectLocation, readXrefSection, type XrefSection } from './xref.ts'

const MAX_SECTIONS = 32
const MAX_OBJECT_STREAMS = 8

/** Gives access to a PDF's objects, fetching each one on demand. */
export class PdfDocument {
  readonly trailer: PdfDictionary
  readonly #file: FileBytes
  /** The offset of the `%PDF-` header. The file's own offsets are relative to it. */
  readonly #headerOffset: number
  readonly #sections: XrefSection[]
  readonly #unreadOffsets: number[]
  readonly #visited = new Set<number>()
  readonly #objectStreams = new Map<number, { text: string; first: number }>()

  constructor(file: FileBytes, newest: XrefSection, headerOffset = 0) {
    this.trailer = newest.trailer
    this.#file = file
    this.#headerOffset = headerOffset
    this.#sections = [newest]
    this.#unreadOffsets = [...newest.previousOffsets]
  }

  get isEncrypted(): boolean {
    return this.trailer.has('Encrypt')
  }

  async resolve(value: PdfValue): Promise<PdfValue> {
    if (!isReference(value)) return value
    const location = await this.#locate(value.object)
    if (location && 'objectStream' in location) return this.#readCompressed(value.object, location.objectStream)
    return (await this.#readIndirect(value))?.value
  }

  /** Returns an empty map if the value is not a dictionary. */
  async dictionary(value: PdfValue): Promise<PdfDictionary> {
    const found = await this.resolve(value)
    return found instanceof Map ? found : new Map()
  }

  async stream(value: PdfValue): Promise<{ dictionary: PdfDictionary; data: Uint8Array } | undefined> {
    const stored = await this.#readIndirect(value)
    if (!(stored?.value instanceof Map)) return undefined
    const stated = stored.value.get('Length')
    const length = isReference(stated) ? (await this.#readIndirect(stated))?.value : stated
    return { dictionary: stored.value, data: await readStreamData(this.#file, stored, length) }
  }

  async #locate(object: number): Promise<ObjectLocation | undefined> {
    for (let index = 0; index < MAX_SECTIONS; index++) {
      const location = await (this.#sections[index] ?? (await this.#nextSection()))?.locate(object)
      if (location) return location
    }
    return undefined
  }

  async #nextSection(): Promise<XrefSection | undefined> {
    const offset = this.#unreadOffsets[0]
    if (offset === undefined) return undefined
    if (this.#visited.has(offset)) throw corruptError()
    const section = await readXrefSection(this.#file, offset + this.#headerOffset)
    this.#visited.add(offset)
    this.#unreadOffsets.splice(0, 1, ...section.previousOffsets)
    this.#sections.push(section)
    return section
  }

  async #readIndirect(value: PdfValue): Promise<IndirectObject | undefined> {
    if (!isReference(value)) return undefined
    const location = await this.#locate(value.object)
    if (!location || 'objectStream' in location) return undefined
    const stored = await readIndirectObject(this.#file, location.offset + this.#headerOffset)
    if (stored.number !== value.object) throw corruptError()
    return stored
  }

  /** Reads an object from an object stream, which starts with the number and offset of each object in it. */
  async #readCompressed(object: number, streamNumber: number): Promise<PdfValue> {
    let objectStream = this.#objectStreams.get(streamNumber)
    if (!objectStream) {
      const stream = this.#objectStreams.size < MAX_OBJECT_STREAMS && (await this.stream({ object: streamNumber }))
      if (!stream) throw corruptError()
      objectStream = { text: `${latin1(stream.data)} `, first: asNumber(stream.dictionary.get('First')) ?? 0 }
      this.#objectStreams.set(streamNumber, objectStream)
    }
    const contents = objectStream.text.slice(0, Math.min(objectStream.first, MAX_OBJECT_BYTES))
    for (const [, number, offset] of contents.matchAll(/(\d{1,10})\s{1,9}(\d{1,10})/g)) {
      const start = objectStream.first + Number(offset)
      if (Number(number) === object) return new Lexer(objectStream.text.slice(start, start + MAX_OBJECT_BYTES)).value()
    }
    return undefined
  }
}

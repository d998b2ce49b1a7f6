import { latin1 } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { type IndirectObject, MAX_OBJECT_BYTES, readIndirectObject, readStreamData } from './objects.ts'
import { asNumber, isReference, Lexer, type PdfDictionary, type PdfValue } from './syntax.ts'
import { type ObjectLocation, readXrefSection, type XrefSection } from './xref.ts'

const MAX_SECTIONS = 32
const MAX_OBJECT_STREAMS = 8

/** A PDF's objects, each fetched when it is asked for. */
export class PdfDocument {
  readonly trailer: PdfDictionary
  readonly #file: FileBytes
  /** Offsets count from the signature, which is not always the first byte. */
  readonly #shift: number
  readonly #sections: XrefSection[]
  readonly #unread: number[]
  readonly #visited = new Set<number>()
  readonly #objectStreams = new Map<number, { text: string; first: number }>()

  constructor(file: FileBytes, newest: XrefSection, shift = 0) {
    this.trailer = newest.trailer
    this.#file = file
    this.#shift = shift
    this.#sections = [newest]
    this.#unread = [...newest.previousOffsets]
  }

  get isEncrypted(): boolean {
    return this.trailer.has('Encrypt')
  }

  async resolve(value: PdfValue): Promise<PdfValue> {
    if (!isReference(value)) return value
    const place = await this.#placeOf(value.object)
    if (place && 'within' in place) return this.#packed(value.object, place.within)
    return (await this.#stored(value))?.value
  }

  /** Empty where there is none. */
  async dictionary(value: PdfValue): Promise<PdfDictionary> {
    const found = await this.resolve(value)
    return found instanceof Map ? found : new Map()
  }

  async stream(value: PdfValue): Promise<{ about: PdfDictionary; data: Uint8Array } | undefined> {
    const stored = await this.#stored(value)
    if (!(stored?.value instanceof Map)) return undefined
    const stated = stored.value.get('Length')
    const length = isReference(stated) ? (await this.#stored(stated))?.value : stated
    return { about: stored.value, data: await readStreamData(this.#file, stored, length) }
  }

  async #placeOf(object: number): Promise<ObjectLocation | undefined> {
    for (let index = 0; index < MAX_SECTIONS; index++) {
      const place = await (this.#sections[index] ?? (await this.#nextSection()))?.locate(object)
      if (place) return place
    }
    return undefined
  }

  async #nextSection(): Promise<XrefSection | undefined> {
    const offset = this.#unread[0]
    if (offset === undefined) return undefined
    if (this.#visited.has(offset)) throw corruptError()
    const section = await readXrefSection(this.#file, offset + this.#shift)
    this.#visited.add(offset)
    this.#unread.splice(0, 1, ...section.previousOffsets)
    this.#sections.push(section)
    return section
  }

  async #stored(value: PdfValue): Promise<IndirectObject | undefined> {
    if (!isReference(value)) return undefined
    const place = await this.#placeOf(value.object)
    if (!place || 'within' in place) return undefined
    const stored = await readIndirectObject(this.#file, place.offset + this.#shift)
    if (stored.number !== value.object) throw corruptError()
    return stored
  }

  /** An object stream begins with the number and the offset of each object in it. */
  async #packed(object: number, within: number): Promise<PdfValue> {
    let holder = this.#objectStreams.get(within)
    if (!holder) {
      const stream = this.#objectStreams.size < MAX_OBJECT_STREAMS && (await this.stream({ object: within }))
      if (!stream) throw corruptError()
      holder = { text: `${latin1(stream.data)} `, first: asNumber(stream.about.get('First')) ?? 0 }
      this.#objectStreams.set(within, holder)
    }
    const contents = holder.text.slice(0, Math.min(holder.first, MAX_OBJECT_BYTES))
    for (const [, number, offset] of contents.matchAll(/(\d{1,10})\s{1,9}(\d{1,10})/g)) {
      const start = holder.first + Number(offset)
      if (Number(number) === object) return new Lexer(holder.text.slice(start, start + MAX_OBJECT_BYTES)).value()
    }
    return undefined
  }
}

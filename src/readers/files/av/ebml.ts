import { bigEndian, utf8, viewOf } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'

/** `start` and `end` bound the element's content. In a live recording, `end` may be infinite. */
export interface EbmlElement {
  id: number
  start: number
  end: number
}

const MAX_VALUE_BYTES = 16 * 1024

/** The leading zeros of a variable-size integer give the number of bytes after its first (RFC 8794, section 4). */
const vintLength = (first: number | undefined): number => Math.clz32(first ?? 0) - 23

export async function readElement(file: FileBytes, at: number): Promise<EbmlElement> {
  const header = await file.readUpTo(at, 12)
  if (header.length < 2) throw truncatedError()
  const idWidth = vintLength(header[0])
  const sizeWidth = vintLength(header[idWidth])
  if (idWidth > 4 || sizeWidth > 8) throw corruptError()
  const mask = 0xff >> sizeWidth
  const size = header.subarray(idWidth, idWidth + sizeWidth).map((byte, index) => (index ? byte : byte & mask))
  const hasUnknownSize = size.every((byte, index) => byte === (index ? 0xff : mask))
  const start = at + idWidth + sizeWidth
  return { id: bigEndian(header.subarray(0, idWidth)), start, end: hasUnknownSize ? Infinity : start + bigEndian(size) }
}

/** Yields the children of an element, reading only their headers. */
export async function* elementsIn(file: FileBytes, parent: EbmlElement): AsyncGenerator<EbmlElement> {
  for (let at = parent.start; at < parent.end; ) {
    const element = await readElement(file, at)
    yield element
    at = element.end
  }
}

/** An index of an element's children. It keeps the first child with each ID. */
export class EbmlChildren {
  readonly #file: FileBytes
  readonly #byId = new Map<number, EbmlElement>()

  private constructor(file: FileBytes) {
    this.#file = file
  }

  static async of(file: FileBytes, parent: EbmlElement | undefined): Promise<EbmlChildren> {
    const children = new EbmlChildren(file)
    if (!parent) return children
    for await (const child of elementsIn(file, parent))
      if (!children.#byId.has(child.id)) children.#byId.set(child.id, child)
    return children
  }

  get(id: number): EbmlElement | undefined {
    return this.#byId.get(id)
  }

  async bytes(id: number): Promise<Uint8Array> {
    const child = this.get(id)
    return child
      ? this.#file.readExactly(child.start, Math.min(child.end - child.start, MAX_VALUE_BYTES))
      : new Uint8Array()
  }

  /** Returns zero if the child is missing. */
  async number(id: number): Promise<number> {
    return bigEndian(await this.bytes(id))
  }

  async float(id: number): Promise<number> {
    const bytes = await this.bytes(id)
    if (bytes.length === 0) return 0
    return bytes.length === 4 ? viewOf(bytes).getFloat32(0) : viewOf(bytes).getFloat64(0)
  }

  async text(id: number): Promise<string> {
    return utf8(await this.bytes(id))
  }
}

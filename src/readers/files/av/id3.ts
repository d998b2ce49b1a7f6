import { joinBytes } from '../../../model/bytes.ts'
import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corrupt } from '../bytes/failures.ts'
import { wantsCover } from '../cover.ts'
import type { Job } from '../facts.ts'

const HEADER = 10
const FLAG = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 }
const TEXT_FRAME = /^(?:T\w+|COMM?)$/
const PICTURE_FRAME = /^A?PIC$/
const MAX_TEXT = 32 * 1024
const MAX_PICTURES = 2

/** Seven bits to a byte. */
const syncSafe = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0)

/** An ID3v2 tag, less the frames that a preview has no use for: a podcast's artwork alone can be megabytes. */
export class SlimTag {
  /** Where the tag ends in the file. */
  end: number
  readonly #job: Job
  #header: Uint8Array | undefined
  readonly #frames: Uint8Array[] = []

  constructor(job: Job, start: number) {
    this.#job = job
    this.end = start
  }

  /** The tag as far as it has been read, which is nothing where the file has none. */
  get bytes(): Uint8Array {
    if (!this.#header) return new Uint8Array()
    const length = this.#frames.reduce((sum, frame) => sum + frame.length, 0)
    const size = Uint8Array.from([21, 14, 7, 0], (shift) => (length >> shift) & 0x7f)
    const flags = Uint8Array.of((this.#header[5] ?? 0) & FLAG.unsynchronised)
    return joinBytes([this.#header.subarray(0, 5), flags, size, ...this.#frames])
  }

  async read(): Promise<void> {
    const { file } = this.#job
    const header = await file.upTo(this.end, HEADER)
    if (latin1(header, 0, 3) !== 'ID3') return
    const [version = 0, , flags = 0] = header.subarray(3)
    if (version < 2 || version > 4) throw corrupt()
    let at = this.end + HEADER
    const end = at + syncSafe(header.subarray(6))
    this.#header = header
    this.end = end + (flags & FLAG.footer ? HEADER : 0)

    const sizeOf = version === 4 ? syncSafe : bigEndian
    if (flags & FLAG.extended) at += sizeOf(await file.exactly(at, 4)) + (version === 4 ? 0 : 4)
    const [width, frameHeader] = version === 2 ? [3, 6] : [4, 10]
    for (let pictures = 0; at + frameHeader <= end; ) {
      const frame = await file.exactly(at, frameHeader)
      const id = latin1(frame, 0, width)
      const length = frameHeader + sizeOf(frame.subarray(width, width * 2))
      if (!/^[A-Z\d]+$/.test(id) || at + length > end) break
      const isWanted = PICTURE_FRAME.test(id)
        ? ++pictures <= MAX_PICTURES && wantsCover(this.#job, length)
        : TEXT_FRAME.test(id) && length <= MAX_TEXT
      if (isWanted) this.#frames.push(await file.exactly(at, length))
      at += length
    }
  }
}

import { bigEndian, bytesOf, decodeUtf8OrLegacy, latin1, utf8, utf16 } from '../bytes/binary.ts'
import { DamagedFileError } from '../bytes/errors.ts'
import { boxesIn, findBox, type IsoBox, readBoxContent } from '../containers/boxes.ts'
import { readCover } from '../cover.ts'
import { type Facts, type FileJob, listOf } from '../facts.ts'

const MAX_TEXT = 16 * 1024
/** The size of the type and locale fields at the start of a `data` box. */
const DATA_HEADER = 8
/** Lower language codes are Macintosh codes, and their text is in a Macintosh encoding. */
const FIRST_ISO_LANGUAGE = 0x400

/** The iTunes, QuickTime and 3GPP tags, in order of precedence. No others are read, so a location is never exposed. */
const TAGS: [RegExp, (text: string) => Facts][] = [
  [/^(?:©nam|titl|title|displayname)$/, (title) => ({ title })],
  [/^(?:©ART|©aut|auth|perf|artist|author)$/, (name) => ({ authors: [name] })],
  [/^aART$/, (name) => ({ authors: [name] })],
  [/^(?:©day|date|creationdate)$/, (published) => ({ published })],
  [/^(?:desc|©des|dscp|description)$/, (description) => ({ description })],
  [/^(?:ldes|synopsis)$/, (description) => ({ description })],
  [/^(?:©cmt|©inf|comment)$/, (description) => ({ description })],
  [/^(?:keyw|©key|keywords)$/, (words) => ({ keywords: listOf(words) })],
]

const isWanted = (name: string): boolean => TAGS.some(([names]) => names.test(name))

/** Collects a movie's tags from the `udta` and `meta` boxes in its `moov` box. */
export class Mp4Tags {
  readonly #job: FileJob
  readonly #found: { name: string; text: string }[] = []
  #fromXmp: Facts = {}

  constructor(job: FileJob) {
    this.#job = job
  }

  get factsByPriority(): Facts[] {
    const tagged = TAGS.flatMap(([names, read]) =>
      this.#found.filter(({ name }) => names.test(name)).map(({ text }) => read(text)),
    )
    return [...tagged, this.#fromXmp]
  }

  async read(box: IsoBox): Promise<void> {
    try {
      if (box.type === 'udta') await this.#readUserData(box)
      if (box.type === 'meta') await this.#readMeta(box)
    } catch (error) {
      // A malformed tag does not make the video damaged. Truncation is detected from the length of `moov`.
      if (!(error instanceof DamagedFileError)) throw error
    }
  }

  async #readUserData(parent: IsoBox): Promise<void> {
    const { file } = this.#job
    for await (const box of boxesIn(file, parent)) {
      if (box.type === 'meta') await this.#readMeta(box)
      else if (box.type === 'XMP_')
        this.#fromXmp = (await import('../containers/xmp.ts')).parseXmp(await readBoxContent(file, box))
      else if (isWanted(box.type))
        this.#found.push({
          name: box.type,
          text: await decodeUserDataText(box.type, await readBoxContent(file, box, MAX_TEXT)),
        })
    }
  }

  async #readMeta(meta: IsoBox): Promise<void> {
    const { file } = this.#job
    // QuickTime's `meta` box has no version and flags.
    const skip = bigEndian(await readBoxContent(file, meta, 4)) === 0 ? 4 : 0
    const keys: string[] = []
    for await (const box of boxesIn(file, meta, skip)) {
      if (box.type === 'keys') {
        for await (const key of boxesIn(file, box, 8))
          keys.push(utf8(await readBoxContent(file, key, 200)).replace('com.apple.quicktime.', ''))
      }
      if (box.type !== 'ilst') continue
      for await (const item of boxesIn(file, box)) {
        const name = keys[bigEndian(bytesOf(item.type)) - 1] ?? item.type
        const isCover = /^(?:covr|artwork)$/.test(name)
        const data = isCover || isWanted(name) ? await findBox(file, item, 'data') : undefined
        if (!data || data.end - data.start <= DATA_HEADER) continue
        const [start, length] = [data.start + DATA_HEADER, data.end - data.start - DATA_HEADER]
        if (isCover) await readCover(this.#job, start, length)
        else this.#found.push({ name, text: utf8(await file.readExactly(start, Math.min(length, MAX_TEXT))) })
      }
    }
  }
}

async function decodeUserDataText(type: string, content: Uint8Array): Promise<string> {
  // A voice memo stores its date as plain text with no header.
  if (type === 'date' && content[0] !== 0) return utf8(content)
  if (latin1(content, 4, 8) === 'data') return utf8(content.subarray(8 + DATA_HEADER))
  // In QuickTime, a length and a language precede the text. In 3GPP, a version, flags and a language do.
  const isQuickTime = type.startsWith('©')
  const text = isQuickTime ? content.subarray(4, 4 + bigEndian(content.subarray(0, 2))) : content.subarray(6)
  if (latin1(text, 0, 2) === '\xfe\xff') return utf16(text, 'be')
  const isMacRoman = isQuickTime && bigEndian(content.subarray(2, 4)) < FIRST_ISO_LANGUAGE
  return decodeUtf8OrLegacy(text, isMacRoman ? 'macintosh' : undefined)
}

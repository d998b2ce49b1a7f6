import { collapseWhitespace } from '../../../text/clean.ts'

/** File systems allow 255 bytes. This leaves room for a number, and for the folder within Windows' 260 characters. */
const MAX_NAME_BYTES = 120
/** Windows forbids the first nine. The others break Obsidian's links to a note. */
const FORBIDDEN = /[<>:"/\\|?*#^[\]\p{Cc}]/gu
/** These can disguise a name, or are refused by APFS. Joiners are kept, because Persian and emoji need them. */
const INVISIBLE = /(?![\u200c\u200d])\p{C}/gu
/** Windows treats these names as devices, whatever follows the first dot. */
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i

const graphemes = new Intl.Segmenter('en')

/** Turns a title into a file name without an extension that is valid on Windows, macOS and Linux. It may be empty. */
export function toFileName(title: string): string {
  const visible = title.replace(FORBIDDEN, ' ').replace(INVISIBLE, '').normalize('NFC')
  let name = ''
  // A leading dot would hide the file, and a leading hyphen would make it a flag.
  for (const { segment } of graphemes.segment(collapseWhitespace(visible).replace(/^[. ~-]+/, ''))) {
    if (Buffer.byteLength(name + segment) > MAX_NAME_BYTES) break
    name += segment
  }
  return name.replace(/[. ]+$/, '').replace(DEVICE, '$&_')
}

/** Windows and macOS ignore case, and macOS also ignores how an accent is encoded. */
const keyOf = (name: string): string => name.normalize('NFD').toLowerCase().toUpperCase()

/** Hands out names that differ on every file system, so that a folder can be copied or synced to any other. */
export class UniqueNames {
  readonly #taken = new Set<string>()
  readonly #lastNumbers = new Map<string, number>()

  reserve(fileName: string): void {
    this.#taken.add(keyOf(fileName))
  }

  /** Returns `name.md`, or else `name 2.md` and so on. */
  next(name: string): string {
    for (let number = (this.#lastNumbers.get(name) ?? 0) + 1; ; number++) {
      const fileName = number === 1 ? `${name}.md` : `${name} ${number}.md`
      if (this.#taken.has(keyOf(fileName))) continue
      if (number > 1) this.#lastNumbers.set(name, number)
      this.reserve(fileName)
      return fileName
    }
  }
}

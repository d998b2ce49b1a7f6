import { elementKind } from './elements.ts'
import { Attribute } from './names.ts'
import { type ScanHandler, Scanner } from './scanner.ts'
import { PageSource } from './source.ts'
import type { Tag } from './tag.ts'

export const PRESCAN_BYTES = 1024

const IN_CONTENT = /charset\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s;"'][^\s;]*))/i
const IN_XML_DECLARATION = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/

class LabelFinder implements ScanHandler {
  readonly #found: CharsetDeclarations
  readonly #skipsRawText: boolean

  constructor(found: CharsetDeclarations, skipsRawText: boolean) {
    this.#found = found
    this.#skipsRawText = skipsRawText
  }

  startTag(tag: Tag): string | undefined {
    const { name, isRawText } = elementKind(tag.name)
    if (name === 'html') this.#found.lang ??= tag.text(Attribute.lang)
    const label = name === 'meta' ? (tag.text(Attribute.charset) ?? labelInContent(tag)) : undefined
    if (label) this.#found.labels.push(label)
    return isRawText && this.#skipsRawText ? name : undefined
  }

  endTag(): void {}
  text(): void {}
  rawText(): void {}
}

/** Finds the encoding declarations in a page: its `<meta>` tags and its XML declaration. */
export class CharsetDeclarations {
  /** The declared labels, in document order. The first one that names a known encoding wins. */
  readonly labels: string[] = []
  lang: string | undefined
  readonly #start = new PageSource()
  // The standard's prescan of the first 1024 bytes also looks inside scripts (HTML §13.2.3.2). The second scanner reads
  // the rest of the page too, but accepts only real tags.
  readonly #prescan = new Scanner(new LabelFinder(this, false), this.#start)
  readonly #scan = new Scanner(new LabelFinder(this, true))

  get xmlLabel(): string | undefined {
    return IN_XML_DECLARATION.exec(this.#start.decode())?.[1]
  }

  write(piece: Uint8Array): void {
    const room = PRESCAN_BYTES - this.#start.bytes.length
    if (room > 0) this.#prescan.write(piece.subarray(0, room))
    this.#scan.write(piece)
  }

  end(): void {
    this.#scan.end()
  }
}

function labelInContent(tag: Tag): string | undefined {
  if (tag.slice(Attribute.httpEquiv)?.verbatim.toLowerCase() !== 'content-type') return undefined
  const [, doubleQuoted, singleQuoted, bare] = IN_CONTENT.exec(tag.text(Attribute.content) ?? '') ?? []
  return doubleQuoted ?? singleQuoted ?? bare
}

import { Parser } from 'htmlparser2'

const MAX_DEPTH = 64
const MAX_ELEMENTS = 20_000

/** Element and attribute names are in lower case and include their namespace prefix. */
export class XmlElement {
  readonly name: string
  readonly attributes: Record<string, string | undefined>
  readonly content: (XmlElement | string)[] = []

  constructor(name: string, attributes: Record<string, string> = {}) {
    this.name = name
    this.attributes = attributes
  }

  get localName(): string {
    return this.name.slice(this.name.indexOf(':') + 1)
  }

  get text(): string {
    return this.content.map((part) => (typeof part === 'string' ? part : part.text)).join('')
  }

  get children(): XmlElement[] {
    return this.content.filter((part) => typeof part !== 'string')
  }

  get descendants(): XmlElement[] {
    return this.children.flatMap((child) => [child, ...child.descendants])
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name)
  }

  /** Returns the non-empty texts of the children with this name. */
  texts(name: string): string[] {
    return this.all(name).flatMap(({ text }) => text.trim() || [])
  }

  /** Returns the first non-empty text of a child, trying the names in order. */
  first(...names: string[]): string | undefined {
    return names.flatMap((name) => this.texts(name))[0]
  }
}

/** Returns the root element. The document may be truncated, and entities that it defines are not expanded. */
export function parseXml(text: string): XmlElement {
  const top = new XmlElement('')
  const open = [top]
  let count = 0
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = new XmlElement(name, attributes)
        open.at(-1)?.content.push(element)
        if (open.push(element) > MAX_DEPTH || ++count > MAX_ELEMENTS) parser.pause()
      },
      ontext: (part) => void open.at(-1)?.content.push(part),
      onclosetag: () => void open.pop(),
    },
    { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true },
  )
  parser.end(text)
  return top.children[0] ?? top
}

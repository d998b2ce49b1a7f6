import type { Json } from '../../../model/raw.ts'
import type { Slice } from '../scan/source.ts'

const MAX_DEPTH = 64

/** One `<script type="application/ld+json">`, parsed on first use. */
export class JsonLdBlock {
  readonly #raw: Slice
  #values: Json[] | undefined

  constructor(raw: Slice) {
    this.#raw = raw
  }

  /** The block's top-level values. There is usually one, and none if the block cannot be repaired. */
  get values(): Json[] {
    this.#values ??= parseLeniently(this.#raw).filter((value) => !isTooDeep(value, 0))
    return this.#values
  }
}

function parse(text: string): Json | undefined {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function parseLeniently(raw: Slice): Json[] {
  const text = raw.verbatim
  const valid = parse(text)
  if (valid !== undefined) return [valid]
  const unescaped = /^\s*[{[\s]+&(?:quot|#34);/.test(text.slice(0, 200)) ? raw.value : text
  return repairJson(unescaped.replaceAll('<![CDATA[', '')).flatMap((value) => parse(value) ?? [])
}

/**
 * Returns each top-level object or array, with common template mistakes repaired. It removes wrappers, comments and
 * trailing commas. Inside strings, it fixes raw line breaks, stray quotes and invalid escapes.
 */
function repairJson(text: string): string[] {
  const values: string[] = []
  let parts: string[] = []
  let depth = 0
  const [lastLineEnd, lastCommentEnd] = [text.lastIndexOf('\n'), text.lastIndexOf('*/')]
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at)
    const opens = character === '{' || character === '['
    if (text.startsWith('//', at) && at < lastLineEnd) {
      at = text.indexOf('\n', at)
    } else if (text.startsWith('/*', at) && at + 1 < lastCommentEnd) {
      at = text.indexOf('*/', at + 2) + 1
    } else if (depth > 0 && character === '"') {
      const end = stringEnd(text, at + 1)
      parts.push(`"${repairString(text.slice(at + 1, end))}"`)
      at = end
    } else if (depth > 0 && (character === '}' || character === ']')) {
      if (parts.at(-1) === ',') parts.pop()
      parts.push(character)
      if (--depth > 0) continue
      values.push(parts.join(''))
      parts = []
    } else if (opens || (depth > 0 && character > ' ')) {
      if (opens) depth++
      parts.push(character)
    }
  }
  return values
}

const AFTER_STRING = /\s*(?:[:}\]]|,\s*(?:["{[}\]\d-]|\/[/*]|true|false|null)|\/[/*]|$)/y

function stringEnd(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    if (text[at] === '\\') at++
    else if (text[at] === '"') {
      AFTER_STRING.lastIndex = at + 1
      if (AFTER_STRING.test(text)) return at
    }
  }
  return text.length
}

function repairString(content: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in strings
  return content.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|[\\"\0-\x1f]/g, (match) => {
    if (match.length > 1) return match
    return match === '\\' ? '' : JSON.stringify(match).slice(1, -1)
  })
}

function isTooDeep(value: Json, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth > MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1))
}

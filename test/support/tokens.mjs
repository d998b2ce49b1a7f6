// Produces comparable token lists from Descry's scanner and from parse5, the reference for the WHATWG tokenizer.
import { Tokenizer, TokenizerMode } from 'parse5'
import { elementKind } from '../../src/readers/html/scan/elements.ts'
import { hashOfBytes } from '../../src/readers/html/scan/names.ts'
import { Scanner } from '../../src/readers/html/scan/scanner.ts'
import { PageSource } from '../../src/readers/html/scan/source.ts'

/**
 * Only this many characters are compared, because the scanner truncates values that are longer than any field needs.
 */
const COMPARED = 100_000
const hashOf = (name) => hashOfBytes(Buffer.from(name), 0, Buffer.byteLength(name))
const hasEntities = (name) => name === 'title' || name === 'textarea'

function recorder() {
  const tokens = []
  const text = (content) => {
    if (typeof tokens.at(-1) === 'string') tokens[tokens.length - 1] += content
    else if (content) tokens.push(content)
  }
  return { tokens, text }
}

export function scannedTokens(html, pieceSize = Number.POSITIVE_INFINITY) {
  const { tokens, text } = recorder()
  const source = new PageSource()
  let rawName
  const handler = {
    startTag(tag) {
      const names = [...new Set(tag.names.slice(0, tag.count))]
      tokens.push({
        start: tag.name,
        selfClosing: tag.selfClosing,
        attributes: names.map((name) => [name, tag.text(name)?.slice(0, COMPARED) ?? '']),
      })
      const kind = elementKind(tag.name)
      rawName = kind.isRawText ? kind.name : undefined
      return rawName
    },
    endTag: (tag) => tokens.push({ end: tag.name }),
    text: (start, end) => text(source.text(start, end)),
    rawText: (start, end) => text(hasEntities(rawName) ? source.text(start, end) : source.decode(start, end)),
  }
  const scanner = new Scanner(handler, source)
  const bytes = Buffer.from(html)
  for (let at = 0; at < bytes.length; at += pieceSize)
    scanner.write(Uint8Array.from(bytes.subarray(at, at + pieceSize)))
  scanner.end()
  return tokens
}

export function referenceTokens(html) {
  const { tokens, text } = recorder()
  const onCharacter = ({ chars }) => text(chars)
  const ignore = () => {}
  const tokenizer = new Tokenizer(
    {},
    {
      onStartTag({ tagName, selfClosing, attrs }) {
        // Names that differ only in `[` and `{` have the same hash, so attributes are deduplicated by hash.
        const byName = new Map(
          attrs.toReversed().map(({ name, value }) => [hashOf(name), value.trim().slice(0, COMPARED)]),
        )
        const names = [...new Set(attrs.map(({ name }) => hashOf(name)))]
        tokens.push({ start: hashOf(tagName), selfClosing, attributes: names.map((name) => [name, byName.get(name)]) })
        if (tagName === 'script') tokenizer.state = TokenizerMode.SCRIPT_DATA
        else if (hasEntities(tagName)) tokenizer.state = TokenizerMode.RCDATA
        else if (/^(?:style|xmp|iframe|noembed|noframes)$/.test(tagName)) tokenizer.state = TokenizerMode.RAWTEXT
      },
      onEndTag: ({ tagName }) => tokens.push({ end: hashOf(tagName) }),
      onCharacter,
      onWhitespaceCharacter: onCharacter,
      onNullCharacter: onCharacter,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
    },
  )
  tokenizer.write(html, true)
  return tokens
}

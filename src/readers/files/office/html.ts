import type { Block, Document, Inline, List, MarkerKind, Style, Table } from '@firecrawl/anydoc-wasm'
import { escapeMarkup } from '../../../text/escape.ts'

const STYLE_TAGS: [keyof Style, string][] = [
  ['code', 'code'],
  ['strike', 's'],
  ['italic', 'i'],
  ['bold', 'b'],
]
const ROMAN_DIGITS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
})
const MAX_ROMAN = 3999

function romanNumeral(number: number): string {
  const [digit, value] = ROMAN_DIGITS.find(([, each]) => each <= number) ?? []
  return digit && value ? digit + romanNumeral(number - value) : ''
}

function labelOf(marker: MarkerKind, number: number): string {
  if (marker === 'decimal' || number < 1 || number > MAX_ROMAN) return `${number}.`
  const letters = String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26))
  const label = marker.endsWith('Roman') ? romanNumeral(number) : letters
  return `${marker.startsWith('upper') ? label.toUpperCase() : label}.`
}

const formula = (tex: string, display: string): string =>
  `<math display="${display}" alttext="${escapeMarkup(tex)}"></math>`

class HtmlWriter {
  /** The characters of text that were written, not counting the descriptions of pictures. */
  length = 0
  isCut = false
  readonly #maxLength: number
  readonly #noteNumbers: Map<string | undefined, number>

  constructor({ notes }: Document, maxLength: number) {
    this.#maxLength = maxLength
    this.#noteNumbers = new Map(notes.map(({ id }, index) => [id, index + 1]))
  }

  blocks(blocks: Block[] = []): string {
    return blocks.map((block) => this.#block(block)).join('')
  }

  #block({ kind, level = 1, content, list, table, blocks, lang = '', text = '' }: Block): string {
    this.isCut ||= this.length > this.#maxLength
    if (this.isCut) return ''
    this.length += text.length
    if (list) return this.#list(list)
    if (table) return this.#table(table)
    if (kind === 'heading') return `<h${level}>${this.#inlines(content)}</h${level}>`
    if (kind === 'blockQuote') return `<blockquote>${this.blocks(blocks)}</blockquote>`
    if (kind === 'codeBlock')
      return `<pre><code class="language-${escapeMarkup(lang)}">${escapeMarkup(text)}</code></pre>`
    if (kind === 'math') return formula(text, 'block')
    return kind === 'rule' ? '<hr>' : `<p>${this.#inlines(content)}</p>`
  }

  /** Markdown can count only 1, 2, 3. Any other label is kept as text, because the document may refer to it. */
  #list({ marker, start, items }: List): string {
    const isCounted = marker === 'decimal' && items.every(({ markerLabel }) => !markerLabel)
    const written = items.map(({ blocks, markerLabel }, index) => {
      const label = isCounted || marker === 'bullet' ? '' : (markerLabel ?? labelOf(marker, start + index))
      return `<li>${this.blocks(blocks).replace(/^<(?:p|h\d)>/, (tag) => `${tag}${escapeMarkup(label)} `)}</li>`
    })
    return isCounted ? `<ol start="${start}">${written.join('')}</ol>` : `<ul>${written.join('')}</ul>`
  }

  /** The grid has a slot for each position, so a cell that spans others leaves them empty. */
  #table({ grid, headerRows, kind }: Table): string {
    if (kind === 'layout') return this.blocks(grid.flat().flatMap(({ cell }) => cell?.blocks ?? []))
    const rows = grid.map((row, index) => {
      const tag = index < headerRows ? 'th' : 'td'
      return `<tr>${row.map(({ cell }) => `<${tag}>${this.blocks(cell?.blocks)}</${tag}>`).join('')}</tr>`
    })
    return `<table>${rows.join('')}</table>`
  }

  #inlines(inlines: Inline[] = []): string {
    return inlines.map((inline) => this.#inline(inline)).join('')
  }

  #inline({ kind, text = '', style, content, target, alt = '', source, noteId, checked }: Inline): string {
    this.length += text.length
    switch (kind) {
      case 'link':
        // The document's own anchors do not exist in the Markdown.
        return target && target.kind !== 'anchor'
          ? `<a href="${escapeMarkup(target.value)}">${this.#inlines(content)}</a>`
          : this.#inlines(content)
      case 'image':
        // An embedded picture has no URL, so its description stands in for it.
        return source?.url
          ? `<img src="${escapeMarkup(source.url)}" alt="${escapeMarkup(alt)}">`
          : ` <i>${escapeMarkup(alt)}</i> `
      case 'noteRef': {
        const number = this.#noteNumbers.get(noteId)
        return number ? `<sup><a href="#note-${number}">${number}</a></sup>` : ''
      }
      case 'lineBreak':
        return '<br>'
      case 'math':
        return formula(text, 'inline')
      case 'checkbox':
        return checked ? '☒ ' : '☐ '
      default:
        return STYLE_TAGS.reduce(
          (html, [name, tag]) => (style?.[name] ? `<${tag}>${html}</${tag}>` : html),
          escapeMarkup(text),
        )
    }
  }
}

/** Writes the library's document model as HTML. It stops at the first block after `maxLength` characters of text. */
export function htmlOfDocument(
  document: Document,
  maxLength: number,
): { html: string; isCut: boolean; hasOnlyPictures: boolean } {
  const writer = new HtmlWriter(document, maxLength)
  const body = writer.blocks(document.blocks)
  const notes = document.notes.map(({ blocks }, index) => `<div id="note-${index + 1}">${writer.blocks(blocks)}</div>`)
  return {
    // Without the empty paragraph, a last heading would be dropped as the title of the notes.
    html: `${body}<p></p>${notes.join('')}`,
    isCut: writer.isCut,
    hasOnlyPictures: writer.length === 0 && document.assets.length > 0,
  }
}

import { type ConvertErrorCode, formatFromBytes, toDocument, toMarkdownBytes } from '@firecrawl/anydoc-wasm'
import MarkdownIt from 'markdown-it'
import { messageOf } from '../../../model/errors.ts'
import { measureContent } from '../../content/measure.ts'
import { renderMarkdown } from '../../content/render.ts'
import { buildTree } from '../../content/tree/build.ts'
import { MAX_CONTENT_LENGTH } from '../facts.ts'
import { htmlOfDocument } from './html.ts'
import { shortenSheets } from './shorten-sheets.ts'
import type { OfficeFailure, OfficeResult, OfficeTask } from './task.ts'

/** Parsing a table takes about 200 bytes of memory for each character. */
const MAX_SHEET_LENGTH = 512 * 1024

const FAILURE_OF_CODE: Record<ConvertErrorCode, OfficeFailure> = {
  encrypted: 'encrypted',
  malformed: 'damaged',
  missingPart: 'damaged',
  needsOcr: 'scanned',
  resourceLimit: 'outsize',
  unsupported: 'unsupported',
}

interface Converted {
  html: string
  isCut?: boolean
  hasOnlyPictures?: boolean
}

/** The library's document model has several objects for each cell, so a spreadsheet is taken as Markdown instead. */
function convertSheets(bytes: Uint8Array): Converted {
  const shortened = shortenSheets(bytes)
  const markdown = toMarkdownBytes(shortened ?? bytes)
  const isLong = markdown.length > MAX_SHEET_LENGTH
  // Each sheet gets a share, so that a long one does not crowd out those after it.
  const sheets = markdown.split(/^(?=## )/m)
  const share = MAX_SHEET_LENGTH / sheets.filter(({ length }) => length > MAX_SHEET_LENGTH / sheets.length).length
  const kept = sheets
    .map((sheet) =>
      isLong && sheet.length > share ? `${sheet.slice(0, sheet.lastIndexOf('\n', share) + 1)}\n` : sheet,
    )
    .join('')
  return {
    html: new MarkdownIt({ html: true }).render(kept),
    isCut: shortened !== undefined || kept.length < markdown.length,
  }
}

function convertToHtml(bytes: Uint8Array): Converted {
  const format = formatFromBytes(bytes)
  if (format === 'xlsx' || format === 'ods') return convertSheets(bytes)
  return htmlOfDocument(toDocument(bytes, format), MAX_CONTENT_LENGTH)
}

/** Converts a document by way of HTML, so that our own writer escapes its text and checks its links. */
export function convertDocument({ bytes, url, options }: OfficeTask): OfficeResult {
  let converted: Converted
  try {
    converted = convertToHtml(bytes)
  } catch (error) {
    // The module traps when it reaches the limit of its memory or of its stack.
    if (error instanceof RangeError || Object(error).name === 'RuntimeError') return { failure: 'outsize' }
    // If it has no room to unpack a part, it reports that part as corrupt.
    if (messageOf(error).endsWith('out of memory')) return { failure: 'outsize' }
    const failure = FAILURE_OF_CODE[Object(error).code as ConvertErrorCode]
    if (!failure) throw error
    return { failure }
  }
  if (converted.hasOnlyPictures) return { failure: 'scanned' }
  const { root, isTruncated } = buildTree(converted.html)
  const written = renderMarkdown({ root }, url, options)
  if (!written.text) return { failure: converted.isCut ? 'outsize' : 'empty' }
  return { content: measureContent(written), isCut: converted.isCut || isTruncated }
}

import { bytesOf } from '../bytes/binary.ts'
import type { PdfDocument } from './document.ts'
import { asNumber, isReference, type PdfDictionary, type PdfReference, type PdfValue } from './syntax.ts'

const MAX_DEPTH = 16
const MAX_XOBJECTS = 12
const EMPTY_IMAGE = '<</Subtype/Image/Length 0>>stream\n\nendstream'

function serialise(value: PdfValue): string {
  if (isReference(value)) return `${value.object} 0 R`
  if (Array.isArray(value)) return `[${value.map(serialise).join(' ')}]`
  if (value instanceof Uint8Array)
    return `<${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}>`
  return 'null'
}

const copyEntries = (from: PdfDictionary, ...keys: string[]): string =>
  keys.map((key) => (from.has(key) ? `/${key} ${serialise(from.get(key))}` : '')).join('')

async function findFirstPage(pdf: PdfDocument): Promise<{ page: PdfReference; resources: PdfValue } | undefined> {
  let page = (await pdf.dictionary(pdf.trailer.get('Root'))).get('Pages')
  let resources: PdfValue
  for (let depth = 0; depth < MAX_DEPTH && isReference(page); depth++) {
    const node = await pdf.dictionary(page)
    resources = node.get('Resources') ?? resources
    const kids = await pdf.resolve(node.get('Kids'))
    if (!Array.isArray(kids)) return { page, resources }
    page = kids[0]
  }
  return undefined
}

async function findImageObjects(pdf: PdfDocument, resources: PdfDictionary): Promise<number[]> {
  const xObjects = [...(await pdf.dictionary(resources.get('XObject'))).values()].filter(isReference)
  const images: number[] = []
  // A long list is probably shared by all pages, so most of it is irrelevant to the first.
  for (const each of xObjects.length <= MAX_XOBJECTS ? xObjects : [])
    if ((await pdf.dictionary(each)).get('Subtype') === 'Image') images.push(each.object)
  return images
}

/**
 * Builds an incremental update (ISO 32000-1, section 7.5.6) that reduces the document to its first page and empties
 * that page's images. The update is appended to the bytes that pdf.js sees. Without it, pdf.js would fetch part of
 * every page when it opens the file, and would fetch a page's images along with its text.
 *
 * `length` and `lastSection` are relative to the `%PDF-` header.
 */
export async function createFirstPageUpdate(
  pdf: PdfDocument,
  length: number,
  lastSection: number,
): Promise<Uint8Array | undefined> {
  const first = await findFirstPage(pdf)
  const root = asNumber(pdf.trailer.get('Size'))
  // The encryption dictionary can be copied to the new trailer only if it is an indirect reference.
  if (!first || !root || pdf.trailer.get('Encrypt') instanceof Map) return undefined
  const catalog = await pdf.dictionary(pdf.trailer.get('Root'))
  const objects = new Map([
    [root, `<</Type/Catalog/Pages ${root + 1} 0 R${copyEntries(catalog, 'Metadata')}>>`],
    [root + 1, `<</Type/Pages/Count 1/Kids[${first.page.object} 0 R]>>`],
  ])
  for (const image of await findImageObjects(pdf, await pdf.dictionary(first.resources)))
    objects.set(image, EMPTY_IMAGE)

  let [body, table] = ['\n', 'xref\n0 1\n0000000000 65535 f \n']
  for (const [number, value] of objects) {
    table += `${number} 1\n${String(length + body.length).padStart(10, '0')} 00000 n \n`
    body += `${number} 0 obj\n${value}\nendobj\n`
  }
  const trailer = `trailer<</Size ${root + 2}/Root ${root} 0 R/Prev ${lastSection}${copyEntries(pdf.trailer, 'Info', 'Encrypt', 'ID')}>>`
  return bytesOf(`${body}${table}${trailer}\nstartxref\n${length + body.length}\n%%EOF\n`)
}

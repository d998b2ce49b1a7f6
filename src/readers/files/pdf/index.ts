import { readsAsUtf8 } from '../../../text/encodings/utf8.ts'
import { bytesOf, latin1, utf8, utf16 } from '../bytes/binary.ts'
import { corrupt, ifInReach, OutOfReach } from '../bytes/failures.ts'
import { type Facts, fill, type Job, listOf, namesIn } from '../facts.ts'
import { lastSectionOffset, sectionAt, sectionBySearch } from './cross-references.ts'
import { PdfDocument } from './document.ts'
import { numberIn, type Value } from './syntax.ts'

/** PDFDocEncoding from 0x80 to 0xA0. The rest of it is Latin-1. */
const PDF_CHARACTERS = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€'
const DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(?:(\d\d)(\d\d)(\d\d)?(?:(Z)|([+-]\d\d)'?(\d\d)?)?)?(?![\d-])/
/** What programs write where the author wrote nothing. */
const UNSET = /^\(?(?:untitled|unknown|unspecified|anonymous)\)?$/i
const MAX_XMP = 256 * 1024

function textOf(value: Value): string | undefined {
  if (!(value instanceof Uint8Array)) return undefined
  const raw = latin1(value)
  const order = raw.startsWith('\xfe\xff') ? 'be' : raw.startsWith('\xff\xfe') ? 'le' : undefined
  if (order) return utf16(value, order)
  if (readsAsUtf8(bytesOf(`${raw} `))) return utf8(value)
  return raw.replace(/[\x80-\xa0]/g, (byte) => PDF_CHARACTERS.charAt(byte.charCodeAt(0) - 0x80))
}

function dateOf(text: string | undefined): string | undefined {
  const [, year, month, day, hour, minute, second, utc, hours, minutes = '00'] = DATE.exec(text ?? '') ?? []
  if (!year) return text
  const time = hour
    ? `T${[hour, minute, second].filter(Boolean).join(':')}${utc ?? (hours ? `${hours}:${minutes}` : '')}`
    : ''
  return [year, month, day].filter(Boolean).join('-') + time
}

const unlessUnset = (text: string | undefined): string | undefined => (text && UNSET.test(text) ? undefined : text)

async function infoFacts(pdf: PdfDocument): Promise<Facts> {
  const info = await pdf.dictionary(pdf.trailer.get('Info'))
  const text = async (key: string): Promise<string | undefined> => unlessUnset(textOf(await pdf.resolve(info.get(key))))
  return {
    title: await text('Title'),
    authors: namesIn(await text('Author')),
    description: await text('Subject'),
    keywords: listOf(await text('Keywords')),
    published: dateOf(await text('CreationDate')),
    modified: dateOf(await text('ModDate')),
  }
}

async function readDocument({ facts, warnings }: Job, pdf: PdfDocument): Promise<void> {
  const catalogOf = (): ReturnType<PdfDocument['dictionary']> => pdf.dictionary(pdf.trailer.get('Root'))
  const countPages = async (): Promise<void> => {
    const pages = await pdf.dictionary((await catalogOf()).get('Pages'))
    fill(facts, { pages: numberIn(await pdf.resolve(pages.get('Count'))) })
  }
  if (pdf.trailer.has('Encrypt')) {
    warnings.push({ code: 'encrypted', message: 'The PDF is encrypted, so its title, author and date cannot be read.' })
    // Numbers are not encrypted, unless they lie in a stream.
    return countPages().catch(() => {})
  }

  fill(facts, await infoFacts(pdf))
  await countPages()
  const catalog = await catalogOf()
  if (catalog.size === 0) throw corrupt()
  fill(facts, { lang: textOf(await pdf.resolve(catalog.get('Lang'))) })
  if (facts.title && facts.authors && facts.published) return
  const metadata = await ifInReach(pdf.stream(catalog.get('Metadata')))
  if (!metadata) return
  const fromXmp = (await import('../containers/xmp.ts')).xmpFacts(utf8(metadata.data.subarray(0, MAX_XMP)))
  fill(facts, { ...fromXmp, title: unlessUnset(fromXmp.title), authors: fromXmp.authors?.filter(unlessUnset) })
}

/** Follows the trailer to the few objects that describe the document. No page is read. */
export async function readPdf(job: Job): Promise<void> {
  const { file, facts } = job
  const opening = latin1(file.head, 0, 2048)
  const shift = opening.indexOf('%PDF-')
  if (shift < 0) throw corrupt()
  if (job.measureOnly) return
  try {
    const newest = await sectionAt(file, (await lastSectionOffset(file)) + shift)
    await readDocument(job, new PdfDocument(file, newest, shift))
  } catch (error) {
    const searched = new PdfDocument(file, sectionBySearch(await file.start(file.budget)))
    await readDocument(job, searched).catch(() => {})
    // A file that is laid out for the web states its number of pages first.
    fill(facts, { pages: Number(/\/Linearized[^>]{0,200}?\/N (\d+)/.exec(opening)?.[1]) })
    if (!(error instanceof OutOfReach && facts.pages && facts.title && facts.published)) throw error
  }
}

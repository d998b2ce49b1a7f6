import { readsAsUtf8 } from '../../../text/encodings/utf8.ts'
import { bytesOf, latin1, utf8, utf16 } from '../bytes/binary.ts'
import { corrupt, ifInReach } from '../bytes/failures.ts'
import { fill, type Job } from '../facts.ts'
import type { PdfDocument } from './document.ts'
import { asWritten, INFO_KEYS, type Info, infoFacts } from './info.ts'
import { numberIn, type Value } from './syntax.ts'

/** PDFDocEncoding from 0x80 to 0xA0. The rest of it is Latin-1. */
const PDF_CHARACTERS = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€'
const MAX_XMP = 256 * 1024

function textOf(value: Value): string | undefined {
  if (!(value instanceof Uint8Array)) return undefined
  const raw = latin1(value)
  const order = raw.startsWith('\xfe\xff') ? 'be' : raw.startsWith('\xff\xfe') ? 'le' : undefined
  if (order) return utf16(value, order)
  if (readsAsUtf8(bytesOf(`${raw} `))) return utf8(value)
  return raw.replace(/[\x80-\xa0]/g, (byte) => PDF_CHARACTERS.charAt(byte.charCodeAt(0) - 0x80))
}

/** Follows the trailer to the few objects that describe the document. Of an encrypted one, only numbers can be read. */
export async function readDescription({ facts }: Job, pdf: PdfDocument): Promise<void> {
  if (!pdf.isEncrypted) {
    const written = await pdf.dictionary(pdf.trailer.get('Info'))
    const info: Info = {}
    for (const key of INFO_KEYS) info[key] = textOf(await pdf.resolve(written.get(key)))
    fill(facts, infoFacts(info))
  }
  const catalog = await pdf.dictionary(pdf.trailer.get('Root'))
  const pages = await pdf.dictionary(catalog.get('Pages'))
  fill(facts, { pages: numberIn(await pdf.resolve(pages.get('Count'))) })
  if (!facts.pages) throw corrupt()
  if (pdf.isEncrypted) return

  fill(facts, { lang: textOf(await pdf.resolve(catalog.get('Lang'))) })
  if (facts.title && facts.authors && facts.published) return
  const metadata = await ifInReach(pdf.stream(catalog.get('Metadata')))
  if (metadata)
    fill(facts, asWritten((await import('../containers/xmp.ts')).xmpFacts(metadata.data.subarray(0, MAX_XMP))))
}

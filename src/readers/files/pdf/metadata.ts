import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'
import { bytesOf, latin1, utf8, utf16 } from '../bytes/binary.ts'
import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import type { PdfDocument } from './document.ts'
import { INFO_KEYS, type PdfInfo, parseInfo, withoutPlaceholders } from './info.ts'
import { asNumber, type PdfValue } from './syntax.ts'

/** PDFDocEncoding from 0x80 to 0xA0. The rest of it is Latin-1. */
const PDF_DOC_ENCODING = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€'
const MAX_XMP = 256 * 1024

function decodeTextString(value: PdfValue): string | undefined {
  if (!(value instanceof Uint8Array)) return undefined
  const raw = latin1(value)
  const order = raw.startsWith('\xfe\xff') ? 'be' : raw.startsWith('\xff\xfe') ? 'le' : undefined
  if (order) return utf16(value, order)
  if (looksLikeUtf8(bytesOf(`${raw} `))) return utf8(value)
  return raw.replace(/[\x80-\xa0]/g, (byte) => PDF_DOC_ENCODING.charAt(byte.charCodeAt(0) - 0x80))
}

/** Follows the trailer to the few objects with metadata. In an encrypted file, only the page count is readable. */
export async function readPdfMetadata({ facts }: FileJob, pdf: PdfDocument): Promise<void> {
  if (!pdf.isEncrypted) {
    const infoDictionary = await pdf.dictionary(pdf.trailer.get('Info'))
    const info: PdfInfo = {}
    for (const key of INFO_KEYS) info[key] = decodeTextString(await pdf.resolve(infoDictionary.get(key)))
    fillMissing(facts, parseInfo(info))
  }
  const catalog = await pdf.dictionary(pdf.trailer.get('Root'))
  const pages = await pdf.dictionary(catalog.get('Pages'))
  fillMissing(facts, { pages: asNumber(await pdf.resolve(pages.get('Count'))) })
  if (!facts.pages) throw corruptError()
  if (pdf.isEncrypted) return

  fillMissing(facts, { lang: decodeTextString(await pdf.resolve(catalog.get('Lang'))) })
  if (facts.title && facts.authors && facts.published) return
  const metadata = await ifWithinLimits(pdf.stream(catalog.get('Metadata')))
  if (metadata)
    fillMissing(
      facts,
      withoutPlaceholders((await import('../containers/xmp.ts')).parseXmp(metadata.data.subarray(0, MAX_XMP))),
    )
}

import { sniffUnicodeEncoding } from '../../../text/encodings/labels.ts'
import { utf8, utf16 } from '../bytes/binary.ts'
import type { Facts } from '../facts.ts'
import { parseXml } from './xml.ts'

function decodePacket(packet: Uint8Array): string {
  const encoding = sniffUnicodeEncoding(packet)
  return encoding?.startsWith('utf-16') ? utf16(packet, encoding === 'utf-16le' ? 'le' : 'be') : utf8(packet)
}

/** Only the properties named here are read, so a location is never exposed. */
export function parseXmp(packet: string | Uint8Array): Facts {
  const root = parseXml(typeof packet === 'string' ? packet : decodePacket(packet))
  const rdf = [root, ...root.descendants].find(({ name }) => name === 'rdf:rdf')
  // Nested descriptions are about other resources, such as the files that this one was made from.
  const descriptions = rdf?.all('rdf:description') ?? []
  const values = (name: string): string[] =>
    descriptions.flatMap((description) => {
      const property = description.all(name)[0]
      const items = property?.children[0]?.all('rdf:li')
      if (!items) return description.attributes[name] ?? property?.text ?? []
      const main = items.filter(({ attributes }) => attributes['xml:lang'] === 'x-default')
      return (main.length > 0 ? main : items).map(({ text }) => text)
    })
  const first = (...names: string[]): string | undefined => names.flatMap(values).find((value) => value.trim())
  return {
    title: first('dc:title', 'photoshop:headline', 'pdf:title', 'xap:title'),
    description: first('dc:description'),
    authors: ['dc:creator', 'tiff:artist', 'pdf:author', 'xap:author'].map(values).find((names) => names.length > 0),
    keywords: [...values('dc:subject'), ...values('pdf:keywords')],
    published: first('photoshop:datecreated', 'exif:datetimeoriginal', 'xmp:createdate', 'xap:createdate', 'dc:date'),
    modified: first('xmp:modifydate', 'xap:modifydate'),
    lang: first('dc:language'),
  }
}

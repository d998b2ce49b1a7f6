import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { parseAt, readIndirectObject, readStreamData } from './objects.ts'
import { asNumber, Lexer, type PdfDictionary } from './syntax.ts'

/** An offset in the file, or the number of the object stream that contains the object. */
export type ObjectLocation = { offset: number } | { objectStream: number }

/** A cross-reference section (ISO 32000-1, section 7.5.4). Each revision adds one, which links to the previous. */
export interface XrefSection {
  trailer: PdfDictionary
  /** The offsets of the sections to try next. */
  previousOffsets: number[]
  locate(object: number): Promise<ObjectLocation | undefined>
}

interface XrefSubsection {
  first: number
  count: number
  /** The offset of the subsection's first entry. */
  start: number
}

const TABLE_ENTRY_BYTES = 20
const MAX_SUBSECTIONS = 2000
/** Some programs leave padding after `%%EOF`. */
const TAIL_BYTES = 16 * 1024

const entryStart = (subsections: XrefSubsection[], object: number, length: number): number | undefined => {
  const subsection = subsections.find(({ first, count }) => object >= first && object < first + count)
  return subsection && subsection.start + (object - subsection.first) * length
}

export async function readStartXref(file: FileBytes): Promise<number> {
  const tail = latin1(await file.readTail(TAIL_BYTES))
  const stated = [...tail.matchAll(/startxref\s+(\d+)/g)].at(-1)
  if (!stated) throw tail.includes('%%EOF') ? corruptError() : truncatedError()
  // If an object follows, this `startxref` belongs to an earlier revision or to a linearized file's first page.
  if (/\d \d+ obj\b/.test(tail.slice(stated.index))) throw truncatedError()
  return Number(stated[1])
}

export async function readXrefSection(file: FileBytes, offset: number): Promise<XrefSection> {
  const afterKeyword = await parseAt(file, offset, (lexer) => lexer.consume('xref') && lexer.at)
  const section = await (afterKeyword ? readXrefTable(file, offset + afterKeyword) : readXrefStream(file, offset))
  return { ...section, previousOffsets: ['XRefStm', 'Prev'].flatMap((key) => asNumber(section.trailer.get(key)) || []) }
}

/** Entries have a fixed length, so each one is read on demand instead of parsing the whole table. */
async function readXrefTable(file: FileBytes, offset: number): Promise<Omit<XrefSection, 'previousOffsets'>> {
  const subsections: XrefSubsection[] = []
  const locate = async (object: number): Promise<ObjectLocation | undefined> => {
    const start = entryStart(subsections, object, TABLE_ENTRY_BYTES)
    if (start === undefined) return undefined
    const [, stated, use] =
      /^(\d{10}) \d{5} ([nf])/.exec(latin1(await file.readExactly(start, TABLE_ENTRY_BYTES))) ?? []
    if (!stated) throw corruptError()
    return use === 'n' ? { offset: Number(stated) } : undefined
  }
  for (let at = offset; subsections.length < MAX_SUBSECTIONS; ) {
    const next = await parseAt(file, at, (lexer) => {
      if (lexer.consume('trailer')) return lexer.value()
      const [first, count] = [lexer.value(), lexer.value()]
      lexer.consume('')
      return [first, count, at + lexer.at]
    })
    if (next instanceof Map) return { trailer: next, locate }
    const [first, count, start] = Array.isArray(next) ? next.map(asNumber) : []
    if (first === undefined || count === undefined || start === undefined || count < 0) break
    subsections.push({ first, count, start })
    at = start + count * TABLE_ENTRY_BYTES
  }
  throw corruptError()
}

async function readXrefStream(file: FileBytes, offset: number): Promise<Omit<XrefSection, 'previousOffsets'>> {
  const stored = await readIndirectObject(file, offset)
  const trailer = stored.value
  if (!(trailer instanceof Map) || trailer.get('Type') !== 'XRef') throw corruptError()
  const numbers = (key: string): number[] => [trailer.get(key)].flat().flatMap((value) => asNumber(value) ?? [])
  const [typeWidth = 0, locationWidth = 0, restWidth = 0] = numbers('W')
  const length = typeWidth + locationWidth + restWidth
  const index = trailer.has('Index') ? numbers('Index') : [0, ...numbers('Size')]
  const subsections: XrefSubsection[] = []
  for (let at = 0, start = 0; at + 1 < index.length; at += 2) {
    const [first = 0, count = 0] = index.slice(at, at + 2)
    subsections.push({ first, count, start })
    start += count * length
  }

  let data: Uint8Array | undefined
  const locate = async (object: number): Promise<ObjectLocation | undefined> => {
    const start = entryStart(subsections, object, length)
    if (start === undefined) return undefined
    data ??= await readStreamData(file, stored, trailer.get('Length'))
    const type = typeWidth ? bigEndian(data.subarray(start, start + typeWidth)) : 1
    const location = bigEndian(data.subarray(start + typeWidth, start + typeWidth + locationWidth))
    return type === 1 ? { offset: location } : type === 2 ? { objectStream: location } : undefined
  }
  return { trailer, locate }
}

/** Scans the start of the file for objects, to replace sections that are missing, wrong or beyond the read limits. */
export function rebuildXref(start: Uint8Array): XrefSection {
  const text = latin1(start)
  const offsets = new Map<number, number>()
  for (const { 1: object, index } of text.matchAll(/(?<!\d)(\d{1,9})\s{1,4}\d{1,5}\s{1,4}obj\b/g))
    offsets.set(Number(object), index)
  const trailer: PdfDictionary = new Map()
  for (const [, key = '', value = ''] of text.matchAll(/\/(Root|Info|Encrypt)\s{0,4}(\d{1,9} \d{1,5} R|<<)/g))
    trailer.set(key, value === '<<' ? new Map() : new Lexer(`${value} `).value())
  const catalog = text.search(/\/Type\s{0,4}\/Catalog/)
  const [catalogObject] = [...offsets].filter(([, offset]) => offset < catalog).sort((a, b) => b[1] - a[1])
  if (catalogObject && !trailer.has('Root')) trailer.set('Root', { object: catalogObject[0] })

  const locate = async (object: number): Promise<ObjectLocation | undefined> => {
    const offset = offsets.get(object)
    return offset === undefined ? undefined : { offset }
  }
  return { trailer, previousOffsets: [], locate }
}

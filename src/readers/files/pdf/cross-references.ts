import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corrupt, cutOff } from '../bytes/failures.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { dataOf, objectAt, parseAt } from './objects.ts'
import { type Dictionary, Lexer, numberIn } from './syntax.ts'

/** An offset in the file, or the number of the object whose stream holds this one. */
export type Place = { offset: number } | { within: number }

/** Tells where objects lie. Each revision of a file adds one, which points to the one before. */
export interface Section {
  trailer: Dictionary
  /** The offsets of the sections to try next. */
  earlier: number[]
  placeOf(object: number): Promise<Place | undefined>
}

interface Run {
  first: number
  count: number
  /** Of its first entry. */
  start: number
}

const ENTRY = 20
const MAX_RUNS = 2000
/** Some programs leave padding after the end. */
const TAIL = 16 * 1024

const entryStart = (runs: Run[], object: number, length: number): number | undefined => {
  const run = runs.find(({ first, count }) => object >= first && object < first + count)
  return run && run.start + (object - run.first) * length
}

export async function lastSectionOffset(file: FileBytes): Promise<number> {
  const tail = latin1(await file.tail(TAIL))
  const stated = [...tail.matchAll(/startxref\s+(\d+)/g)].at(-1)
  if (!stated) throw tail.includes('%%EOF') ? corrupt() : cutOff()
  // The end of an earlier revision, or of the first page of a file that is laid out for the web.
  if (/\d \d+ obj\b/.test(tail.slice(stated.index))) throw cutOff()
  return Number(stated[1])
}

export async function sectionAt(file: FileBytes, offset: number): Promise<Section> {
  const afterKeyword = await parseAt(file, offset, (lexer) => lexer.takes('xref') && lexer.at)
  const section = await (afterKeyword ? tableAt(file, offset + afterKeyword) : streamAt(file, offset))
  return { ...section, earlier: ['XRefStm', 'Prev'].flatMap((key) => numberIn(section.trailer.get(key)) || []) }
}

/** Entries have a fixed length, so only those that are asked for are read. */
async function tableAt(file: FileBytes, offset: number): Promise<Omit<Section, 'earlier'>> {
  const runs: Run[] = []
  const placeOf = async (object: number): Promise<Place | undefined> => {
    const start = entryStart(runs, object, ENTRY)
    if (start === undefined) return undefined
    const [, stated, use] = /^(\d{10}) \d{5} ([nf])/.exec(latin1(await file.exactly(start, ENTRY))) ?? []
    if (!stated) throw corrupt()
    return use === 'n' ? { offset: Number(stated) } : undefined
  }
  for (let at = offset; runs.length < MAX_RUNS; ) {
    const next = await parseAt(file, at, (lexer) => {
      if (lexer.takes('trailer')) return lexer.value()
      const [first, count] = [lexer.value(), lexer.value()]
      lexer.takes('')
      return [first, count, at + lexer.at]
    })
    if (next instanceof Map) return { trailer: next, placeOf }
    const [first, count, start] = Array.isArray(next) ? next.map(numberIn) : []
    if (first === undefined || count === undefined || start === undefined || count < 0) break
    runs.push({ first, count, start })
    at = start + count * ENTRY
  }
  throw corrupt()
}

async function streamAt(file: FileBytes, offset: number): Promise<Omit<Section, 'earlier'>> {
  const stored = await objectAt(file, offset)
  const trailer = stored.value
  if (!(trailer instanceof Map) || trailer.get('Type') !== 'XRef') throw corrupt()
  const numbers = (key: string): number[] => [trailer.get(key)].flat().flatMap((value) => numberIn(value) ?? [])
  const [typeWidth = 0, placeWidth = 0, restWidth = 0] = numbers('W')
  const length = typeWidth + placeWidth + restWidth
  const index = trailer.has('Index') ? numbers('Index') : [0, ...numbers('Size')]
  const runs: Run[] = []
  for (let at = 0, start = 0; at + 1 < index.length; at += 2) {
    const [first = 0, count = 0] = index.slice(at, at + 2)
    runs.push({ first, count, start })
    start += count * length
  }

  let data: Uint8Array | undefined
  const placeOf = async (object: number): Promise<Place | undefined> => {
    const start = entryStart(runs, object, length)
    if (start === undefined) return undefined
    data ??= await dataOf(file, stored, trailer.get('Length'))
    const type = typeWidth ? bigEndian(data.subarray(start, start + typeWidth)) : 1
    const place = bigEndian(data.subarray(start + typeWidth, start + typeWidth + placeWidth))
    return type === 1 ? { offset: place } : type === 2 ? { within: place } : undefined
  }
  return { trailer, placeOf }
}

/** Stands in for sections that are lost, wrong or out of reach, by searching the start of the file for objects. */
export function sectionBySearch(start: Uint8Array): Section {
  const text = latin1(start)
  const offsets = new Map<number, number>()
  for (const { 1: object, index } of text.matchAll(/(?<!\d)(\d{1,9})\s{1,4}\d{1,5}\s{1,4}obj\b/g))
    offsets.set(Number(object), index)
  const trailer: Dictionary = new Map()
  for (const [, key = '', value = ''] of text.matchAll(/\/(Root|Info|Encrypt)\s{0,4}(\d{1,9} \d{1,5} R|<<)/g))
    trailer.set(key, value === '<<' ? new Map() : new Lexer(`${value} `).value())
  const catalog = text.search(/\/Type\s{0,4}\/Catalog/)
  const [around] = [...offsets].filter(([, offset]) => offset < catalog).sort((a, b) => b[1] - a[1])
  if (around && !trailer.has('Root')) trailer.set('Root', { object: around[0] })

  const placeOf = async (object: number): Promise<Place | undefined> => {
    const offset = offsets.get(object)
    return offset === undefined ? undefined : { offset }
  }
  return { trailer, earlier: [], placeOf }
}

import { latin1 } from '../bytes/binary.ts'
import { corruptError, ReadLimitError, truncatedError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { inflate } from '../bytes/inflate.ts'
import { asNumber, Lexer, NeedMoreBytesError, type PdfDictionary, type PdfValue } from './syntax.ts'

export const MAX_OBJECT_BYTES = 256 * 1024
/** Most objects fit in the first window. A list of thousands of pages needs the last. */
const WINDOW_LENGTHS = [1024, 16 * 1024, MAX_OBJECT_BYTES]
/** The window must also include any token that follows a value, such as `0 R` or `stream`. */
const LOOKAHEAD = 32
/** This limits the total of all streams in one file, as a defence against decompression bombs. */
const MAX_INFLATED_BYTES = 4 * 1024 * 1024
const FIRST_PNG_PREDICTOR = 10

const inflatedBytesByFile = new WeakMap<FileBytes, number>()

export interface IndirectObject {
  number: number
  value: PdfValue
  /** The offset of the object's stream data, if it has any. */
  dataStart?: number
}

/** Runs `parse` on the bytes at `offset`, and retries with a larger window if they were too few. */
export async function parseAt<T>(file: FileBytes, offset: number, parse: (lexer: Lexer) => T): Promise<T> {
  for (const length of WINDOW_LENGTHS) {
    const lexer = new Lexer(latin1(await file.readUpTo(offset, length)))
    const isAtEnd = lexer.text.length < length
    try {
      const result = parse(lexer)
      if (isAtEnd || lexer.at + LOOKAHEAD < length) return result
    } catch (error) {
      if (!(error instanceof NeedMoreBytesError)) throw error
      if (isAtEnd) throw truncatedError()
    }
  }
  throw new ReadLimitError()
}

export function readIndirectObject(file: FileBytes, offset: number): Promise<IndirectObject> {
  return parseAt(file, offset, (lexer) => {
    const [number] = [lexer.value(), lexer.value()]
    if (typeof number !== 'number' || !lexer.consume('obj')) throw corruptError()
    const value = lexer.value()
    if (!lexer.consume('stream')) return { number, value }
    return { number, value, dataStart: offset + lexer.at + (lexer.text.startsWith('\r\n', lexer.at) ? 2 : 1) }
  })
}

/** Supports only unfiltered and FlateDecode streams, which is how structure and metadata are stored. */
export async function readStreamData(
  file: FileBytes,
  { value, dataStart }: IndirectObject,
  length: PdfValue,
): Promise<Uint8Array> {
  if (!(value instanceof Map) || dataStart === undefined || typeof length !== 'number') throw corruptError()
  const stored = await file.readExactly(dataStart, length)
  const [filter] = [value.get('Filter')].flat()
  if (filter === undefined) return stored
  if (filter !== 'FlateDecode') throw corruptError()
  const inflated = inflatedBytesByFile.get(file) ?? 0
  const data = await inflate(stored, 'zlib', MAX_INFLATED_BYTES - inflated)
  inflatedBytesByFile.set(file, inflated + data.length)
  if (inflated + data.length >= MAX_INFLATED_BYTES) throw new ReadLimitError()
  const [parameters] = [value.get('DecodeParms')].flat()
  return parameters instanceof Map ? undoPredictor(data, parameters) : data
}

/** Reverses the PNG predictors, assuming one byte per pixel. */
function undoPredictor(data: Uint8Array, parameters: PdfDictionary): Uint8Array {
  if ((asNumber(parameters.get('Predictor')) ?? 1) < FIRST_PNG_PREDICTOR) return data
  const columns = asNumber(parameters.get('Columns')) ?? 1
  if (!Number.isInteger(columns) || columns < 1) throw corruptError()
  const plain = new Uint8Array(Math.floor(data.length / (columns + 1)) * columns)
  for (let at = 0; at < plain.length; at++) {
    const [row, column] = [Math.floor(at / columns), at % columns]
    const left = column ? (plain[at - 1] ?? 0) : 0
    const above = row ? (plain[at - columns] ?? 0) : 0
    const corner = row && column ? (plain[at - columns - 1] ?? 0) : 0
    plain[at] = (data[at + row + 1] ?? 0) + predict(data[row * (columns + 1)], left, above, corner)
  }
  return plain
}

function predict(filter: number | undefined, left: number, above: number, corner: number): number {
  if (filter !== 4) return filter === 1 ? left : filter === 2 ? above : filter === 3 ? (left + above) >> 1 : 0
  const estimate = left + above - corner
  return [left, above, corner].reduce((best, each) =>
    Math.abs(estimate - each) < Math.abs(estimate - best) ? each : best,
  )
}

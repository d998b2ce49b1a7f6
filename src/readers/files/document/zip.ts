import { latin1, utf8, viewOf } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { inflate } from '../bytes/inflate.ts'

export interface ZipEntry {
  /** The offset of the entry's local header. */
  offset: number
  compressedSize: number
}

const LENGTH_OF = { localHeader: 30, directoryEntry: 46, endRecord: 22 }
/** Only a comment follows the end of central directory record. It is usually empty, and is at most 64 KB. */
const TAIL_LENGTHS = [16 * 1024, 66 * 1024]
const ZIP64_PLACEHOLDER = 0xffffffff
const STORED = 0

/** Returns the entries listed in the central directory at the end of the file. */
export async function readCentralDirectory(file: FileBytes): Promise<Map<string, ZipEntry>> {
  const { start, length } = await locateCentralDirectory(file)
  const directory = await file.readExactly(start, length)
  const view = viewOf(directory)
  const entries = new Map<string, ZipEntry>()
  for (let at = 0; latin1(directory, at, at + 4) === 'PK\x01\x02'; ) {
    const nameStart = at + LENGTH_OF.directoryEntry
    const nameEnd = nameStart + view.getUint16(at + 28, true)
    const extra = directory.subarray(nameEnd, nameEnd + view.getUint16(at + 30, true))
    const stated = [24, 20, 42].map((field) => view.getUint32(at + field, true))
    const [, compressedSize = 0, offset = 0] = applyZip64Extra(stated, extra)
    entries.set(utf8(directory.subarray(nameStart, nameEnd)), { offset, compressedSize })
    at = nameEnd + extra.length + view.getUint16(at + 32, true)
  }
  if (entries.size === 0) throw corruptError()
  return entries
}

/** Values that overflow their 32-bit fields are stored, in order, in the ZIP64 extra field. */
function applyZip64Extra(stated: number[], extra: Uint8Array): number[] {
  if (!stated.includes(ZIP64_PLACEHOLDER)) return stated
  const view = viewOf(extra)
  let at = 0
  while (view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true)
  let next = 0
  return stated.map((value) =>
    value === ZIP64_PLACEHOLDER ? Number(view.getBigUint64(at + 4 + 8 * next++, true)) : value,
  )
}

async function locateCentralDirectory(file: FileBytes): Promise<{ start: number; length: number }> {
  for (const length of TAIL_LENGTHS) {
    const tail = await file.readTail(length)
    const at = latin1(tail).lastIndexOf('PK\x05\x06', tail.length - LENGTH_OF.endRecord)
    if (at < 0) continue
    const view = viewOf(tail)
    if (at < 20 || latin1(tail, at - 20, at - 16) !== 'PK\x06\x07')
      return { length: view.getUint32(at + 12, true), start: view.getUint32(at + 16, true) }
    const zip64Record = viewOf(await file.readExactly(Number(view.getBigUint64(at - 12, true)), 56))
    return { length: Number(zip64Record.getBigUint64(40, true)), start: Number(zip64Record.getBigUint64(48, true)) }
  }
  throw truncatedError()
}

/** Finds entries by their local headers. This is the fallback when the central directory cannot be read. */
export function scanLocalHeaders(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = viewOf(bytes)
  const text = latin1(bytes)
  const entries = new Map<string, ZipEntry>()
  for (let at = text.indexOf('PK\x03\x04'); at >= 0 && at + LENGTH_OF.localHeader <= bytes.length; ) {
    const nameEnd = at + LENGTH_OF.localHeader + view.getUint16(at + 26, true)
    const start = nameEnd + view.getUint16(at + 28, true)
    const stated = view.getUint32(at + 18, true)
    // An entry that was written as a stream states its length only after its data, so it ends at the next header.
    const next = text.indexOf('PK\x03\x04', start + stated)
    const compressedSize = stated || (next < 0 ? bytes.length : next) - start
    entries.set(utf8(bytes.subarray(at + LENGTH_OF.localHeader, nameEnd)), { offset: at, compressedSize })
    at = next
  }
  return entries
}

/** Returns the first `limit` bytes of an entry, decompressed. */
export async function readZipEntry(
  file: FileBytes,
  { offset, compressedSize }: ZipEntry,
  limit: number,
): Promise<Uint8Array> {
  const header = await file.readExactly(offset, LENGTH_OF.localHeader)
  if (latin1(header, 0, 4) !== 'PK\x03\x04') throw corruptError()
  const view = viewOf(header)
  const start = offset + header.length + view.getUint16(26, true) + view.getUint16(28, true)
  const compressed = await file.readExactly(start, Math.min(compressedSize, limit))
  return view.getUint16(8, true) === STORED ? compressed : inflate(compressed, 'raw', limit)
}

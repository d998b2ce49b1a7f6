import { bigEndian, decodeUtf8OrLegacy, latin1, utf8, viewOf } from '../bytes/binary.ts'
import { corruptError, ifWithinLimits, truncatedError } from '../bytes/errors.ts'
import { inflate } from '../bytes/inflate.ts'
import { type Facts, type FileJob, fillMissing, splitNames } from '../facts.ts'
import { createExifReader } from './exif.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'

const METADATA_CHUNK = /eXIf|tEXt|zTXt|iTXt/
/** ImageMagick and GIMP store other formats' metadata under these keys, as a name, a length and hex digits. */
const RAW_PROFILE = /^raw profile type (exif|app1|xmp|iptc|8bim)$/
const TAIL_BYTES = 16 * 1024
const TEXTS = new Map<string, (text: string) => Facts>([
  ['title', (title) => ({ title })],
  ['description', (description) => ({ description })],
  ['author', (names) => ({ authors: splitNames(names) })],
  ['creation time', (published) => ({ published })],
])

export async function readPng(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file, facts, measureOnly } = job
  if (latin1(await file.readExactly(0, 4)) !== '\x89PNG') throw corruptError()
  const hasEnded = await readChunks(job, blocks, 8)
  if (hasEnded || measureOnly || !facts.width || !file.supportsRanges || file.size === undefined) return
  // Some programs write their text after the image data.
  const tail = await ifWithinLimits(file.readTail(TAIL_BYTES))
  if (tail && !latin1(tail).includes('IEND')) throw truncatedError()
  const found = tail ? latin1(tail).search(METADATA_CHUNK) : -1
  if (tail && found >= 4 && found + bigEndian(tail.subarray(found - 4, found)) < tail.length)
    await readChunks(job, blocks, file.size - tail.length + found - 4)
}

/** Returns true at the end of the file, or false if it stopped at image data that has not been downloaded. */
async function readChunks({ file, facts }: FileJob, blocks: MetadataBlocks, from: number): Promise<boolean> {
  const seen = new Set<string>()
  for (let at = from; ; ) {
    const header = await file.readExactly(at, 8)
    const [length, type] = [viewOf(header).getUint32(0), latin1(header, 4)]
    if (type === 'IEND') return true
    if (type === 'IDAT' && !file.isFullyRead) return false
    if (type === 'IHDR') {
      const dimensions = viewOf(await file.readExactly(at + 8, 8))
      fillMissing(facts, { width: dimensions.getUint32(0), height: dimensions.getUint32(4) })
    } else if (METADATA_CHUNK.test(type) && length <= MAX_METADATA_BYTES) {
      const data = await file.readExactly(at + 8, length)
      if (type === 'eXIf') blocks.exif ??= createExifReader(data)
      else await readText(type, data, blocks, seen)
    }
    at += 12 + length
  }
}

async function readText(type: string, data: Uint8Array, blocks: MetadataBlocks, seen: Set<string>): Promise<void> {
  const keyEnd = data.indexOf(0)
  const key = latin1(data, 0, keyEnd).toLowerCase()
  const isXmp = key === 'xml:com.adobe.xmp'
  const profile = RAW_PROFILE.exec(key)?.[1]
  if (seen.has(key) || !(isXmp || profile || TEXTS.has(key))) return
  seen.add(key)
  // In an iTXt chunk, two flags, a language and a translated keyword precede the text.
  const start =
    type === 'iTXt' ? data.indexOf(0, data.indexOf(0, keyEnd + 3) + 1) + 1 : keyEnd + (type === 'zTXt' ? 2 : 1)
  const isCompressed = type === 'zTXt' || (type === 'iTXt' && data[keyEnd + 1] === 1)
  const bytes = isCompressed ? await inflate(data.subarray(start), 'zlib', MAX_METADATA_BYTES) : data.subarray(start)
  if (isXmp) blocks.xmp = bytes
  else if (profile) parseRawProfile(profile, latin1(bytes), blocks)
  else
    blocks.native = {
      ...blocks.native,
      ...TEXTS.get(key)?.(type === 'iTXt' ? utf8(bytes) : await decodeUtf8OrLegacy(bytes)),
    }
}

function parseRawProfile(name: string, text: string, blocks: MetadataBlocks): void {
  const digits = text.trim().split(/\s+/).slice(2).join('')
  const bytes = Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
  if (name === 'xmp') blocks.xmp ??= bytes
  else if (name === 'iptc' || name === '8bim') blocks.iptc ??= bytes
  else blocks.exif ??= createExifReader(bytes)
}

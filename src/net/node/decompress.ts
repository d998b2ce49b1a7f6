import zlib from 'node:zlib'
import { joinBytes, streamSource } from '../../model/bytes.ts'
import { DescryError } from '../../model/errors.ts'
import type { ByteSource } from '../../model/resource.ts'
import { toByteString } from '../../text/encodings/byte-strings.ts'
import { type Decompressor, pump } from './pump.ts'

const MAX_LAYERS = 3
// With these flush modes, a truncated stream yields its data so far instead of an error, as in a browser.
const LENIENT = { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: 64 * 1024 }
const LENIENT_BROTLI = { finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH, chunkSize: 64 * 1024 }

/** `min` bytes are enough to identify a content coding. `max` limits the wait for the rest of a gzip header. */
const SNIFF_BYTES = { min: 16, max: 4096 }
const GZIP_FLAGS = { checksum: 2, extra: 4, name: 8, comment: 16 }
const GZIP_TRAILER = 8
const MARKUP = /^(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|head|title|\?xml)/i

const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b

/** Returns the offset of the deflate data (RFC 1952, section 2.3). It is beyond `start` if the header is incomplete. */
function gzipHeaderLength(start: Uint8Array): number {
  const flags = start[3] ?? 0
  let at = flags & GZIP_FLAGS.extra ? 12 + (start[10] ?? 0) + 256 * (start[11] ?? 0) : 10
  for (const text of [GZIP_FLAGS.name, GZIP_FLAGS.comment])
    if (flags & text) at = start.indexOf(0, at) + 1 || start.length + 1
  return flags & GZIP_FLAGS.checksum ? at + 2 : at
}

function zstdDecoder(): Decompressor {
  const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Decompressor }
  if (createZstdDecompress) return createZstdDecompress()
  throw new DescryError(
    'network',
    'The server sent zstd, which was not requested and which this Node.js cannot decode. Use 22.15 or later.',
  )
}

/**
 * Chooses a decoder, or returns `undefined` if the body is not compressed. Servers often mislabel the content coding,
 * so the first bytes take priority over the header.
 */
function decoderFor(coding: string, start: Uint8Array): { decoder: Decompressor; skip?: number } | undefined {
  const [first = 0, second = 0] = start
  if (MARKUP.test(toByteString(start.subarray(0, SNIFF_BYTES.min)))) return undefined
  if (coding === 'br') return { decoder: zlib.createBrotliDecompress(LENIENT_BROTLI) }
  if (coding === 'zstd') return first === 0x28 && second === 0xb5 ? { decoder: zstdDecoder() } : undefined
  // The gzip wrapper is skipped and the data is inflated raw. Gunzip would reject the whole page for a wrong checksum,
  // or for the text that some cache plugins append.
  if (isGzip(start)) return { decoder: zlib.createInflateRaw(LENIENT), skip: gzipHeaderLength(start) }
  const hasZlibHeader = (first & 0x8f) === 8 && (first * 256 + second) % 31 === 0
  if (hasZlibHeader && (coding === 'deflate' || first === 0x78)) return { decoder: zlib.createInflate(LENIENT) }
  return coding === 'deflate' ? { decoder: zlib.createInflateRaw(LENIENT) } : undefined
}

/** Reads until there is enough to choose a decoder. The result starts `skip` bytes into `alreadyRead`. */
async function readStart(
  source: ByteSource,
  alreadyRead: Uint8Array = new Uint8Array(),
  skip = 0,
): Promise<Uint8Array> {
  for (let bytes = alreadyRead; ; ) {
    const start = bytes.subarray(skip)
    const wanted = Math.min(SNIFF_BYTES.max, Math.max(SNIFF_BYTES.min, isGzip(start) ? gzipHeaderLength(start) : 0))
    const piece = start.length < wanted ? await source.read() : undefined
    if (!piece) return start
    bytes = bytes.length > 0 ? joinBytes([bytes, piece]) : piece
  }
}

async function* decodeChunks(source: ByteSource, coding: string): AsyncGenerator<Uint8Array> {
  let start = await readStart(source)
  let found = start.length > 0 ? decoderFor(coding, start) : undefined
  if (!found)
    for (let piece: Uint8Array | undefined = start; piece; piece = await source.read())
      if (piece.length > 0) yield piece
  while (found) {
    const after: Uint8Array | undefined = yield* pump(found.decoder, start.subarray(found.skip), source)
    if (!after || !isGzip(start)) return
    // A gzip stream may have several members (RFC 1952, section 2.2). A read error here is ignored, because the page is
    // most likely complete.
    start = await readStart(source, after, GZIP_TRAILER).catch(() => new Uint8Array())
    found = isGzip(start) ? decoderFor(coding, start) : undefined
  }
}

function decodeLayer(source: ByteSource, coding: string): ByteSource {
  const output = streamSource(decodeChunks(source, coding))
  return {
    read: output.read,
    cancel() {
      source.cancel()
      output.cancel()
    },
  }
}

/** Decompresses only as fast as the result is read, so a decompression bomb costs no more than any other body. */
export function decompress(source: ByteSource, codings: readonly string[]): ByteSource {
  if (codings.length <= MAX_LAYERS) return codings.reduceRight(decodeLayer, source)
  source.cancel()
  throw new DescryError('too_large', `The response has more than ${MAX_LAYERS} layers of compression. Check the link.`)
}

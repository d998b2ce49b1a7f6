import { parseFromTokenizer } from 'music-metadata'
import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { MAX_COVER_BYTES } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { parseAndStoreTags } from './tags.ts'

interface TokenizerToken<Value> {
  len: number
  get(bytes: Uint8Array, offset: number): Value
}

interface ReadChunkOptions {
  position?: number
  length?: number
  mayBeLess?: boolean
}

/** Maps our MIME types to those that music-metadata expects. */
const PARSER_TYPES: Record<string, string> = { 'audio/x-dsf': 'audio/dsf', 'audio/x-dff': 'audio/dsd' }

/** An AIFF in Apple's IMA4 ADPCM counts packets of 64 samples, which the parser mistakes for single samples. */
const IMA4_AIFF = /COMM.{22}ima4/s

/** Adapts `FileBytes` to music-metadata's tokenizer interface. Bytes that the parser skips are never fetched. */
class Tokenizer {
  readonly fileInfo: { mimeType: string; size?: number }
  position = 0
  readonly #file: FileBytes

  constructor(file: FileBytes, mimeType: string) {
    this.#file = file
    this.fileInfo = { mimeType, size: file.size }
  }

  async peekBuffer(buffer: Uint8Array, request: ReadChunkOptions = {}): Promise<number> {
    const { position = this.position, length = buffer.length, mayBeLess } = request
    const bytes = await (mayBeLess ? this.#file.readUpTo(position, length) : this.#file.readExactly(position, length))
    buffer.set(bytes)
    return bytes.length
  }

  async readBuffer(buffer: Uint8Array, request: ReadChunkOptions = {}): Promise<number> {
    const length = await this.peekBuffer(buffer, request)
    this.position = (request.position ?? this.position) + length
    return length
  }

  /** The parser may change the bytes, so it gets a copy. */
  async peekToken<Value>(token: TokenizerToken<Value>, position?: number | null): Promise<Value> {
    return token.get(new Uint8Array(await this.#file.readExactly(position ?? this.position, token.len)), 0)
  }

  async readToken<Value>(token: TokenizerToken<Value>, position = this.position): Promise<Value> {
    const value = await this.peekToken(token, position)
    this.position = position + token.len
    return value
  }

  async ignore(length: number): Promise<number> {
    if (length < 0) throw corruptError()
    // The byte that pads the last chunk is often missing.
    this.#file.requireLength(this.position + length - 1)
    this.position += length
    return length
  }

  peekNumber = this.peekToken<number>
  readNumber = this.readToken<number>
  /** With random access, the parser would first request the end of the file, where these formats have no tags. */
  supportsRandomAccess = (): boolean => false
  close = async (): Promise<void> => {}
  abort = this.close
}

/** Reads AIFF, DSF, DSDIFF and the ASF header. For these, music-metadata reads no more than a preview needs. */
export async function readWithMusicMetadata(
  job: FileJob,
  mime: string = PARSER_TYPES[job.mime] ?? job.mime,
): Promise<void> {
  const { file, facts } = job
  // The parsers read each tag whole, including its cover art.
  file.raiseBudget(MAX_COVER_BYTES)
  // The parsers need the file's size to find the last chunk, and reading the tail determines it.
  if (file.size === undefined && !mime.endsWith('asf')) await file.readTail(1).catch(() => {})
  const { duration } = await parseAndStoreTags(
    job,
    (options) => parseFromTokenizer(new Tokenizer(file, mime), options),
    ({ duration = 0 }) =>
      fillMissing(facts, { duration: duration * (IMA4_AIFF.test(latin1(file.head, 0, 512)) ? 64 : 1) }),
  )
  if (duration === undefined) throw corruptError()
  // Programs disagree on whether an AIFF's length includes its header, so only the smaller size is required.
  if (mime === 'audio/aiff') file.requireLength(bigEndian(file.head.subarray(4, 8)))
}

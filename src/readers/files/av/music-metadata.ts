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

/** The names that the parser has for our types. */
const PARSER_TYPES: Record<string, string> = { 'audio/x-dsf': 'audio/dsf', 'audio/x-dff': 'audio/dsd' }

/** An AIFF in Apple's ADPCM counts packets of 64 samples, which the parser takes for samples. */
const IMA4_AIFF = /COMM.{22}ima4/s

/** A file as music-metadata wants it. What the parser steps over is never fetched. */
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
  /** Or it would ask for the end of the file first, where these formats have nothing. */
  supportsRandomAccess = (): boolean => false
  close = async (): Promise<void> => {}
  abort = this.close
}

/** AIFF, DSF, DSDIFF and the header of ASF, of which music-metadata reads no more than a preview needs. */
export async function readWithMusicMetadata(
  job: FileJob,
  mime: string = PARSER_TYPES[job.mime] ?? job.mime,
): Promise<void> {
  const { file, facts } = job
  // Its parsers take a tag whole, with the cover in it.
  file.raiseBudget(MAX_COVER_BYTES)
  // They find the last chunk by the size.
  if (file.size === undefined && !mime.endsWith('asf')) await file.readTail(1).catch(() => {})
  const { duration } = await parseAndStoreTags(
    job,
    (options) => parseFromTokenizer(new Tokenizer(file, mime), options),
    ({ duration = 0 }) =>
      fillMissing(facts, { duration: duration * (IMA4_AIFF.test(latin1(file.head, 0, 512)) ? 64 : 1) }),
  )
  if (duration === undefined) throw corruptError()
  // Programs differ on whether an AIFF's length counts its header.
  if (mime === 'audio/aiff') file.requireLength(bigEndian(file.head.subarray(4, 8)))
}

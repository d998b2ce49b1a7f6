import { promisify } from 'node:util'
import { brotliCompress, brotliDecompress, constants } from 'node:zlib'
import type { Preview } from '../../model/preview.ts'
import type { Warning } from '../../model/warnings.ts'

export interface StoredResult {
  result?: Preview
  /** A large result, as base64 of Brotli-compressed JSON. `result` then holds only its small parts. */
  compressedResult?: string
}

/** Releases of format 1 cannot decompress a result, so the results of the jobs that they can run stay plain JSON. */
const FIRST_COMPRESSED_FORMAT = 2
const MAX_PLAIN_LENGTH = 16 * 1024
/** Brotli's window is wide enough to find the content's text again in its Markdown. Higher qualities are much slower. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }
/**
 * For a longer result those settings take tens of megabytes, which glibc then keeps in each thread of libuv's pool. Such
 * a result is compressed less tightly, in a fixed, small amount of memory.
 */
const MAX_TIGHT_LENGTH = 1024 * 1024
const LIGHT_BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 1, [constants.BROTLI_PARAM_LGWIN]: 18 } }

const COMPRESSED_WARNING: Warning = {
  code: 'limit',
  message: 'A newer Descry compressed the large parts of this result. Upgrade this server to read them.',
}

/**
 * Returns a result in the form in which it is stored. A server of format 1 returns any job's `result` without checking
 * the job's format. Beside a compressed result, it therefore finds a preview that says what it lacks.
 */
export async function toStoredResult(result: Preview, format: number): Promise<StoredResult> {
  if (format < FIRST_COMPRESSED_FORMAT) return { result }
  const json = JSON.stringify(result)
  if (json.length <= MAX_PLAIN_LENGTH) return { result }
  const { content: _content, body: _body, raw: _raw, ...rest } = result
  const summary = { ...rest, warnings: [...rest.warnings, COMPRESSED_WARNING] }
  const options = json.length > MAX_TIGHT_LENGTH ? LIGHT_BROTLI : BROTLI
  const compressedResult = (await promisify(brotliCompress)(json, options)).toString('base64')
  const isSmaller = compressedResult.length + JSON.stringify(summary).length < json.length
  return isSmaller ? { result: summary, compressedResult } : { result }
}

export async function fromStoredResult({ result, compressedResult }: StoredResult): Promise<Preview | undefined> {
  if (compressedResult === undefined) return result
  return JSON.parse((await promisify(brotliDecompress)(Buffer.from(compressedResult, 'base64'))).toString())
}

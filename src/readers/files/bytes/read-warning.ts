import { DescryError, hasCode } from '../../../model/errors.ts'
import type { Diagnostic, WarningCode } from '../../../model/warnings.ts'
import { isOutOfMemory } from '../../threads.ts'
import { type Facts, type FileJob, wantsContent } from '../facts.ts'
import { DamagedFileError, ReadLimitError, ResourceLimitError } from './errors.ts'

const WORDS: Partial<Record<keyof Facts, string>> = { width: 'dimensions', authors: 'author', published: 'date' }

/** Explains why a file was not read in full, and lists the `expected` facts that are missing as a result. */
export function createReadWarning(error: unknown, job: FileJob, expected: (keyof Facts)[]): Diagnostic {
  const { file, facts, mime, run } = job
  const { maxBytes } = run.settings
  const missing = expected
    .filter((name) => facts[name] === undefined && !(name === 'width' && (facts.mime ?? mime).startsWith('audio/')))
    .map((name) => WORDS[name] ?? name)
  const warning = (code: WarningCode, reason: string): Diagnostic => ({
    code,
    message: missing.length > 0 ? `${reason} Not found: ${missing.join(', ')}.` : reason,
    leaves: 'partial',
    cause: error,
  })

  if (hasCode(error, 'timeout'))
    return warning('timeout', 'The time ran out while the file was being read. Raise timeout to read more.')
  if (error instanceof DescryError) return warning('network', `Part of the file could not be read. ${error.message}`)
  if (isOutOfMemory(error)) return warning('limit', 'The file takes too much memory to read.')
  // A parser may throw any kind of error on a corrupt file, so an unknown error counts as damage.
  if (!(error instanceof ReadLimitError))
    return warning('damaged', `The file ${error instanceof DamagedFileError ? error.message : 'is corrupt'}.`)
  if (error instanceof ResourceLimitError) return { code: 'limit', leaves: 'partial', message: error.message }
  if (wantsContent(job) && !facts.content && (file.size ?? 0) > maxBytes) {
    const message = `The file has ${file.size} bytes, which is over the limit of ${maxBytes}. Raise maxBytes to read its text.`
    return { code: 'too_large', leaves: 'partial', message }
  }
  if (file.budget === maxBytes)
    return warning('too_large', `At most ${maxBytes} bytes of the file were read. Raise maxBytes to read more.`)
  const limit = `${Math.round(file.budget / 1024)} KB`
  return warning(
    'limit',
    file.supportsRanges
      ? `The file's metadata is too large or too scattered to read within ${limit}.`
      : `The file could not be read by ranges, and its metadata lies beyond the first ${limit}.`,
  )
}

import { DescryError, hasCode } from '../../../model/errors.ts'
import type { Warning } from '../../../model/preview.ts'
import type { Facts, FileJob } from '../facts.ts'
import { DamagedFileError, ReadLimitError, ResourceLimitError } from './errors.ts'

const WORDS: Partial<Record<keyof Facts, string>> = { width: 'dimensions', authors: 'author', published: 'date' }

/** Says why a file was not read to the full, and which of the `usual` facts are missing for it. */
export function createReadWarning(
  error: unknown,
  { file, facts, mime, run }: FileJob,
  usual: (keyof Facts)[],
): Warning {
  const { maxBytes } = run.settings
  const missing = usual
    .filter((name) => facts[name] === undefined && !(name === 'width' && (facts.mime ?? mime).startsWith('audio/')))
    .map((name) => WORDS[name] ?? name)
  const warning = (code: string, cause: string): Warning => ({
    code,
    message: missing.length > 0 ? `${cause} Not found: ${missing.join(', ')}.` : cause,
  })

  if (hasCode(error, 'timeout'))
    return warning('timeout', 'The time ran out within the file. Raise timeout to read on.')
  if (error instanceof DescryError) return warning('network', `Part of the file could not be read. ${error.message}`)
  // A parser that trips on a file throws whatever it throws.
  if (!(error instanceof ReadLimitError))
    return warning('damaged', `The file ${error instanceof DamagedFileError ? error.message : 'is corrupt'}.`)
  if (error instanceof ResourceLimitError) return { code: 'limit', message: error.message }
  if (file.budget === maxBytes)
    return warning('too_large', `At most ${maxBytes} bytes of the file were read. Raise maxBytes to read on.`)
  const limit = `${Math.round(file.budget / 1024)} KB`
  return warning(
    'limit',
    file.supportsRanges
      ? `The file's metadata is too large or too scattered to read within ${limit}.`
      : `The file could not be read by ranges, and its metadata lies beyond the first ${limit}.`,
  )
}

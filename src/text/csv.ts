import type { Options } from 'csv-parse'

export const SEPARATORS = ['\t', ',', ';', '|']

/** Returns the separator that a first line such as `sep=;` declares for Excel. */
export const declaredSeparator = (text: string): string | undefined => /^"?sep=(.)"?\r?$/im.exec(text.slice(0, 10))?.[1]

export const csvOptions = (separator: string): Options => ({
  delimiter: separator,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_quotes: true,
  relax_column_count: true,
  skip_empty_lines: true,
  // Allow spaces before an opening quote, except in TSV, where trimming would also remove the separators.
  ltrim: separator !== '\t',
  max_record_size: 8 * 1024 * 1024,
})

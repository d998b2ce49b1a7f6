// The entry `descry/links`, which is small enough for a browser because it has no Markdown parser.

import { DescryError } from './model/errors.ts'
import { linksInText } from './text/links/in-text.ts'
import { uniqueLinks } from './text/links/unique.ts'

/**
 * Finds the http(s) links in a plain text. It makes no requests. To search Markdown, import it from `descry`.
 *
 * @returns The links as they are written, in order and without duplicates.
 *
 * @example
 * findLinks('See https://example.com/a, or example.org.', { bare: true })
 * // ['https://example.com/a', 'example.org']
 */
export function findLinks(
  text: string,
  options?: {
    /** Also finds links without a scheme, such as `example.com/a`. Default: `false`. */
    bare?: boolean
  },
): string[] {
  if (Object(options).markdown)
    throw new DescryError('invalid_option', 'descry/links has no "markdown" option. Import findLinks from descry.')
  return uniqueLinks(text, linksInText, options?.bare)
}

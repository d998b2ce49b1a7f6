import { linksInMarkdown } from './in-markdown.ts'
import { linksInText } from './in-text.ts'
import { uniqueLinks } from './unique.ts'

/**
 * Finds the http(s) links in a text. It makes no requests.
 *
 * @returns The links as they are written, in order and without duplicates.
 * @throws A `DescryError` with the code `invalid_option` if `text` is not a string, or `too_large` if the Markdown has
 * more than 200,000 elements.
 *
 * @example
 * findLinks('See https://example.com/a, or `https://example.com/b`.', { markdown: true })
 * // ['https://example.com/a']
 */
export function findLinks(
  text: string,
  options?: {
    /** Parses the text as Markdown, so that link targets are found and code is skipped. Default: `false`. */
    markdown?: boolean
    /** Also finds links without a scheme, such as `example.com/a`. Default: `false`. */
    bare?: boolean
  },
): string[] {
  return uniqueLinks(text, options?.markdown ? linksInMarkdown : linksInText, options?.bare)
}

import { DescryError } from '../../model/errors.ts'
import { linksInMarkdown } from './in-markdown.ts'
import { linksInText } from './in-text.ts'
import { webUrl } from './parse.ts'

/**
 * The http(s) links in a text, as written, in order, each once. With `bare`, those with no scheme too.
 *
 * @example
 * findLinks('See https://example.com/a, or `https://example.com/b`.', { markdown: true })
 * // ['https://example.com/a']
 */
export function findLinks(text: string, options?: { markdown?: boolean; bare?: boolean }): string[] {
  if (typeof text !== 'string') {
    throw new DescryError('invalid_option', `The text to search must be a string, not ${typeof text}.`)
  }
  const byHref = new Map<string, string>()
  for (const link of (options?.markdown ? linksInMarkdown : linksInText)(text, options?.bare)) {
    const href = (webUrl(link) ?? webUrl(`https://${link}`))?.href
    if (href && !byHref.has(href)) byHref.set(href, link)
  }
  return [...byHref.values()]
}

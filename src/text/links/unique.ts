import { DescryError } from '../../model/errors.ts'
import { webUrl } from './parse.ts'

/** Returns the links that `search` finds in a text, without duplicates. The first spelling of each is kept. */
export function uniqueLinks(
  text: string,
  search: (text: string, bare?: boolean) => Iterable<string>,
  bare?: boolean,
): string[] {
  if (typeof text !== 'string') {
    throw new DescryError('invalid_option', `The text to search must be a string, not ${typeof text}.`)
  }
  const byHref = new Map<string, string>()
  for (const link of search(text, bare)) {
    const href = (webUrl(link) ?? webUrl(`https://${link}`))?.href
    if (href && !byHref.has(href)) byHref.set(href, link)
  }
  return [...byHref.values()]
}

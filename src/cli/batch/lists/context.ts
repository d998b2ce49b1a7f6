import { DescryError } from '../../../model/errors.ts'

/** What the reader of any kind of list is given. */
export interface ListContext {
  /** The file's name: its ending is a hint, and errors quote it. */
  name: string
  /** A table's column, by header or by number, or the key of JSON's links. */
  column?: string
  /** Told of each entry that is left out, and why. */
  onSkip(why: string): void
  /** Told of a choice that the user may want to make otherwise, or of damage that was read past. */
  onNotice(note: string): void
}

/** No export is nested deeper. */
export const MAX_DEPTH = 256

export const hasHttpScheme = (link: string): boolean => /^https?:\/\//i.test(link)

/** The link as a list of one. A bookmarklet or a browser's own page is skipped. */
export function keepHttpLink(link: string, { onSkip }: ListContext): string[] {
  if (hasHttpScheme(link)) return [link]
  onSkip('not on the web')
  return []
}

/** `fault` goes on from the list's name. */
export const listError = ({ name }: Pick<ListContext, 'name'>, problem: string, cause?: unknown): DescryError =>
  new DescryError('invalid_option', `${name} ${problem}.`, { cause })

export const truncationNotice = ({ name }: ListContext): string =>
  `${name} is cut off or damaged, so some links may be missing.`

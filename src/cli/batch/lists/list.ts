import { DescryError } from '../../../model/errors.ts'

/** What the reader of any kind of list is given. */
export interface List {
  /** The file's name: its ending is a hint, and errors quote it. */
  name: string
  /** A table's column, by header or by number, or the key of JSON's links. */
  column?: string
  /** Told of each entry that is left out, and why. */
  onSkip(why: string): void
  /** Told of a choice that the user may want to make otherwise, or of damage that was read past. */
  onChoice(note: string): void
}

/** No export is nested deeper. */
export const MAX_DEPTH = 256

export const isOnTheWeb = (link: string): boolean => /^https?:\/\//i.test(link)

/** The link as a list of one. A bookmarklet or a browser's own page is skipped. */
export function ifOnTheWeb(link: string, { onSkip }: List): string[] {
  if (isOnTheWeb(link)) return [link]
  onSkip('not on the web')
  return []
}

/** `fault` goes on from the list's name. */
export const refusal = ({ name }: Pick<List, 'name'>, fault: string, cause?: unknown): DescryError =>
  new DescryError('invalid_option', `${name} ${fault}.`, { cause })

export const cutOffNote = ({ name }: List): string => `${name} is cut off or damaged, so some links may be missing.`

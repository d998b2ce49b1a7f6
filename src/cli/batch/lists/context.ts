import { DescryError } from '../../../model/errors.ts'

/** The context that every list reader receives. */
export interface ListContext {
  /** The path or the URL, which error messages quote. */
  name: string
  /** The name whose extension hints at the format. */
  fileName: string
  /** The URL that relative links are resolved against, if the list was fetched. */
  baseUrl?: string
  /** Whether a web page is an error, because the server was asked for a list in another format. */
  refusesPage?: boolean
  /** The header or number of the column that holds the links. For JSON, it is their key. */
  column?: string
  /** Called with the reason for each entry that is skipped. */
  onSkip(reason: string): void
  /** Called to report a guess that the user may want to override, or damage that the reader skipped. */
  onNotice(message: string): void
  /** Called if the list is cut off or damaged, besides the notice that says so. */
  onCut?(): void
}

/** The nesting limit for JSON and XML. Real exports are never nested this deeply. */
export const MAX_DEPTH = 256

export const hasHttpScheme = (link: string): boolean => /^https?:\/\//i.test(link)

/** Returns `[link]` for an http(s) link. Anything else, such as a bookmarklet or a browser's own page, is skipped. */
export function keepHttpLink(link: string, { onSkip }: ListContext): string[] {
  if (hasHttpScheme(link)) return [link]
  onSkip('not on the web')
  return []
}

/** Creates an error whose message is the list's name followed by `problem`. */
export const listError = ({ name }: Pick<ListContext, 'name'>, problem: string, cause?: unknown): DescryError =>
  new DescryError('invalid_option', `${name} ${problem}.`, { cause })

export function reportTruncation({ name, onNotice, onCut }: ListContext): void {
  onNotice(`${name} is cut off or damaged, so some links may be missing.`)
  onCut?.()
}

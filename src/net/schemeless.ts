import { trimPastedLink } from '../text/links/parse.ts'

/** A scheme, or the port that stands for one. */
const NAMES_ITS_SCHEME = /^https?:|^[^/?#]*:443(?:[/?#]|$)/i

/** Whether a link that `tidyLink` took for https may as well be http. A `URL` always has a scheme. */
export const isSchemeless = (typed: string | URL): boolean => !NAMES_ITS_SCHEME.test(trimPastedLink(String(typed)))

/** A tidied link as text, with no scheme if it was `typed` with none, so that it may still fall back on http. */
export const asTyped = (link: URL, typed: string | URL): string =>
  isSchemeless(typed) ? link.href.replace(/^https:\/\//, '') : link.href

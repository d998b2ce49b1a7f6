import { trimPastedLink } from '../text/links/parse.ts'

/** Port 443 implies https as clearly as the scheme does. */
const NAMES_ITS_SCHEME = /^https?:|^[^/?#]*:443(?:[/?#]|$)/i

/** Whether a link was typed without a scheme, so that https was only assumed. A `URL` object always has a scheme. */
export const isSchemeless = (typed: string | URL): boolean => !NAMES_ITS_SCHEME.test(trimPastedLink(String(typed)))

/** Serialises a link, and leaves out its scheme if it was typed without one, so that it can still fall back to http. */
export const asTyped = (link: URL, typed: string | URL): string =>
  isSchemeless(typed) ? link.href.replace(/^https:\/\//, '') : link.href

import { anyWord } from '../../../text/patterns.ts'

/** Matches the end of a path, with or without a trailing slash. */
export const PATH_END = '/?(?:[?#]|$)'

/** Returns a negative lookahead for these path segments, so that a page such as `/about` is not taken for a name. */
export const exceptSegments = (names: string): string => `(?!${anyWord(names)}(?:[/?#]|$))`

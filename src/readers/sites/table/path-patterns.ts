import { anyWord } from '../../../text/patterns.ts'

/** The end of a path, with or without its last slash. */
export const PATH_END = '/?(?:[?#]|$)'

/** Keeps a site's own pages, such as `/about`, from passing as a user's or a work's name. */
export const exceptSegments = (names: string): string => `(?!${anyWord(names)}(?:[/?#]|$))`

import { anyPhrase } from './languages/phrases.ts'
import { pattern } from './patterns.ts'

const MAX_LENGTH = 120
/** A greeting may address someone in up to three words: "Hello fellow sailors". */
const GREETING = String.raw`${anyPhrase('greetings')}(?:[ ,、]{1,2}[\p{L}/'’-]{1,20}){0,3}`
const PLEASANTRY = anyPhrase('pleasantries')
const GAP = String.raw`[^\p{L}\p{N}]`
const ONLY_GREETING = pattern('iu')`^${GAP}*(?:${GREETING}(?:${GAP}+${PLEASANTRY}){0,2}|${PLEASANTRY})${GAP}*$`

/** Whether a text only greets the reader, as the first line of a post often does. */
export const isGreeting = (text: string): boolean => text.length <= MAX_LENGTH && ONLY_GREETING.test(text)

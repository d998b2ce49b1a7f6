import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'

/** What a passage's own words say of it. */
export interface Wording {
  /** In Latin letters: a Chinese or Japanese character says as much as three. */
  length: number
  digitShare: number
  capitalShare: number
  /** Commas and full stops. */
  stops: number
  endsSentence: boolean
  endsInDots: boolean
  hasPrice: boolean
  hasSeparator: boolean
  hasCopyright: boolean
  isFurniture: boolean
  isNotice: boolean
  headsOthers: boolean
  headsComments: boolean
}

const FURNITURE = pattern()`${anyPhrase('pageFurniture')}`
const NOTICE = pattern()`${anyPhrase('boilerplate')}`
const OTHERS = pattern()`^${anyPhrase('relatedHeadings')}`
const COMMENTS = pattern()`^${anyPhrase('commentHeadings')}:?$`
const SENTENCE_END = /[.!?。！？؟।]["'”’“»)\]]?$/
const DOTS = /(?:\.\.\.|…)[\])]?(?: \S+){0,3}$/
const PRICE = /[$€£¥₹] ?\d|\d ?€/
const SEPARATOR = /[|»›·•→]/
const MAX_HEADING = 80
const MAX_NOTICE = 300

export function wordingOf(text: string): Wording {
  let [digits, capitals, stops, dense] = [0, 0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code > 0x5a) {
      if (code >= 0x3001 && code < 0xd7b0) dense++
      if (code === 0x3001 || code === 0x3002 || code === 0xff0c) stops++
    } else if (code >= 0x41) capitals++
    else if (code >= 0x30 && code <= 0x39) digits++
    else if (code === 0x2c || code === 0x2e) stops++
  }
  const short = text.length <= MAX_NOTICE ? text.toLowerCase() : ''
  const end = text.slice(-40)
  return {
    length: text.length + dense * 2,
    digitShare: digits / text.length,
    capitalShare: capitals / text.length,
    stops,
    endsSentence: SENTENCE_END.test(end.slice(-2)),
    endsInDots: DOTS.test(end),
    hasPrice: digits > 0 && PRICE.test(short),
    hasSeparator: SEPARATOR.test(short),
    hasCopyright: short.includes('©'),
    isFurniture: FURNITURE.test(short),
    isNotice: short.length > 20 && NOTICE.test(short),
    headsOthers: text.length <= MAX_NOTICE && OTHERS.test(short.slice(0, MAX_HEADING)),
    headsComments: text.length <= MAX_HEADING && COMMENTS.test(short),
  }
}

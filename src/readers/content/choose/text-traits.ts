import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'

const INTERFACE_TEXT = pattern()`${anyPhrase('interfacePhrases')}`
const NOTICE = pattern()`${anyPhrase('boilerplate')}`
const RELATED_HEADING = pattern()`^${anyPhrase('relatedHeadings')}`
const COMMENTS_HEADING = pattern()`^${anyPhrase('commentHeadings')}:?$`
const SENTENCE_END = /[.!?。！？؟।]["'”’“»)\]]?$/
const DOTS = /(?:\.\.\.|…)[\])]?(?: \S+){0,3}$/
const PRICE = /[$€£¥₹] ?\d|\d ?€/
const SEPARATOR = /[|»›·•→]/
const MAX_HEADING = 80
const MAX_INTERFACE_TEXT = 160
const MAX_NOTICE = 300

const CJK = /[\u3001-\ud7af]/g

/** Returns a text's length, counting each Chinese, Japanese or Korean character as three Latin letters. */
export const lengthInLatin = (text: string): number => text.length + 2 * (text.match(CJK)?.length ?? 0)

/** The traits of a passage that come from its text alone. */
export class TextTraits {
  readonly digitShare: number
  readonly capitalShare: number
  /** The number of commas and full stops. */
  readonly stops: number
  readonly endsSentence: boolean
  readonly endsInDots: boolean
  readonly hasPrice: boolean
  readonly hasSeparator: boolean
  readonly hasCopyright: boolean
  readonly isInterfaceText: boolean
  readonly isNotice: boolean
  readonly isRelatedHeading: boolean
  readonly isCommentsHeading: boolean

  constructor(text: string) {
    let digits = 0
    let capitals = 0
    let stops = 0
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code > 0x5a) {
        if (code === 0x3001 || code === 0x3002 || code === 0xff0c) stops++
      } else if (code >= 0x41) capitals++
      else if (code >= 0x30 && code <= 0x39) digits++
      else if (code === 0x2c || code === 0x2e) stops++
    }
    const short = text.length <= MAX_NOTICE ? text.toLowerCase() : ''
    this.digitShare = digits / text.length
    this.capitalShare = capitals / text.length
    this.stops = stops
    this.endsSentence = SENTENCE_END.test(text.slice(-2))
    this.endsInDots = (text.includes('...') || text.includes('…')) && DOTS.test(text.slice(-40))
    this.hasPrice = digits > 0 && PRICE.test(short)
    this.hasSeparator = SEPARATOR.test(short)
    this.hasCopyright = short.includes('©')
    this.isInterfaceText = short.length <= MAX_INTERFACE_TEXT && INTERFACE_TEXT.test(short)
    this.isNotice = short.length > 20 && NOTICE.test(short)
    this.isRelatedHeading = text.length <= MAX_HEADING && RELATED_HEADING.test(short)
    this.isCommentsHeading =
      text.length <= MAX_HEADING && COMMENTS_HEADING.test(digits > 3 ? short.replace(/(?<=\d)[,.]/, '') : short)
  }
}

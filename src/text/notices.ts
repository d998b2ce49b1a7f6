import { anyPhrase } from './languages/phrases.ts'
import { pattern } from './patterns.ts'

export type Notice = 'browser' | 'script' | 'cookies'

const stems = (...lists: Parameters<typeof anyPhrase>): RegExp => pattern('i')`${anyPhrase(...lists)}`

const SUBJECTS: Record<Notice, RegExp> = {
  script: /javascript|자바스크립트/i,
  cookies: stems('cookieWords'),
  browser: pattern('i')`${anyPhrase('browserWords')}|internet explorer|\bIE ?(?:[6-9]|1[01])\b`,
}
const NOTICES = Object.keys(SUBJECTS) as Notice[]
const MAX_LENGTH = 700

/**
 * What a notice says about each subject. Most texts mention no subject, so these large patterns are built on first use.
 */
let predicates: Record<Notice | 'toReader', RegExp> | undefined

/**
 * Returns the subject of a notice about the visitor's browser, JavaScript or cookies. If `title` mentions the same
 * subject, the text is an article about it and not a notice.
 */
export function detectNotice(text: string, title = ''): Notice | undefined {
  const opening = text.slice(0, MAX_LENGTH)
  return NOTICES.find((notice) => {
    if (!SUBJECTS[notice].test(opening) || SUBJECTS[notice].test(title)) return false
    predicates ??= {
      script: stems('enableWords'),
      cookies: stems('consentWords', 'enableWords'),
      browser: stems('outdatedWords'),
      toReader: stems('readerWords'),
    }
    return predicates[notice].test(opening) && (predicates.toReader.test(opening) || opening.length < 60)
  })
}

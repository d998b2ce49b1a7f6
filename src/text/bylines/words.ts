import { anyPhrase, phraseSource, phrasesIn } from '../languages/phrases.ts'
import { anyOf, anyWord, pattern } from '../patterns.ts'

const OPENER = anyPhrase('creditOpeners')
const LABEL = String.raw`${anyPhrase('authorLabels')}\s*:`
const UNSPACED_CREDIT = anyOf(String.raw`${anyPhrase('unspacedLabels')}\s*[:：/／|｜=・]`, anyPhrase('unspacedCredits'))

/** What stands before a name to say that it is the author's, once or more. With a `+`, V8 would compile it twice. */
export const CREDIT = pattern('iu')`^\s*${anyOf(
  anyPhrase('creditPhrases'),
  String.raw`${anyPhrase('labelsWithoutColon')} (?=\S+ \S)`,
  String.raw`(?:${OPENER} )?${anyPhrase('bylinePrefixes')}(?:\s*:\s*|\s+|$)`,
  `${OPENER} ${anyPhrase('weakBylinePrefixes')} `,
  String.raw`${LABEL}\s*`,
  UNSPACED_CREDIT,
)}*(?<=\S\s*)`

/** The same, anywhere in a line: "Posted on 3 May by". */
export const CREDIT_IN_LINE = pattern('iu')`(?<!\p{L})${anyOf(
  String.raw`${anyPhrase('bylinePrefixes', 'weakBylinePrefixes')}\s*:?\s`,
  LABEL,
  UNSPACED_CREDIT,
)}`

const AUTHORING_VERB = anyWord('post publish submitt creat author report contribut start ask')
/** English has too many to list: "edited", "translated", "fact-checked". */
const OTHER_PARTICIPLE = String.raw`(?<!\p{L})(?!${AUTHORING_VERB})\p{L}{3,12}ed`
/** "Text & photos" credits the writer. */
const WITH_WRITING = `${anyWord('te(?:x|ks)t[eio]? words story')} (?:[&+/]|${anyPhrase('and', 'otherJoiners')}) `
const OTHER_WORK = anyOf(OTHER_PARTICIPLE, anyPhrase('otherCredits'))

/** Credits for other work than the writing. */
export const OTHER_CREDIT = pattern(
  'iu',
)`(?<!${WITH_WRITING})${OTHER_WORK}(?: \w+)?\s*(?:${anyPhrase('otherCreditPrefixes')}|:)\s*:?\s*$`

const afterNames = (start: RegExp): string =>
  anyOf(...phrasesIn('afterNames').flatMap((phrase) => (start.test(phrase) ? phraseSource(phrase) : [])))
// In lower case, a word before a hyphen is part of a name: el-Sayed.
const WORD_AFTER_NAMES = anyOf(
  String.raw`${afterNames(/^\P{Lu}/u)}(?=[\s:]|$)`,
  String.raw`${afterNames(/^\p{Lu}/u)}\b`,
)

/** Where the rest of a byline begins. */
export const AFTER_NAMES = pattern('u')`${anyOf(
  String.raw`(?:^|[\s,])(?:${WORD_AFTER_NAMES}|(?<!^)\d|@)`,
  String.raw`\s?${anyPhrase('titlesAfterName')}$`,
  anyPhrase('unspacedAfterNames'),
)}`

export const JOB_TITLE = pattern('iu')`(?:^|\s)${anyPhrase('jobTitles')}(?:\s|$)`

/** Words that no name has, though a label or a button in title case may. */
export const NON_NAME_WORD = pattern('iu')`^${anyPhrase('notInNames')}$`

export const PARTICLE = pattern()`^${anyPhrase('particles')}$`

const SOFTWARE_DEFAULT = anyOf(anyWord('n/a none null undefined default wordpress'), /\{\{.*\}\}|\[.*\]|[\da-f-]{16,}/)
const ADMIN_LOGIN = /[\w.-]{0,30}admin(?:istrator)?[_.-]?\d*|admin[_.-][\w.-]+|wp[_-]\w+/
/** "Published" or "Stand vom", which is left where a byline has a date and no name. */
const DATE_LABEL = `${anyPhrase('publishedLabels', 'modifiedLabels', 'asOfLabels')}[a-zà-ÿа-я]{0,6}(?: [a-z]{2,3})?`

export const PLACEHOLDER = pattern(
  'iu',
)`^${anyOf(anyPhrase('placeholderNames'), SOFTWARE_DEFAULT, ADMIN_LOGIN, DATE_LABEL)}$`

/** A line that only says "Author", with the name on the next. */
export const AUTHOR_LABEL = pattern('iu')`^${anyPhrase('authorHeadings')}(?::|$)`

/** A firm under its legal name. */
export const COMPANY = pattern()`\s${anyPhrase('legalForms')}\.?$`

export const ORGANISATION = pattern('i')`${anyOf(
  String.raw`\s(?:${anyPhrase('legalForms')}\.?|${anyPhrase('organisationWords')})(?:\s|$)`,
  `^${anyPhrase('publisherNames')}$`,
)}`

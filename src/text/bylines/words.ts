import { anyPhrase, phraseSource, phrasesIn } from '../languages/phrases.ts'
import { anyOf, anyWord, pattern } from '../patterns.ts'

const OPENER = anyPhrase('creditOpeners')
const LABEL = String.raw`${anyPhrase('authorLabels')}\s*:`
const UNSPACED_CREDIT = anyOf(String.raw`${anyPhrase('unspacedLabels')}\s*[:：/／|｜=・]`, anyPhrase('unspacedCredits'))

/**
 * One or more phrases that introduce an author, such as "Written by". The pattern uses `*` and a lookbehind that
 * requires some text, instead of `+`, because V8 would compile this large group twice for a `+`.
 */
export const CREDIT = pattern('iu')`^\s*${anyOf(
  anyPhrase('creditPhrases'),
  String.raw`${anyPhrase('labelsWithoutColon')} (?=\S+ \S)`,
  String.raw`(?:${OPENER} )?${anyPhrase('bylinePrefixes')}(?:\s*:\s*|\s+|$)`,
  `${OPENER} ${anyPhrase('weakBylinePrefixes')} `,
  String.raw`${LABEL}\s*`,
  UNSPACED_CREDIT,
)}*(?<=\S\s*)`

/** A credit anywhere in a line, such as the "by" in "Posted on 3 May by". */
export const CREDIT_IN_LINE = pattern('iu')`(?<!\p{L})${anyOf(
  String.raw`${anyPhrase('bylinePrefixes', 'weakBylinePrefixes')}\s*:?\s`,
  LABEL,
  UNSPACED_CREDIT,
)}`

const AUTHORING_VERB = anyWord('post publish submitt creat author report contribut start ask')
/** Any other English participle. There are too many to list: "edited", "translated", "fact-checked". */
const OTHER_PARTICIPLE = String.raw`(?<!\p{L})(?!${AUTHORING_VERB})\p{L}{3,12}ed`
/** A combined credit such as "Text & photos" still names the writer. */
const WITH_WRITING = `${anyWord('te(?:x|ks)t[eio]? words story')} (?:[&+/]|${anyPhrase('and', 'otherJoiners')}) `
const OTHER_WORK = anyOf(OTHER_PARTICIPLE, anyPhrase('otherCredits'))

/** A credit for work other than writing, such as "Photo by" or "Edited by". */
export const OTHER_CREDIT = pattern(
  'iu',
)`(?<!${WITH_WRITING})${OTHER_WORK}(?: \w+)?\s*(?:${anyPhrase('otherCreditPrefixes')}|:)\s*:?\s*$`

const afterNames = (start: RegExp): string =>
  anyOf(...phrasesIn('afterNames').flatMap((phrase) => (start.test(phrase) ? phraseSource(phrase) : [])))
// A lower-case word must not be followed by a hyphen, because it is then part of a name such as el-Sayed.
const WORD_AFTER_NAMES = anyOf(
  String.raw`${afterNames(/^\P{Lu}/u)}(?=[\s:]|$)`,
  String.raw`${afterNames(/^\p{Lu}/u)}\b`,
)

/** The start of whatever follows the names in a byline, such as "on", "Updated" or a number. */
export const AFTER_NAMES = pattern('u')`${anyOf(
  String.raw`(?:^|[\s,])(?:${WORD_AFTER_NAMES}|(?<!^)\d|@)`,
  String.raw`\s?${anyPhrase('titlesAfterName')}$`,
  anyPhrase('unspacedAfterNames'),
)}`

export const JOB_TITLE = pattern('iu')`(?:^|\s)${anyPhrase('jobTitles')}(?:\s|$)`

/** A word that never occurs in a name, but may occur in a title-case label or button. */
export const NON_NAME_WORD = pattern('iu')`^${anyPhrase('notInNames')}$`

export const PARTICLE = pattern()`^${anyPhrase('particles')}$`

const SOFTWARE_DEFAULT = anyOf(anyWord('n/a none null undefined default wordpress'), /\{\{.*\}\}|\[.*\]|[\da-f-]{16,}/)
const ADMIN_LOGIN = /[\w.-]{0,30}admin(?:istrator)?[_.-]?\d*|admin[_.-][\w.-]+|wp[_-]\w+/
/** A label such as "Published" or "Stand vom", which is all that remains of a byline that has a date but no name. */
const DATE_LABEL = `${anyPhrase('publishedLabels', 'modifiedLabels', 'asOfLabels')}[a-zà-ÿа-я]{0,6}(?: [a-z]{2,3})?`

export const PLACEHOLDER = pattern(
  'iu',
)`^${anyOf(anyPhrase('placeholderNames'), SOFTWARE_DEFAULT, ADMIN_LOGIN, DATE_LABEL)}$`

/** An "Author" label that ends with a colon or fills its line. The name may be on the next line. */
export const AUTHOR_LABEL = pattern('iu')`^${anyPhrase('authorHeadings')}(?::|$)`

/** A company name that ends in a legal form, such as "Ltd". */
export const COMPANY = pattern()`\s${anyPhrase('legalForms')}\.?$`

export const ORGANISATION = pattern('i')`${anyOf(
  String.raw`\s(?:${anyPhrase('legalForms')}\.?|${anyPhrase('organisationWords')})(?:\s|$)`,
  `^${anyPhrase('publisherNames')}$`,
)}`

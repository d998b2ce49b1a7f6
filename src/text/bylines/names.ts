import { cleanText } from '../clean.ts'
import { findDates } from '../dates/find.ts'
import { anyPhrase } from '../languages/phrases.ts'
import { anyOf, pattern } from '../patterns.ts'
import { isUnfilledTemplate } from '../templates.ts'
import { beginsWithGivenName } from './given-names.ts'
import { AFTER_NAMES, CREDIT, JOB_TITLE, NON_NAME_WORD, ORGANISATION, PARTICLE, PLACEHOLDER } from './words.ts'

const MAX_LENGTH = 80
const CONTACT_DETAILS = /\(?<?(?:https?:\/\/|www\.)\S+|[(<]?[\w.+-]{1,64}@[\w-]+\.[\w.]+[)>]?|\(@\w+\)|<[^<>]{1,80}>/gi
const AND_OTHERS = /(?:^|\s)et\.? al\b\.?/gi
/** A quick test for `CONTACT_DETAILS` and `AND_OTHERS`. Most names have neither, and skip those slower replacements. */
const MAY_NEED_STRIPPING = /[@<]|:\/\/|www\.| al\b/i
const HONORIFIC = pattern()`^(?:${anyPhrase('honorifics')}\.? )+(?=\S+ \S)`
const TRAILING_DEGREE =
  / (?:Ph\.?D|M\.D|MD|MBA|CPA|Esq)\.?$|(?<=\p{Ll} \S*\p{Ll}\S*|\. \S*\p{Ll}) (?:C[A-Z]{2,3}|RDN?|RN)$/u
const ACADEMIC_DEGREE = /Ph\.? ?D|M\.?D|[BM]\.?(?:Sc?|A|Ed|FA|BA|PH|SN)|DVM|DO|JD|PharmD|PsyD|EdD/
const LICENCE = /RDN?|RN|C[A-Z]{2,3}|L[A-Z]{2,3}|F[A-Z]{3}|Esq/
const DEGREE = pattern()`^(?:${ACADEMIC_DEGREE}|${LICENCE})[.®]?$`
const SUFFIX = pattern()`^${anyPhrase('nameSuffixes')}$`
const AND = anyPhrase('and')
const BETWEEN_NAMES = pattern('u')`${anyOf(
  String.raw`\s*[,;、，]\s*(?:${AND} |& )?`,
  String.raw`\s(?:${anyPhrase('and', 'otherJoiners')}|[&+/])\s`,
  /(?<= \p{Lu}\p{Ll}{2,20})\//u,
)}`
const BETWEEN_INVERTED_NAMES = pattern()` ?; ?|,? (?:${AND}|&) `
const INITIALS = /^(?:\p{Lu}\.?|(?:\p{Lu}\.-?)+)$/u
const LONE_GIVEN_NAME = /(?:^|[,;&] | \p{Ll}{1,3} )\p{Lu}[\p{L}'’-]{1,20}(?: \p{Lu}\.)?/u
const FAMILY_NAME_START = String.raw`(?:${anyPhrase('particles')} ){0,2}\p{Lu}`
/** A nickname between the given name and the family name: Richard (R.J.) Eskow, or Ada "Addie" Moss. */
const NICKNAME = pattern(
  'gu',
)`(?<=${LONE_GIVEN_NAME}) [("“„«'‘]\p{Lu}[\p{L}. -]{0,20}[)"”“»'’](?= ${FAMILY_NAME_START})`
const PLACE = /\p{Lu}\p{L}+(?: \p{Lu}\p{L}+)?/u
/** An affiliation between one name and the next, such as "(Reuters)" or "in London". */
const AFFILIATION = pattern('gu')`(?:\s?\([^()]{1,40}\)| ${anyPhrase('beforePlace')} ${PLACE})(?=,| ${AND} )`
const BEFORE_NAME = pattern('i')`^@|^${anyPhrase('lowerCaseCredits')} (?=\S+ \S)`
const NAMES_ARE_SPACED = pattern()`${anyPhrase('creditsOfSpacedNames')}`
const BYLINE_SEPARATOR = /\s*[|•·｜»]\s*|\s[-–—]\s|\s*[([（]/
const CJK_NAME = /^[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}ー·・ ]{2,12}$/u
const NAME_WORD = /^(?:(?:d|l|al|el)['’-])?[\p{Lu}\p{Lo}][\p{L}\p{M}'’.-]*$/u

/** Cleans one name for display. Returns `undefined` if the text is a placeholder or is not a name at all. */
export function cleanName(written: string): string | undefined {
  const text = cleanText(written.slice(0, 2000))
  const name = (
    MAY_NEED_STRIPPING.test(text)
      ? text.replace(CONTACT_DETAILS, '').replace(AND_OTHERS, '').replace(/ {2,}/g, ' ')
      : text
  )
    .replace(CREDIT, '')
    .replace(/^[\s,;:|·•–—/-]+|[\s,;:|·•–—/-]{1,20}$/g, '')
  return /\p{L}/u.test(name) && !PLACEHOLDER.test(name) && !isUnfilledTemplate(name) && !name.startsWith('/')
    ? name
    : undefined
}

/** Turns `Curie, Marie` into `Marie Curie`. A suffix, a degree or a job title after the comma is left in place. */
export function toGivenNameFirst(name: string): string {
  const [family, given, ...more] = name.split(/, ?/)
  const isInverted =
    family && given && more.length === 0 && !SUFFIX.test(given) && !DEGREE.test(given) && !JOB_TITLE.test(given)
  return isInverted ? `${given} ${family}` : name
}

/** Returns the position in a byline where the names end and the date or other details begin. */
function namesEnd(text: string): number {
  // A nickname's brackets do not end the names, so it is blanked out without moving the text after it.
  const plain = text.replace(NICKNAME, (nickname) => '_'.repeat(nickname.length))
  const ends = [findDates(text)[0]?.start ?? -1, text.search(AFTER_NAMES), plain.search(BYLINE_SEPARATOR)]
  return Math.min(text.length, ...ends.filter((end) => end >= 0))
}

/** Whether a text is one name with the family name first, such as `Jong, Michiel de`, and not a list of two. */
function isInvertedName(text: string): boolean {
  const [before, after, ...more] = text.split(', ')
  if (!before || !after || more.length > 0) return false
  const family = before
    .split(' ')
    .filter((word, index, all) => index === all.length - 1 || !PARTICLE.test(word.toLowerCase()))
  const [first = '', ...others] = after.split(' ')
  const middle = others.filter((word) => !PARTICLE.test(word) && !INITIALS.test(word))
  if (family.length === 1 && middle.length === 0) return true
  // Either side could be a whole name now, so only known given names tell which is which.
  const areGivenNames = [first, ...middle].every((word) => beginsWithGivenName(word) || INITIALS.test(word))
  return (
    areGivenNames && family.length + middle.length === 2 && !beginsWithGivenName(before) && !ORGANISATION.test(before)
  )
}

/** Splits a list into parts that may each be a name. */
function splitList(list: string, areSpaced: boolean): string[] {
  // A space separates two names in Chinese but is part of one name in Japanese, so the credit's wording decides.
  if (areSpaced) return list.split(/[ 、，,]+/)
  const entries = list.split(BETWEEN_INVERTED_NAMES)
  if (entries.every(isInvertedName)) return entries.map(toGivenNameFirst)
  const parts = list.split(BETWEEN_NAMES)
  const isOneOrganisation =
    parts.length === 2 && !/[,;、，]/.test(list) && !isFullName((parts[0] ?? '').replace(HONORIFIC, ''))
  return isOneOrganisation ? [list] : parts
}

/** Returns the names in a byline or an author tag, without job titles, degrees, places and dates. */
export function parseNames(byline: string): string[] {
  const text = (cleanName(byline) ?? '').replace(AFFILIATION, '').replace(BEFORE_NAME, '')
  const names: string[] = []
  for (const written of splitList(text.slice(0, namesEnd(text)).trim(), NAMES_ARE_SPACED.test(byline))) {
    const part = cleanName(
      written
        .replace(HONORIFIC, '')
        .replace(TRAILING_DEGREE, '')
        .replace(/(?<=\p{Ll}{3})\.$/u, ''),
    )
    if (!part || DEGREE.test(part)) continue
    if (SUFFIX.test(part) && names.length > 0) names.push(`${names.pop()} ${part}`)
    // The rest of the list, after a job title, names the employer.
    else if (names.length > 0 && JOB_TITLE.test(part) && !isPersonsName(withoutJob(part) ?? '')) break
    else names.push(withoutJob(part) ?? part)
  }
  const people = names.filter(isFullName)
  return (people.length > 0 ? people : names).filter((name) => name.length <= MAX_LENGTH && name.split(' ').length <= 8)
}

/** Returns `Ada Moss` for `Ada Moss Senior Editor`, `Middle East Editor Ada Moss` and `Staff Writer Ada Moss`. */
function withoutJob(text: string): string | undefined {
  const words = text.split(' ')
  const first = words.findIndex((word) => JOB_TITLE.test(word))
  if (first < 0) return undefined
  const last = words.findLastIndex((word) => JOB_TITLE.test(word))
  const before = words.slice(0, first).join(' ')
  const after = words
    .slice(last + 1)
    .join(' ')
    .replace(HONORIFIC, '')
  if (isPersonsName(before)) return before
  if (isPersonsName(after)) return after
  return (first < 2 ? [after] : [before]).find(isFullName)
}

/**
 * Whether a text is two to four words that each look like a name, or is a Chinese, Japanese or Korean name. Unreliable
 * sources must pass this test.
 */
export function isFullName(text: string): boolean {
  if (CJK_NAME.test(text)) return !NON_NAME_WORD.test(text)
  const words = text
    .replace(NICKNAME, '')
    .split(' ')
    .filter((word, index) => index === 0 || !PARTICLE.test(word))
  return (
    words.length >= 2 &&
    words.length <= 4 &&
    words.every((word) => NAME_WORD.test(word) && !NON_NAME_WORD.test(word) && !JOB_TITLE.test(word))
  )
}

/**
 * The strictest test, for names found by position alone. It also requires a known given name, because two capitalised
 * words may be a topic or a company.
 */
export const isPersonsName = (text: string): boolean =>
  isFullName(text) && beginsWithGivenName(text) && !/['’]s\b/.test(text)

/**
 * The loosest test, for text that markup or a "By" identifies as the author. It also accepts a pen name, a given name
 * alone or the name of a news desk.
 */
export function isPossibleName(text: string): boolean {
  const words = text.split(' ')
  const hasNameShape =
    words.length === 1 ? /^\p{L}[\p{L}\p{N}_.'’/-]{2,}$/u.test(text) : /^\p{Lu}.* [\p{Lu}\d]\S*$|^\S+\.\w+ /u.test(text)
  return (
    isFullName(text) ||
    (hasNameShape &&
      words.length <= 4 &&
      !text.includes(':') &&
      !words.some((word) => NON_NAME_WORD.test(word)) &&
      !words.every((word) => JOB_TITLE.test(word)))
  )
}

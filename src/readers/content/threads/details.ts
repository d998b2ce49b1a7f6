import { collapseWhitespace } from '../../../text/clean.ts'
import { findDates, parseDate } from '../../../text/dates/find.ts'
import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'

const AUTHOR_ATTRIBUTES = words('author data-author data-username').map(hashOf)
const DATE_ATTRIBUTES = words('datetime created-timestamp created ts content title data-tippy-content').map(hashOf)
const AUTHOR_CLASS =
  /author|user-?name|poster|creator|nickname|commenter|member-?name|display-?name|(?:^|\s)(?:fn|user|name)(?:\s|$)/i
const PROFILE =
  /(?:^|\/)(?:users?|u|members?|profiles?|people|author)(?:[/?.-]|list\.php\?mode=viewprofile)|action=profile|\/@[\w.-]+\/?$/i
const DATE_CLASS = /date|time|(?:^|[\s_-])(?:age|ago|created|posted|published)(?:[\s_-]|$)/i
/** A member's details have dates too, and an edit has its own author and date. */
const OTHER_EVENT = /join|regist|since|edit|last (?:seen|visit|active)/i
const RELATIVE_DATE = /\b(?:\d+|an?) ?[a-z]+\.? ago\b|\b(?:yesterday|today)\b(?:,? (?:at )?[\d:]+ ?[ap]?m?)?/i
const TIME_OF_DAY = /^,? (?:at |[|@] )?\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?/i
/** A label that is followed by a date of its own does not apply to the next one. */
const UP_TO_YEAR = /^.*\d{4}/s
const MAX_NAME = 40
const MAX_LABEL = 50
const MAX_LABEL_NODES = 6
const MAX_DATE_LINE = 120

/** Returns the name in an element that is marked as an author's, or that links to a profile. */
export function nameIn(element: TreeElement): string | undefined {
  const isLink = element.name === 'a' && PROFILE.test(element.attribute(Attribute.href) ?? '')
  const isStated = /author|creator/.test(element.attribute(Attribute.itemprop) ?? '')
  if (!isLink && !isStated && !AUTHOR_CLASS.test(element.classes)) return undefined
  if (element.classContains('avatar') || element.classContains('mention')) return undefined
  const named = isStated ? element.find((inner) => inner.attribute(Attribute.itemprop) === 'name') : undefined
  // A wrapper may also hold a rank or a date, so a name that is marked inside it is better.
  if (!named && !isLink && element.find((inner) => nameIn(inner) !== undefined, 4)) return undefined
  const name = (named?.attribute(Attribute.content) ?? (named ?? element).shortText(MAX_NAME))?.replace(
    /^by | (?:says|said|wrote):?$/i,
    '',
  )
  return name &&
    name.length > 1 &&
    !/^. (?:on|off)line$/i.test(name) &&
    /\p{L}/u.test(name) &&
    !RELATIVE_DATE.test(name) &&
    !/:|^(?:view|find|send|more|topic|thread|original) /i.test(name)
    ? name
    : undefined
}

/** Returns the date that an element shows. If that has no year, as "2 days ago", it returns the day stated for machines. */
export function dateIn(element: TreeElement): string | undefined {
  const text = element.shortText(MAX_DATE_LINE) ?? ''
  const [shown] = /\d{4}/.test(text) ? findDates(text) : []
  if (shown) return text.slice(shown.start, shown.end) + (TIME_OF_DAY.exec(text.slice(shown.end))?.[0] ?? '')
  for (const name of DATE_ATTRIBUTES) {
    const stated = element.attribute(name)?.slice(0, MAX_DATE_LINE)
    const day = stated && (/^\d{4}-\d\d-\d\d/.exec(stated)?.[0] ?? parseDate(stated)?.slice(0, 10))
    if (day) return day
  }
  return RELATIVE_DATE.exec(text)?.[0] ?? (element.name === 'time' && text ? text : undefined)
}

/** Whether a date's label names another event. The label comes first, so "3 May, edited" is still the day of posting. */
function isOtherEvent(date: TreeElement): boolean {
  let label = date.text
  for (let around: TreeElement | undefined = date, steps = 0; around && steps <= 2; around = around.parent, steps++) {
    label = collapseWhitespace(label)
    if (label.length > MAX_LABEL || /^\W*(?:posted|asked|answered)/i.test(label)) return false
    if (OTHER_EVENT.test(label)) return true
    const siblings = around.parent?.nodes ?? []
    const at = siblings.indexOf(around)
    const before = siblings
      .slice(Math.max(0, at - MAX_LABEL_NODES), at)
      .map((node) => (isElement(node) ? node.shortText(MAX_LABEL) : node.text))
    if (before.includes(undefined)) return false
    label = `${before.join(' ').replace(UP_TO_YEAR, '')} ${label}`
  }
  return false
}

const nameOfWriter = (element: TreeElement): string | undefined => {
  const name = nameIn(element)
  return name && !element.closest((around) => /^(?:last )?edited/i.test(around.shortText(300) ?? ''), 2)
    ? name
    : undefined
}

/** Finds a post's author and date. `own` has the elements of the post that are outside its text and its replies. */
export function readDetails(post: TreeElement, own: readonly TreeElement[]): { author?: string; date?: string } {
  const firstOf = (
    read: (element: TreeElement) => string | undefined,
    ...tests: ((element: TreeElement) => unknown)[]
  ): string | undefined => {
    for (const test of tests)
      for (const element of own) {
        const value = test(element) ? read(element) : undefined
        if (value) return value
      }
    return undefined
  }
  const isItem = (names: RegExp) => (element: TreeElement) => names.test(element.attribute(Attribute.itemprop) ?? '')
  const hasOwnText = ({ nodes }: TreeElement): boolean => nodes.some((node) => !isElement(node) && /\d/.test(node.text))
  const posted = (element: TreeElement): string | undefined => {
    const date = dateIn(element)
    return date && !isOtherEvent(element) ? date : undefined
  }
  return {
    author:
      post.firstAttribute(AUTHOR_ATTRIBUTES)?.slice(0, MAX_NAME) ??
      firstOf(nameOfWriter, isItem(/author|creator/), () => true),
    date:
      firstOf(dateIn, isItem(/date(?:Created|Published)/)) ??
      firstOf(
        posted,
        ({ name }) => name.includes('time'),
        ({ classes }) => DATE_CLASS.test(classes),
        hasOwnText,
      ),
  }
}

import type { Evidence } from '../readers/evidence.ts'
import { declaredTitles } from '../readers/html/layout/main-heading.ts'
import { isSiteName } from '../readers/html/layout/site.ts'
import { ownerOfProfile } from '../readers/html/layout/subjects.ts'
import { cleanText, comparisonKey, truncateText } from '../text/clean.ts'
import { anyPhrase } from '../text/languages/phrases.ts'
import { pattern } from '../text/patterns.ts'
import { withoutMarkdown } from '../text/prose.ts'
import { isUnfilledTemplate } from '../text/templates.ts'
import { paragraphs } from './description/paragraphs.ts'
import { withoutTitle } from './description/repeated-title.ts'
import { soundsLikeSalesText } from './description/sales-text.ts'
import { findWeakness } from './description/weak.ts'
import { type Field, resolveField } from './field.ts'
import { final, jsonLdText, meta, microdataText, onPage } from './shared/sources.ts'
import { title } from './title.ts'

const MIN_REMAINDER = 30
const DOTS = String.raw`[[(]?(?:…|\.{3})[\])]?`
const READ_MORE = anyPhrase('readMoreLinks')
/** A "Read more" link at the end of an excerpt. After an ellipsis, the page's title may follow those words. */
const READ_MORE_TAIL = pattern(
  'i',
)`\s*(?:(${DOTS})\s*[[(]?${READ_MORE}(?![a-z]).{0,200}|(?<=[.!?。]\s?)[[(]?${READ_MORE}[\s→»›>.…\])]{0,6})$`
/** A literal `\n` between sentences, left by a line break that was escaped twice. */
const ESCAPED_BREAK = /(?<=[\p{L}.!?:])(?: ?(?:\\r)?\\n)+ ?(?=\p{Lu}\p{Ll})/gu
const ESCAPED_QUOTES = /\\"([^"\\]{1,200})\\"/g
const BRACKETED_ELLIPSIS = /\s*[[(](?:…|\.{3})[\])]$/
const PLACEHOLDER = /^(?:undefined|null|none|n\/a|description|default description|\{\{.*\}\}|[^\p{L}\p{N}\p{So}]*)$/iu
const RUNNING_TIME = /^(?:\p{L}+: ?)?(?:\d{1,3}(?::\d\d){1,2}|(?:\d+ ?(?:h|m|s|hrs?|mins?|secs?|minutes)\.? ?){1,3})$/iu

/** Removes leftover escapes and a trailing "Read more", unless too little text would remain. */
function cleanExcerpt(text: string): string {
  const own = text
    .replace(ESCAPED_BREAK, ' ')
    .replace(ESCAPED_QUOTES, '"$1"')
    .replace(READ_MORE_TAIL, (_, dots?: string) => (dots ? '…' : ''))
    .replace(BRACKETED_ELLIPSIS, '…')
  return own.length >= MIN_REMAINDER ? own : text
}

function repeatsTitle(text: string, evidence: Evidence): boolean {
  const { page } = evidence
  const key = comparisonKey(text.slice(0, 1000))
  if (!page || !key) return false
  if (declaredTitles(page).includes(key) || isSiteName(text.slice(0, 200), page)) return true
  const mayRepeat = declaredTitles(page).some((each) => each.includes(key)) || declaredTitles(page).length === 0
  return mayRepeat && key === comparisonKey(resolveField('title', title, evidence) ?? '')
}

const DECLARED = [
  ...final(...meta('og:description')),
  ...meta('twitter:description', 'description'),
  jsonLdText('description'),
  onPage('json-ld:mainEntity', (page) => [ownerOfProfile(page)?.text('description')]),
  ...meta('citation_abstract', 'dc.description', 'dcterms.description', 'dcterms.abstract'),
  microdataText('description'),
]

function rejectUnusable(text: string, evidence: Evidence): string | undefined {
  if (PLACEHOLDER.test(text) || isUnfilledTemplate(text)) return 'a placeholder'
  if (RUNNING_TIME.test(text)) return 'a running time'
  return repeatsTitle(text, evidence) ? 'repeats the title' : undefined
}

export const description: Field<string> = {
  declared: DECLARED,
  // If the page has no usable paragraph, the declared descriptions are tried again, and now a weak one is accepted.
  guessed: [
    onPage('paragraph', paragraphs),
    ...DECLARED.map(({ name, read }) => ({ name, read, reject: rejectUnusable })),
  ],
  clean: (text, { settings }) => truncateText(cleanText(text), settings.maxDescriptionLength) || undefined,
  refine: (text, evidence, source) =>
    withoutTitle(source === 'paragraph' ? text : cleanExcerpt(withoutMarkdown(text)), evidence.page),
  reject: (text, evidence, source) =>
    rejectUnusable(text, evidence) ?? (source === 'paragraph' ? undefined : findWeakness(text, evidence)),
  // Sales text gives way to a lead, which comes later in the page.
  isSettled: (text, { page }) => !page || !soundsLikeSalesText(text, page),
}

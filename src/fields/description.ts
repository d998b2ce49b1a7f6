import type { Evidence } from '../readers/evidence.ts'
import { winnerOf } from '../readers/evidence.ts'
import { Role } from '../readers/html/collect/roles.ts'
import type { Page } from '../readers/html/page.ts'
import { declaredTitles, isAside, mainHeading } from '../readers/html/survey/layout.ts'
import { isSiteName } from '../readers/html/survey/site.ts'
import { cleanText, comparable, cutText } from '../text/clean.ts'
import { anyPhrase } from '../text/languages/phrases.ts'
import { noticeIn } from '../text/notices.ts'
import { pattern } from '../text/patterns.ts'
import { endsSentence, FOOTNOTE_MARK, withoutMarkdown } from '../text/prose.ts'
import { type Field, weigh } from './field.ts'
import { final, jsonLdText, meta, microdataText, onPage } from './shared/sources.ts'
import { title } from './title.ts'

const MIN_PARAGRAPH_BYTES = 70
const MIN_REMAINDER = 30
const NOT_PROSE = Role.heading | Role.caption | Role.hidden
const SMALL_PRINT = Role.author | Role.date | Role.details
const BOILERPLATE = pattern('i')`\b${anyPhrase('boilerplate')}`
const UNFILLED =
  /^(?:undefined|null|none|n\/a|description|default description|\{\{.*\}\}|%\w+%|[^\p{L}\p{N}\p{So}]*)$/iu

const isNotice = (text: string, page: Page): boolean =>
  noticeIn(text, `${page.found.titles[0] ?? ''} ${mainHeading(page)?.text ?? ''}`) !== undefined

function* paragraphs(page: Page): Generator<string> {
  const start = mainHeading(page)?.offset ?? 0
  const lines = page.found.lines.filter(
    ({ length, linkLength, region }) =>
      length >= MIN_PARAGRAPH_BYTES / 2 && linkLength < length * 0.6 && !(region.rolesAround & NOT_PROSE),
  )
  const below = lines.filter(({ offset }) => offset >= start)
  const long = below.filter(({ length }) => length >= MIN_PARAGRAPH_BYTES)
  for (const line of [...long.slice(0, 100), ...(start > 0 ? lines : below).slice(0, 100)]) {
    const smallPrint = line.region.closest(SMALL_PRINT)
    if (isAside(line.region, page) || (smallPrint && smallPrint.length < 1000)) continue
    const text = line.text.slice(0, 100_000)
    const opening = text.slice(0, 1000)
    if (endsSentence(text) && !BOILERPLATE.test(opening) && !isNotice(opening, page))
      yield text.replace(FOOTNOTE_MARK, '')
  }
}

/** "Title - what it is about" and "What it is about - Title". */
function withoutTitle(text: string, { page }: Evidence): string {
  const declared = cleanText(page?.meta('og:title')[0] ?? page?.found.titles[0] ?? '')
  if (!declared || text.length < declared.length + MIN_REMAINDER) return text
  if (text.startsWith(declared)) return text.slice(declared.length).match(/^ [-–—|] (.+)/)?.[1] ?? text
  return text.endsWith(declared) ? (text.slice(0, -declared.length).match(/^(.+) [-–—|] $/)?.[1] ?? text) : text
}

function repeatsTitle(text: string, evidence: Evidence): boolean {
  const { page } = evidence
  const key = comparable(text.slice(0, 1000))
  if (!page || !key) return false
  if (declaredTitles(page).includes(key) || isSiteName(text.slice(0, 200), page)) return true
  const mayRepeat = declaredTitles(page).some((each) => each.includes(key)) || declaredTitles(page).length === 0
  return mayRepeat && key === comparable(winnerOf(weigh('title', title, evidence))?.value ?? '')
}

export const description: Field<string> = {
  declared: [
    ...final(...meta('og:description')),
    ...meta('twitter:description', 'description'),
    jsonLdText('description'),
    ...meta('citation_abstract', 'dc.description', 'dcterms.description', 'dcterms.abstract'),
    microdataText('description'),
  ],
  guessed: [onPage('paragraph', paragraphs)],
  clean: (text, { settings }) => cutText(cleanText(text), settings.maxDescriptionLength) || undefined,
  refine: (text, evidence, source) => withoutTitle(source === 'paragraph' ? text : withoutMarkdown(text), evidence),
  reject(text, evidence) {
    if (UNFILLED.test(text)) return 'a placeholder'
    return repeatsTitle(text, evidence) ? 'repeats the title' : undefined
  },
}

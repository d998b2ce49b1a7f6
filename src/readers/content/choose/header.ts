import { comparisonKey } from '../../../text/clean.ts'
import { findDates } from '../../../text/dates/find.ts'
import { Attribute } from '../../html/scan/names.ts'
import { Cue, Mark } from './cues.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const BYLINE =
  /^(?:(?:written|posted|words|reviewed|edited) by:?|by|von|par|por) \p{Lu}|\b\d+[ -]min(?:ute)?s?\.? read\b|^(?:published|posted|(?:last )?updated)\b/iu
const MAX_TITLE = 320
const MAX_HEADER_PASSAGES = 12
const MAX_BYLINE = 120
const MAX_BREADCRUMBS = 6
/** Some themes set the byline as a small heading. */
const MIN_BYLINE_LEVEL = 5
/** A byline may come this many passages after the standfirst. */
const MAX_AFTER_STANDFIRST = 3

function isByline({ text, length, level, traits, box }: Passage, selection: Selection): boolean {
  if (length > MAX_BYLINE || (level > 0 && level < MIN_BYLINE_LEVEL) || (traits.endsSentence && length > 50))
    return false
  if (selection.branchOf(box).cues & (Cue.byline | Cue.details) || BYLINE.test(text)) return true
  const [date] = findDates(text)
  return date !== undefined && date.end - date.start > length / 4
}

/** Whether a passage is in a list that leads from the home page to this one. */
function isBreadcrumb({ block }: Passage, { page }: Selection): boolean {
  const list = block.element.name === 'li' ? block.parent : undefined
  if (!list || list.count > MAX_BREADCRUMBS || list.length > MAX_TITLE) return false
  const href = list.element.find(({ name }) => name === 'a')?.attribute(Attribute.href) ?? ''
  const steps = page.passages.slice(list.from, list.to - 1)
  return (
    steps.length > 0 &&
    steps.every(({ linkShare }) => linkShare > 0.8) &&
    [`/`, `https://${page.traits.host}/`].includes(href)
  )
}

/** The title, the authors and the date are fields of the preview, so the content does not repeat them. */
export function dropHeader(selection: Selection): void {
  const { page, kept } = selection
  const { headline, traits } = page
  const chosen = selection.keptPassages
  const titles = [traits.headline, traits.title].map((title) => comparisonKey(title ?? ''))
  const firstProse = chosen.find(
    (passage) => passage.prose > 60 && passage.level === 0 && passage.traits.stops > 0 && !isByline(passage, selection),
  )
  // A short label above the title is a section's name or a breadcrumb.
  const startsAtTitle =
    headline &&
    headline.index < (firstProse?.index ?? 0) &&
    selection.keptIn({ from: 0, to: headline.index }) < MAX_BYLINE
  const standfirst =
    firstProse && traits.mayBeArticle && !traits.isList ? chosen.indexOf(firstProse) : -MAX_HEADER_PASSAGES
  for (const [at, passage] of chosen.slice(0, MAX_HEADER_PASSAGES).entries()) {
    const isOpening = passage.index < (firstProse?.index ?? 0) && !traits.isList
    const isTitle =
      passage.length < MAX_TITLE && titles.includes(comparisonKey(passage.text)) && (isOpening || passage === chosen[0])
    if (selection.branchOf(passage.box).marks & (Mark.pre | Mark.td | Mark.blockquote) && !isTitle) continue
    const isAboveTitle = startsAtTitle && passage.index < headline.index
    const isLateByline =
      at <= standfirst + MAX_AFTER_STANDFIRST &&
      !passage.traits.endsSentence &&
      BYLINE.test(passage.text) &&
      isByline(passage, selection)
    const isCopy = at <= standfirst + 1 && passage.length > MAX_BYLINE / 2 && passage.text === chosen[at - 1]?.text
    if (
      isTitle ||
      isLateByline ||
      isCopy ||
      (isOpening &&
        (isAboveTitle || isBreadcrumb(passage, selection) || (!traits.isThread && isByline(passage, selection))))
    )
      kept[passage.index] = false
  }
  if (headline?.level === 1 && titles.includes(comparisonKey(headline.text))) kept[headline.index] = false
  // A page that has nothing but its title keeps it.
  if (!kept.includes(true)) for (const { index } of chosen) kept[index] = true
}

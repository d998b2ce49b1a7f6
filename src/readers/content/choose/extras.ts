// These rules remove the lines that a publisher puts in the text, but that are not part of what the author wrote.
import { comparisonKey } from '../../../text/clean.ts'
import { findDates } from '../../../text/dates/find.ts'
import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'
import type { PageAnalysis } from './analysis.ts'
import { Cue, Mark } from './cues.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const POINTER = pattern('i')`^[\[(>»▶►→\s]*${anyPhrase('pointerLabels')}\s*(?:[:|>»–—]|-\s|$)`
/** Outside an article, these labels may be the author's own. */
const AMBIGUOUS_POINTER = /^\W*(?:see |more|recommended|watch|read\W*$|previously|earlier|voir|ver )/i
const APPEAL = pattern('i')`${anyPhrase('appeals')}`
const AD_LABEL =
  /^[-– ]*(?:advertisement|anzeige|werbung|publicidad|publicidade|publicité|(?:story|article) continues (?:below|after)[\w ]{0,25}|(?:scroll to )?continue reading(?: below| the main story)?)[-–. ]*$/i
const BYLINE =
  /^(?:(?:written|posted|words) by|by|von|par|por) \p{Lu}|\b\d+[ -]min(?:ute)?s?\.? read\b|^(?:published|posted|(?:last )?updated)\b/iu
const MAX_LINE = 320
const MAX_HEADER_PASSAGES = 12
const MAX_BYLINE = 120
const STRUCTURE = Mark.pre | Mark.td | Mark.blockquote

/** Whether a line points to another story, as "Related: …" does. A manual's "See also" is part of the manual. */
function isPointer({ text, linkShare, index }: Passage, page: PageAnalysis): boolean {
  const label = POINTER.exec(text)?.[0]
  if (!label || !(page.traits.mayBeArticle || !AMBIGUOUS_POINTER.test(label))) return false
  return label.length === text.length ? (page.passages[index + 1]?.linkShare ?? 0) > 0.8 : linkShare > 0.4
}

/** An article may be about newsletters, so the line must also have a link, stand out, or end the text. */
function isAppeal({ text, linkShare, italicShare, boldShare, level }: Passage, isLast: boolean): boolean {
  return (
    (linkShare > 0 || (level === 0 && italicShare + boldShare > 0.8) || isLast) &&
    !/^["“„«]/.test(text) &&
    APPEAL.test(text)
  )
}

function isByline({ text, length, level, traits, box }: Passage, selection: Selection): boolean {
  if (length > MAX_BYLINE || level > 0 || (traits.endsSentence && length > 50)) return false
  if (selection.branchOf(box).cues & (Cue.byline | Cue.details) || BYLINE.test(text)) return true
  const [date] = findDates(text)
  return date !== undefined && date.end - date.start > length / 4
}

/** The title, the authors and the date are fields of the preview, so the content does not repeat them. */
function dropHeader(selection: Selection): void {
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
  for (const passage of chosen.slice(0, MAX_HEADER_PASSAGES)) {
    const isOpening = passage.index < (firstProse?.index ?? 0) && !traits.isList
    const isTitle =
      passage.length < MAX_LINE && titles.includes(comparisonKey(passage.text)) && (isOpening || passage === chosen[0])
    if (selection.branchOf(passage.box).marks & STRUCTURE && !isTitle) continue
    const isAboveTitle = startsAtTitle && passage.index < headline.index
    if (isTitle || (isOpening && (isAboveTitle || (!traits.isThread && isByline(passage, selection)))))
      kept[passage.index] = false
  }
  if (headline?.level === 1 && titles.includes(comparisonKey(headline.text))) kept[headline.index] = false
  // A page that has nothing but its title keeps it.
  if (!kept.includes(true)) for (const { index } of chosen) kept[index] = true
}

export function dropExtras(selection: Selection): void {
  const { page, kept } = selection
  const chosen = selection.keptPassages
  for (const [at, passage] of chosen.entries()) {
    const { index, length, text, box, block } = passage
    if (length > MAX_LINE || selection.branchOf(box).marks & STRUCTURE) continue
    const isItem = block.element.name === 'li'
    const isSmallPrint =
      passage.traits.isNotice && page.traits.mayBeArticle && (at < 2 || at >= chosen.length - 2) && chosen.length > 4
    if (
      isSmallPrint ||
      AD_LABEL.test(text) ||
      (!isItem && chosen.length > 2 && isAppeal(passage, at >= chosen.length - 2))
    )
      kept[index] = false
    else if (isPointer(passage, page)) {
      kept[index] = false
      for (let next = index + 1; passage.linkShare === 0 && (page.passages[next]?.linkShare ?? 0) > 0.8; next++)
        kept[next] = false
    }
  }
  dropHeader(selection)
  // A heading at the very end has lost its section.
  for (const { index, level } of selection.keptPassages.slice(1).slice(-2).reverse()) {
    const hasMedia = [...selection.keptMedia].some(({ from }) => from > index)
    if (level === 0 || hasMedia) break
    kept[index] = false
  }
}

// The scorer judges one passage at a time. These rules keep whole what a reader sees as one thing.
import { detectNotice } from '../../../text/notices.ts'
import type { PageAnalysis } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import { commonAncestor, type ElementBox, type Passage } from './passages.ts'

const WHOLES = new Set(['table', 'ul', 'ol', 'dl', 'blockquote'])
const NAMED_AS_OTHER =
  Cue.navigation | Cue.related | Cue.sharing | Cue.appeal | Cue.advert | Cue.overlay | Cue.footer | Cue.sidebar
const MARKED_AS_OTHER = Mark.nav | Mark.footer | Mark.aside | Mark.hidden
const NAMED_AS_TRIMMING =
  NAMED_AS_OTHER |
  Cue.comment |
  Cue.byline |
  Cue.details |
  Cue.tags |
  Cue.controls |
  Cue.contents |
  Cue.member |
  Cue.teaser |
  Cue.notice
/** What its markup says is no content has to score this much. */
const BEYOND_DOUBT = 0.8
/** A longer table or list may be the page's layout. */
const MAX_WHOLE = 400

export interface PassageSelection {
  page: PageAnalysis
  scores: Float32Array
  /** Seen from the content's core. */
  branches: SpineBranch[]
  kept: boolean[]
}

export const isBoilerplateBranch = ({ cues, marks }: SpineBranch): boolean =>
  ((cues & NAMED_AS_TRIMMING) | (marks & (MARKED_AS_OTHER | Mark.button | Mark.form | Mark.tucked))) !== 0

const branchOf = ({ branches }: PassageSelection, { box }: Passage): SpineBranch => branches[box.index] as SpineBranch

function dropStrays(choice: PassageSelection): void {
  const { page, scores, kept } = choice
  const { isThread, title } = page.traits
  for (const passage of page.passages) {
    const { index, text } = passage
    if (!kept[index]) continue
    const { cues, marks } = branchOf(choice, passage)
    const isOther = marks & (Mark.nav | Mark.footer) || cues & (Cue.sharing | Cue.related | Cue.overlay)
    const isComment = cues & Cue.comment && page.traits.isArticle && !isThread
    const isNotice = (marks & Mark.noscript || cues & Cue.overlay) && detectNotice(text, title)
    if (isNotice || ((isOther || isComment) && (scores[index] as number) < BEYOND_DOUBT)) kept[index] = false
  }
}

function fillWholes(choice: PassageSelection): void {
  const { page, kept } = choice
  for (const { element, from, to, length, count } of page.boxes) {
    if (!WHOLES.has(element.name) || count > MAX_WHOLE) continue
    const inside = page.passages.slice(from, to)
    const isFlat = inside.every((passage) => !isBoilerplateBranch(branchOf(choice, passage)))
    const keptLength = inside.reduce((sum, passage) => sum + (kept[passage.index] ? passage.length : 0), 0)
    if (isFlat && keptLength > length / 2) kept.fill(true, from, to)
  }
}

/** Whether it is written as an author writes: a heading, code, a plain table or list, a caption, a formula. */
function isAuthors(passage: Passage, choice: PassageSelection): boolean {
  const { marks } = branchOf(choice, passage)
  const isStructure = marks & (Mark.pre | Mark.td | Mark.li | Mark.blockquote) || passage.level > 0
  const isPlain =
    passage.linkShare < 0.5 &&
    !passage.traits.isInterfaceText &&
    !passage.traits.isRelatedHeading &&
    !passage.traits.isCommentsHeading
  return (
    !isBoilerplateBranch(branchOf(choice, passage)) &&
    (marks & Mark.pre ? true : isPlain && (Boolean(isStructure) || passage.block.element.name === 'p'))
  )
}

/** What stands between two kept passages, side by side with them, is kept if it looks like the author's. */
function fillGaps(choice: PassageSelection): void {
  const { page, kept } = choice
  let last: Passage | undefined
  for (const passage of page.passages) {
    if (!kept[passage.index]) continue
    const around = last && passage.index > last.index + 1 ? commonAncestor(last.block, passage.block) : undefined
    const isClose = (each: Passage): boolean => each.block.depth - (around as ElementBox).depth <= 2
    if (last && around && isClose(last) && isClose(passage)) {
      const gap = page.passages.slice(last.index + 1, passage.index)
      const others = gap.filter((each) => !isAuthors(each, choice) && !(branchOf(choice, each).marks & Mark.figure))
      if (others.length === 0) for (const each of gap) kept[each.index] = isAuthors(each, choice)
    }
    last = passage
  }
}

/** A heading goes with what it stands over. */
function matchHeadings(choice: PassageSelection): void {
  const { page, kept } = choice
  const start = Math.max(kept.indexOf(true), page.headline?.index ?? 0)
  for (const passage of page.passages.slice(start + 1).reverse()) {
    const next = page.passages[passage.index + 1]
    if (next && kept[next.index] && passage.level > 1 && isAuthors(passage, choice)) kept[passage.index] = true
  }
}

export function applyStructureRules(choice: PassageSelection): void {
  for (const rule of [dropStrays, fillWholes, fillGaps, matchHeadings]) rule(choice)
}

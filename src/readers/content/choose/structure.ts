// The scorer judges one passage at a time. These rules keep together what a reader sees as one unit.
import { detectNotice } from '../../../text/notices.ts'
import type { PageAnalysis } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import { commonAncestor, type ElementBox, type Passage } from './passages.ts'

const UNIT_TAGS = new Set(['table', 'ul', 'ol', 'dl', 'blockquote'])
const OUTSIDE_CUES =
  Cue.navigation | Cue.related | Cue.sharing | Cue.callToAction | Cue.advert | Cue.overlay | Cue.footer | Cue.sidebar
const OUTSIDE_MARKS = Mark.nav | Mark.footer | Mark.aside | Mark.hidden
const BOILERPLATE_CUES =
  OUTSIDE_CUES |
  Cue.comment |
  Cue.byline |
  Cue.details |
  Cue.tags |
  Cue.controls |
  Cue.contents |
  Cue.member |
  Cue.teaser |
  Cue.notice
/** A passage that is marked up as boilerplate is kept only with this score or more. */
const CERTAIN_SCORE = 0.8
/** A longer table or list may be the page's layout. */
const MAX_UNIT_PASSAGES = 400

export interface PassageSelection {
  page: PageAnalysis
  scores: Float32Array
  /** The branches relative to the content's core. */
  branches: SpineBranch[]
  kept: boolean[]
}

export const isBoilerplateBranch = ({ cues, marks }: SpineBranch): boolean =>
  ((cues & BOILERPLATE_CUES) | (marks & (OUTSIDE_MARKS | Mark.button | Mark.form | Mark.hiddenByClass))) !== 0

const branchOf = ({ branches }: PassageSelection, { box }: Passage): SpineBranch => branches[box.index] as SpineBranch

function dropBoilerplate(selection: PassageSelection): void {
  const { page, scores, kept } = selection
  const { isThread, title } = page.traits
  for (const passage of page.passages) {
    const { index, text } = passage
    if (!kept[index]) continue
    const { cues, marks } = branchOf(selection, passage)
    const isOther = marks & (Mark.nav | Mark.footer) || cues & (Cue.sharing | Cue.related | Cue.overlay)
    const isComment = cues & Cue.comment && page.traits.isArticle && !isThread
    const isNotice = (marks & Mark.noscript || cues & Cue.overlay) && detectNotice(text, title)
    if (isNotice || ((isOther || isComment) && (scores[index] as number) < CERTAIN_SCORE)) kept[index] = false
  }
}

function completeUnits(selection: PassageSelection): void {
  const { page, kept } = selection
  for (const { element, from, to, length, count } of page.boxes) {
    if (!UNIT_TAGS.has(element.name) || count > MAX_UNIT_PASSAGES) continue
    const inside = page.passages.slice(from, to)
    const isFlat = inside.every((passage) => !isBoilerplateBranch(branchOf(selection, passage)))
    const keptLength = inside.reduce((sum, passage) => sum + (kept[passage.index] ? passage.length : 0), 0)
    if (isFlat && keptLength > length / 2) kept.fill(true, from, to)
  }
}

/** Whether a passage looks like the author's: a paragraph, a heading, code, a quotation, or a plain table or list. */
function looksAuthored(passage: Passage, selection: PassageSelection): boolean {
  const { marks } = branchOf(selection, passage)
  const isStructure = marks & (Mark.pre | Mark.td | Mark.li | Mark.blockquote) || passage.level > 0
  const isPlain =
    passage.linkShare < 0.5 &&
    !passage.traits.isInterfaceText &&
    !passage.traits.isRelatedHeading &&
    !passage.traits.isCommentsHeading
  return (
    !isBoilerplateBranch(branchOf(selection, passage)) &&
    (marks & Mark.pre ? true : isPlain && (Boolean(isStructure) || passage.block.element.name === 'p'))
  )
}

/** Keeps the passages between two kept ones at a similar depth, if they all look like the author's. */
function fillGaps(selection: PassageSelection): void {
  const { page, kept } = selection
  let last: Passage | undefined
  for (const passage of page.passages) {
    if (!kept[passage.index]) continue
    const around = last && passage.index > last.index + 1 ? commonAncestor(last.block, passage.block) : undefined
    const isClose = (each: Passage): boolean => each.block.depth - (around as ElementBox).depth <= 2
    if (last && around && isClose(last) && isClose(passage)) {
      const gap = page.passages.slice(last.index + 1, passage.index)
      const others = gap.filter(
        (each) => !looksAuthored(each, selection) && !(branchOf(selection, each).marks & Mark.figure),
      )
      if (others.length === 0) for (const each of gap) kept[each.index] = looksAuthored(each, selection)
    }
    last = passage
  }
}

/** Keeps a heading if the passage after it is kept. */
function keepHeadings(selection: PassageSelection): void {
  const { page, kept } = selection
  const start = Math.max(kept.indexOf(true), page.headline?.index ?? 0)
  for (const passage of page.passages.slice(start + 1).reverse()) {
    const next = page.passages[passage.index + 1]
    if (next && kept[next.index] && passage.level > 1 && looksAuthored(passage, selection)) kept[passage.index] = true
  }
}

export function applyStructureRules(selection: PassageSelection): void {
  for (const rule of [dropBoilerplate, completeUnits, fillGaps, keepHeadings]) rule(selection)
}

import { share } from './analysis.ts'
import { Cue, Mark } from './cues.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { Region } from './region.ts'
import type { Selection } from './selection.ts'

export type UnitKind = 'heading' | 'paragraph' | 'list' | 'table' | 'code' | 'figure' | 'quotation'

/** A part of the content that is kept whole or dropped whole. A paragraph may be only a part of its box. */
export interface Unit {
  kind: UnitKind
  box: ElementBox
  from: number
  to: number
}

/** The names of things that stand in an article but are not part of it. */
const FOREIGN_CUES = [
  Cue.navigation,
  Cue.related,
  Cue.sharing,
  Cue.callToAction,
  Cue.advert,
  Cue.overlay,
  Cue.footer,
  Cue.sidebar,
  Cue.comment,
  Cue.byline | Cue.details | Cue.member,
  Cue.tags,
  Cue.controls,
  Cue.contents,
  Cue.teaser,
  Cue.review,
]
const LOW_SCORE = 0.1

/** A unit, with what the signs against it are read from. */
interface Subject extends Unit {
  selection: Selection
  region: Region
  passages: Passage[]
  /** The largest box around the unit in which the scorer chose nothing. */
  gap: ElementBox
  /** The cues and marks from the unit up to that box. */
  cues: number
  marks: number
}

const isText = ({ kind }: Subject): boolean => kind === 'paragraph' || kind === 'list' || kind === 'heading'
const shareOf = ({ passages }: Subject, of: (passage: Passage) => number | boolean | undefined): number =>
  share(
    passages.reduce((sum, passage) => sum + passage.length * Number(of(passage) ?? 0), 0),
    passages.reduce((sum, { length }) => sum + length, 0),
  )

/** Each sign gives its weight against a unit. None that rests on a name alone is enough to drop it. */
const SIGNS: Record<string, (subject: Subject) => number | boolean> = {
  names: ({ cues, kind }) =>
    Math.min(kind === 'code' || kind === 'figure' ? 1 : 2, FOREIGN_CUES.filter((cue) => cues & cue).length),
  landmark: ({ marks, kind }) =>
    marks & (Mark.nav | Mark.footer) && kind !== 'figure'
      ? 2
      : (marks & (Mark.aside | Mark.nav | Mark.ariaHidden)) !== 0 && kind !== 'code',
  form: (subject) =>
    isText(subject) && subject.gap.fields > 0 && !(subject.kind === 'list' && subject.box.fields > 0) && 2,
  contents: (subject) => subject.kind === 'list' && shareOf(subject, ({ jumpShare }) => jumpShare) > 0.6 && 2,
  links: (subject) => {
    const { gap, kind, selection } = subject
    if (kind === 'code' || kind === 'quotation' || gap.linkLength <= gap.length / 2) return 0
    return isText(subject) && gap.linkLength > gap.length * 0.8 && selection.page.traits.mayBeArticle ? 2 : 1
  },
  relatedHeading: (subject) =>
    subject.selection.page.contexts[subject.to - 1]?.isUnderRelatedHeading === true && subject.kind !== 'code',
  interface: (subject) =>
    isText(subject) &&
    shareOf(
      subject,
      ({ traits, length }) => (traits.isInterfaceText && length < 100) || traits.isNotice || traits.isCommentsHeading,
    ) > 0.5 &&
    2,
  repeat: (subject) =>
    isText(subject) &&
    shareOf(subject, ({ index }) => (subject.selection.page.contexts[index]?.seenBefore ?? 0) > 0) > 0.7,
  apart: (subject) => !subject.region.isInFlow(subject.box, subject),
  edge: (subject) => !subject.region.surrounds(subject),
  /** A low score may be due to a name, so it counts only for text that is not set like the article's own paragraphs. */
  score: (subject) => {
    const { kind, box, region, selection, passages } = subject
    const { isProduct, isList } = selection.page.traits
    const isPeer = kind === 'paragraph' && region.paths.has(box.path) && passages[0]?.traits.endsSentence
    if (!isText(subject) || (isPeer && !isProduct && !isList)) return 0
    const score = shareOf(subject, ({ index }) => selection.scores[index])
    const isFragment = kind === 'paragraph' && box.element.name !== 'p' && !passages[0]?.traits.endsSentence
    return (score < LOW_SCORE ? 1 + Number(isProduct || isList) : 0) + Number(isFragment)
  },
}

/** Whether there is enough evidence that a unit inside the region is not content. */
export function isBoilerplate(unit: Unit, selection: Selection, region: Region): boolean {
  let gap = unit.box
  let { cues, marks } = gap
  while (gap.parent && selection.keptIn(gap.parent) === 0) {
    gap = gap.parent
    cues |= gap.cues
    marks |= gap.marks
  }
  const passages = selection.page.passages.slice(unit.from, unit.to)
  const { kind, box, from, to } = unit
  const subject = { kind, box, from, to, selection, region, passages, gap, cues, marks }
  let weight = 0
  for (const sign of Object.values(SIGNS)) {
    weight += Number(sign(subject))
    if (weight >= 2) return true
  }
  return false
}

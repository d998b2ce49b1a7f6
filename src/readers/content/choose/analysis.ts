import { comparisonKey } from '../../../text/clean.ts'
import { findBranches, type SpineBranch } from './branches.ts'
import { findComments } from './comments.ts'
import { Cue, Mark } from './cues.ts'
import type { PageTraits } from './page-traits.ts'
import type { ElementBox, Passage, PassageLayout } from './passages.ts'

/** A passage's position in the structure of its page. */
export class PassageContext {
  /** `group`, `section` and `region` are successive ancestors, each with more text than the one before. */
  readonly group: ElementBox
  readonly section: ElementBox
  readonly region: ElementBox
  /** The totals of all passages with the same path from the root. */
  readonly peers: Peers
  /** `copies` counts this text on the whole page, and `seenBefore` counts it before this passage. */
  readonly copies: { count: number }
  readonly seenBefore: number
  /** The amount of prose before this passage. */
  proseBefore = 0
  heading: Passage | undefined = undefined
  isUnderRelatedHeading = false
  isAfterComments = false

  constructor(group: ElementBox, page: PageAnalysis, peers: Peers, copies: { count: number }) {
    this.group = group
    this.section = page.groupOf(group)
    this.region = page.groupOf(this.section)
    this.peers = peers
    this.copies = copies
    this.seenBefore = copies.count++
  }
}

export interface Peers {
  count: number
  length: number
  linkLength: number
  prose: number
}

const BOILERPLATE_MARKS = Mark.nav | Mark.footer | Mark.aside | Mark.hidden
const BOILERPLATE_CUES = Cue.comment | Cue.footer | Cue.overlay | Cue.related | Cue.navigation

const MENU_CUES =
  Cue.navigation | Cue.footer | Cue.sharing | Cue.header | Cue.sidebar | Cue.related | Cue.overlay | Cue.tags
/** On a page with less prose, such as a manual's index, lists of links may be the content. */
const MIN_PROSE_BESIDE_MENUS = 2000

export const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0)

function headlineOf({ passages }: PassageLayout, { headline }: PageTraits): Passage | undefined {
  if (!headline) return passages.find(({ level }) => level === 1)
  const key = comparisonKey(headline)
  const same = passages.filter(
    ({ text }) => Math.abs(text.length - headline.length) < 12 && comparisonKey(text) === key,
  )
  return same.length > 0 ? bestOf(same) : passages.find(({ level }) => level === 1)
}

const bestOf = (same: Passage[]): Passage | undefined =>
  same.find(({ level }) => level === 1) ?? same.find(({ level }) => level > 0) ?? same.at(-1)

/** A page's passages, with everything that is known about them before scoring. */
export class PageAnalysis {
  readonly traits: PageTraits
  readonly boxes: ElementBox[]
  readonly passages: Passage[]
  readonly root: ElementBox
  readonly headline: Passage | undefined
  readonly branches: SpineBranch[]
  /** The sections of comments under an article. They are not scored, and do not count in their ancestors' totals. */
  readonly comments: ElementBox[]
  /** For each box, these hold the cues and marks of the box and all its ancestors. */
  readonly inheritedCues: number[] = []
  readonly inheritedMarks: number[] = []
  /** For each box, whether it or a close ancestor is one of several siblings of the same shape. */
  readonly isInRow: boolean[] = []
  /** The box with the most prose in its children and, at half weight, its grandchildren. */
  readonly densest: ElementBox
  readonly contexts: PassageContext[] = []
  /** The shares of the page's prose that are in `<main>`, in `<article>` and under a prose class name. */
  readonly declared = { main: 0, article: 0, prose: 0 }
  readonly titleWords: Set<number>
  readonly #isComment: Uint8Array
  readonly #groups: ElementBox[] = []

  constructor(layout: PassageLayout, traits: PageTraits) {
    this.traits = traits
    this.boxes = layout.boxes
    this.passages = layout.passages
    this.root = layout.boxes[0] as ElementBox
    this.headline = headlineOf(layout, traits)
    this.titleWords = new Set(hashLongWords(`${traits.title} ${traits.description}`))
    this.comments = traits.isThread ? [] : findComments(layout, this.headline)
    this.#isComment = new Uint8Array(this.passages.length)
    for (const section of this.comments) {
      this.#isComment.fill(1, section.from, section.to)
      for (let around = section.parent; around; around = around.parent) {
        around.length -= section.length
        around.linkLength -= section.linkLength
        around.prose -= section.prose
      }
    }
    this.#inherit()
    this.branches = findBranches(this.headline?.block.parent ?? this.root, this.boxes)
    this.densest = this.#findDensest()
    this.#buildContexts()
  }

  /**
   * Whether a passage is in a `<nav>`, a `<footer>`, a menu or the comments. Half of all passages are, and hardly any of
   * them are content, so they are not scored.
   */
  isUnscored({ box, index, linkShare }: Passage): boolean {
    const { cues, marks } = this.branches[box.index] as SpineBranch
    if (this.#isComment[index] === 1 || marks & (Mark.nav | Mark.footer)) return true
    return (
      linkShare > 0.9 &&
      ((cues & MENU_CUES) | (marks & (Mark.header | Mark.aside | Mark.hidden))) !== 0 &&
      this.root.prose > MIN_PROSE_BESIDE_MENUS
    )
  }

  /** Returns the nearest ancestor that has more text than this box. */
  groupOf(box: ElementBox): ElementBox {
    return this.#groups[box.index] as ElementBox
  }

  #inherit(): void {
    const rowOf = (box: ElementBox): number => ((box.parent?.index ?? 0) * 8191 + box.shape) % 0x3fffffff
    const rows = new Map<number, number>()
    for (const box of this.boxes) if (box.count > 1) rows.set(rowOf(box), (rows.get(rowOf(box)) ?? 0) + 1)
    for (const box of this.boxes) {
      const { parent = box } = box
      this.inheritedCues.push(box.cues | (this.inheritedCues[parent.index] ?? 0))
      this.inheritedMarks.push(box.marks | (this.inheritedMarks[parent.index] ?? 0))
      this.#groups.push(parent.count > box.count ? parent : (this.#groups[parent.index] ?? box))
      const isOneOfRow = box.count > 1 && (rows.get(rowOf(box)) ?? 0) > 2
      this.isInRow.push(isOneOfRow || (parent.count < 20 && this.isInRow[parent.index] === true))
    }
  }

  #findDensest(): ElementBox {
    const scores = new Float32Array(this.boxes.length)
    let best = this.root
    const credit = (box: ElementBox, prose: number): void => {
      ;(scores[box.index] as number) += prose
      if ((scores[box.index] as number) > (scores[best.index] as number)) best = box
    }
    for (const { box, block, prose, index } of this.passages) {
      if (this.#isComment[index]) continue
      const { cues, marks } = this.branches[box.index] as SpineBranch
      const group = block.count > 1 ? block : this.groupOf(block)
      const weight = marks & BOILERPLATE_MARKS || cues & BOILERPLATE_CUES ? 0.1 : 1
      credit(group, prose * weight)
      credit(this.groupOf(group), prose * weight * 0.5)
    }
    return best
  }

  #buildContexts(): void {
    const peersByPath = new Map<number, Peers>()
    const copiesByText = new Map<string, { count: number }>()
    let [proseBefore, relatedUntil, isAfterComments] = [0, 0, false]
    let heading: Passage | undefined
    for (const passage of this.passages) {
      const { box, block, text, length, index } = passage
      const prose = this.#isComment[index] ? 0 : passage.prose
      let peers = peersByPath.get(block.path)
      if (!peers) {
        peers = { count: 0, length: 0, linkLength: 0, prose: 0 }
        peersByPath.set(block.path, peers)
      }
      peers.count++
      peers.length += length
      peers.linkLength += length * passage.linkShare
      peers.prose += prose
      const isScored = !this.isUnscored(passage)
      let copies = copiesByText.get(text)
      if (!copies) {
        copies = { count: 0 }
        copiesByText.set(text, copies)
      }

      const near = block.count > 1 ? block : this.groupOf(block)
      const traits = passage.level > 0 || isScored ? passage.traits : undefined
      const isLabel = passage.level > 0 || length < 40
      if (passage.level > 0 && passage.level <= (heading?.level ?? 0)) relatedUntil = 0
      if (passage.level > 0 && (index >= relatedUntil || traits?.isRelatedHeading)) heading = passage
      if (isLabel && traits?.isRelatedHeading) relatedUntil = passage.level > 0 || near.from === index ? near.to : 0
      const isPastHeadline = proseBefore - (this.contexts[this.headline?.index ?? 0]?.proseBefore ?? proseBefore) > 200
      isAfterComments ||= traits?.isCommentsHeading === true && passage.linkShare < 0.5 && isPastHeadline
      const context = new PassageContext(near, this, peers, copies)
      context.proseBefore = proseBefore
      context.heading = heading
      context.isUnderRelatedHeading = index < relatedUntil
      context.isAfterComments = isAfterComments
      this.contexts.push(context)
      proseBefore += prose
      const part = share(prose, this.root.prose)
      if ((this.inheritedMarks[box.index] as number) & Mark.main) this.declared.main += part
      if ((this.inheritedMarks[box.index] as number) & Mark.article) this.declared.article += part
      if ((this.inheritedCues[box.index] as number) & Cue.prose) this.declared.prose += part
    }
  }
}

const MIN_WORD_LENGTH = 5
const ENDS_WORD = new Uint8Array(0x80)
for (const sign of ' ,.:;!?"()') ENDS_WORD[sign.charCodeAt(0)] = 1

/** Returns a hash of each long word. Every passage is compared with the title, and making strings for that is slow. */
export function hashLongWords(text: string): number[] {
  const lower = text.toLowerCase()
  const hashes: number[] = []
  for (let at = 0, start = 0, hash = 0; at <= lower.length; at++) {
    const code = at < lower.length ? lower.charCodeAt(at) : 0x20
    if (code < 0x80 ? ENDS_WORD[code] === 0 : code !== 0x201c && code !== 0x201d) {
      hash = (Math.imul(hash, 31) + code) & 0x3fffffff
      continue
    }
    if (at - start >= MIN_WORD_LENGTH) hashes.push(hash)
    start = at + 1
    hash = 0
  }
  return hashes
}

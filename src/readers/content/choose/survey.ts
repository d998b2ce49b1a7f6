import { comparable } from '../../../text/clean.ts'
import type { About } from './about.ts'
import { type Branch, branchesFrom } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import type { Box, Layout, Passage } from './passages.ts'

/** Where a passage stands in its page. */
export class Place {
  /** Ever larger boxes around it, each with more text than the one before. */
  readonly group: Box
  readonly section: Box
  readonly region: Box
  /** The sums of the passages that are reached by the same path. */
  readonly peers: Peers
  /** How often its words stand on the page in all, and before it. */
  readonly copies: { count: number }
  readonly seenBefore: number
  /** The page's prose before it. */
  proseBefore = 0
  heading: Passage | undefined = undefined
  isUnderOthers = false
  isAfterComments = false

  constructor(group: Box, page: Survey, peers: Peers, copies: { count: number }) {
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

const AROUND = Mark.nav | Mark.footer | Mark.aside | Mark.hidden
const NAMED_AROUND = Cue.comment | Cue.footer | Cue.overlay | Cue.related | Cue.navigation

export const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0)

function headlineOf({ passages }: Layout, { headline }: About): Passage | undefined {
  if (!headline) return passages.find(({ level }) => level === 1)
  const key = comparable(headline)
  const same = passages.filter(({ text }) => Math.abs(text.length - headline.length) < 12 && comparable(text) === key)
  return same.length > 0 ? bestOf(same) : passages.find(({ level }) => level === 1)
}

const bestOf = (same: Passage[]): Passage | undefined =>
  same.find(({ level }) => level === 1) ?? same.find(({ level }) => level > 0) ?? same.at(-1)

/** A page's passages, with all that is known of them before any is judged. */
export class Survey {
  readonly about: About
  readonly boxes: Box[]
  readonly passages: Passage[]
  readonly whole: Box
  readonly headline: Passage | undefined
  readonly branches: Branch[]
  /** For each box: its own cues and marks, and those of every box around it. */
  readonly cuesAround: number[] = []
  readonly marksAround: number[] = []
  /** For each box: whether it, or one close around it, is one of a row of boxes of the same shape. */
  readonly isInRow: boolean[] = []
  /** The box with the most prose in or right under it. */
  readonly densest: Box
  readonly places: Place[] = []
  /** The share of the page's prose that is marked as main, as an article, and named as prose. */
  readonly declared = { main: 0, article: 0, prose: 0 }
  readonly titleWords: Set<string>
  readonly #groups: Box[] = []

  constructor(layout: Layout, about: About) {
    this.about = about
    this.boxes = layout.boxes
    this.passages = layout.passages
    this.whole = layout.boxes[0] as Box
    this.headline = headlineOf(layout, about)
    this.titleWords = new Set(longWords(`${about.title} ${about.description}`))
    this.#inherit()
    this.branches = branchesFrom(this.headline?.block.parent ?? this.whole, this.boxes)
    this.densest = this.#findDensest()
    this.#place()
  }

  /** In a `<nav>` or a `<footer>`, as a third of all passages are, and hardly any content. These are not judged. */
  isFurnishing({ box }: Passage): boolean {
    return ((this.branches[box.index] as Branch).marks & (Mark.nav | Mark.footer)) !== 0
  }

  /** The smallest box around this one that has more text. */
  groupOf(box: Box): Box {
    return this.#groups[box.index] as Box
  }

  #inherit(): void {
    const rowOf = (box: Box): number => ((box.parent?.index ?? 0) * 8191 + box.shape) % 0x3fffffff
    const rows = new Map<number, number>()
    for (const box of this.boxes) if (box.count > 1) rows.set(rowOf(box), (rows.get(rowOf(box)) ?? 0) + 1)
    for (const box of this.boxes) {
      const { parent = box } = box
      this.cuesAround.push(box.cues | (this.cuesAround[parent.index] ?? 0))
      this.marksAround.push(box.marks | (this.marksAround[parent.index] ?? 0))
      this.#groups.push(parent.count > box.count ? parent : (this.#groups[parent.index] ?? box))
      const isOneOfRow = box.count > 1 && (rows.get(rowOf(box)) ?? 0) > 2
      this.isInRow.push(isOneOfRow || (parent.count < 20 && this.isInRow[parent.index] === true))
    }
  }

  #findDensest(): Box {
    const scores = new Float32Array(this.boxes.length)
    let best = this.whole
    const credit = (box: Box, prose: number): void => {
      ;(scores[box.index] as number) += prose
      if ((scores[box.index] as number) > (scores[best.index] as number)) best = box
    }
    for (const { box, block, prose } of this.passages) {
      const { cues, marks } = this.branches[box.index] as Branch
      const group = block.count > 1 ? block : this.groupOf(block)
      const weight = marks & AROUND || cues & NAMED_AROUND ? 0.1 : 1
      credit(group, prose * weight)
      credit(this.groupOf(group), prose * weight * 0.5)
    }
    return best
  }

  #place(): void {
    const peersByPath = new Map<number, Peers>()
    const copiesByText = new Map<string, { count: number }>()
    let [proseBefore, othersUntil, isAfterComments] = [0, 0, false]
    let heading: Passage | undefined
    for (const passage of this.passages) {
      const { box, block, text, length, prose, index } = passage
      const peers = peersByPath.get(block.path) ?? { count: 0, length: 0, linkLength: 0, prose: 0 }
      peersByPath.set(block.path, peers)
      peers.count++
      peers.length += length
      peers.linkLength += length * passage.linkShare
      peers.prose += prose
      const copies = copiesByText.get(text) ?? { count: 0 }
      copiesByText.set(text, copies)

      const near = block.count > 1 ? block : this.groupOf(block)
      const wording = passage.level > 0 || !this.isFurnishing(passage) ? passage.wording : undefined
      const isLabel = passage.level > 0 || length < 40
      if (passage.level > 0 && passage.level <= (heading?.level ?? 0)) othersUntil = 0
      if (passage.level > 0 && (index >= othersUntil || wording?.headsOthers)) heading = passage
      if (isLabel && wording?.headsOthers) othersUntil = passage.level > 0 || near.from === index ? near.to : 0
      const isPastHeadline = proseBefore - (this.places[this.headline?.index ?? 0]?.proseBefore ?? proseBefore) > 200
      isAfterComments ||= wording?.headsComments === true && passage.linkShare < 0.5 && isPastHeadline
      const place = new Place(near, this, peers, copies)
      place.proseBefore = proseBefore
      place.heading = heading
      place.isUnderOthers = index < othersUntil
      place.isAfterComments = isAfterComments
      this.places.push(place)
      proseBefore += prose
      const part = share(prose, this.whole.prose)
      if ((this.marksAround[box.index] as number) & Mark.main) this.declared.main += part
      if ((this.marksAround[box.index] as number) & Mark.article) this.declared.article += part
      if ((this.cuesAround[box.index] as number) & Cue.prose) this.declared.prose += part
    }
  }
}

export const longWords = (text: string): string[] => text.toLowerCase().match(/[^ ,.:;!?"“”()]{5,}/g) ?? []

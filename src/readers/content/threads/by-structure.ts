import { Attribute } from '../../html/scan/names.ts'
import type { PageAnalysis } from '../choose/analysis.ts'
import { Cue, Mark } from '../choose/cues.ts'
import type { ElementBox } from '../choose/passages.ts'
import type { Selection } from '../choose/selection.ts'
import { isNamed, type TreeElement } from '../tree/nodes.ts'
import { findBodies, type PostBoxes } from './bodies.ts'
import { dateIn, nameIn, readDetails } from './details.ts'
import type { Post } from './post.ts'

export interface FoundPost extends Omit<Post, 'body'> {
  box: ElementBox
  bodies: ElementBox[]
}

const POST_TYPE = /\/(?:Question|Answer|Comment|DiscussionForumPosting)$/
/** How far above its author's name a post's element may be. */
const MAX_HEIGHT = 12
const MIN_OPENING_LENGTH = 40
/** A post has about this much text besides its own: its author's details, its buttons and a signature. */
const MAX_DETAILS_LENGTH = 1000

/** Elements without a class have the same shape all over a page, so they are told apart by their path. */
const kindOf = (box: ElementBox): number =>
  box.element.name === 'li' || box.element.name === 'article' || box.element.classes ? box.shape : box.path

/** The columns of a post have one shape, and each may have a name in it, but only their row is the post. */
const isColumn = (element: TreeElement): boolean =>
  (element.name === 'td' || element.classContains('cell')) && (element.sibling(-1) ?? element.sibling(1)) !== undefined

function findAuthors(boxes: readonly ElementBox[]): ElementBox[] {
  const mayNameAuthor = ({ cues, element, count }: ElementBox): boolean =>
    count < 3 &&
    (element.name === 'a' ||
      (cues & (Cue.byline | Cue.member)) !== 0 ||
      element.classContains('name') ||
      element.classContains('fn') ||
      element.classContains('poster') ||
      element.classContains('creator'))
  return boxes.filter(
    (box) => mayNameAuthor(box) && !box.element.closest(({ name }) => name === 'blockquote', 4) && nameIn(box.element),
  )
}

/** Finds the kind of element that is repeated with an author's name and some text in each. */
function findRepeated(authors: readonly ElementBox[], from: number): ElementBox[] {
  const kinds = new Map<number, Set<ElementBox>>()
  for (const author of authors) {
    const seen = new Set<number>()
    for (let box = author.parent; box && box.from >= from && author.depth - box.depth <= MAX_HEIGHT; box = box.parent) {
      const kind = box.count > 1 && !isColumn(box.element) ? kindOf(box) : undefined
      if (kind === undefined || seen.has(kind)) continue
      seen.add(kind)
      kinds.set(kind, (kinds.get(kind) ?? new Set()).add(box))
    }
  }
  let [best, bestValue]: [ElementBox[], number] = [[], 0]
  for (const set of kinds.values()) {
    const boxes = [...set].sort((a, b) => a.index - b.index)
    const own = new Map(boxes.map((box) => [box, box.length - box.linkLength]))
    for (const [box, parent] of parentsOf(boxes))
      if (parent) own.set(parent, (own.get(parent) as number) - box.length + box.linkLength)
    // The root makes many posts count for more than a few wrappers around them.
    const total = [...own.values()].reduce((sum, length) => sum + Math.cbrt(Math.max(0, length - 20)), 0)
    const value = boxes.length > 1 ? total : total / 2
    const isOuter = (boxes[0] as ElementBox).depth < (best[0]?.depth ?? 0)
    if (value > bestValue + 0.01 || (value > bestValue - 0.01 && isOuter)) [best, bestValue] = [boxes, value]
  }
  return best
}

/** Maps each box to the nearest of the others that holds it. They must be in document order. */
function parentsOf(boxes: readonly ElementBox[]): Map<ElementBox, ElementBox | undefined> {
  const open: ElementBox[] = []
  return new Map(
    boxes.map((box) => {
      while (open.length > 0 && !open.at(-1)?.holds(box)) open.pop()
      open.push(box)
      return [box, open.at(-2)]
    }),
  )
}

/** Reads an opening post that is marked up differently from its replies, from the text that the scorer chose above them. */
function readOpening(first: ElementBox, authors: readonly ElementBox[], selection: Selection): FoundPost[] {
  const { page } = selection
  const { headline } = page
  const [longest] = selection.keptPassages
    .filter(({ index, prose }) => index < first.from && index > (headline?.index ?? -1) && prose > MIN_OPENING_LENGTH)
    .sort((a, b) => b.prose - a.prose)
  let box = longest?.block
  while (box?.parent && !box.parent.holds(first)) box = box.parent
  if (!longest || !box || box.holds(first)) return []
  const [post = { box, bodies: [longest.block], author: undefined, date: undefined, depth: 0 }] = readPosts(
    [box],
    authors,
    page,
  )
  if (post.author) return [post]
  // Without a title above it or a name in it, the text is the forum's welcome. A title may have the name under it.
  if (!headline) return []
  const header = page.boxes.slice(headline.block.end, box.index).map(({ element }) => element)
  const { author, date } = readDetails(box.element, header)
  return [{ ...post, author, date: post.date ?? date }]
}

function readPosts(boxes: readonly ElementBox[], authors: readonly ElementBox[], page: PageAnalysis): FoundPost[] {
  const [isPost, isAuthor, parents] = [new Set(boxes), new Set(authors), parentsOf(boxes)]
  const parts = boxes.map((box): PostBoxes => {
    const own = [box]
    for (let at = box.index + 1; at < box.end; at++) {
      const inner = page.boxes[at] as ElementBox
      if (isPost.has(inner)) at = inner.end - 1
      else own.push(inner)
    }
    const start = page.passages.slice(box.from, box.to).find(({ prose }) => prose > MIN_OPENING_LENGTH)?.index ?? 0
    const isDate = ({ from, count, cues, element }: ElementBox): boolean =>
      from < start &&
      count < 2 &&
      (cues & Cue.details) !== 0 &&
      !element.closest(isNamed('blockquote'), 4) &&
      dateIn(element) !== undefined
    return { box, own, author: own.find((inner) => isAuthor.has(inner)), date: own.find(isDate) }
  })
  const depths = new Map<ElementBox | undefined, number>()
  return findBodies(parts, page).flatMap((bodies, at) => {
    const { box, own } = parts[at] as PostBoxes
    const parent = parents.get(box)
    // An answer is inside its question in schema.org's markup, and a forum's posts are inside its topic.
    const isReply =
      parent &&
      !/\/Answer$/.test(box.element.attribute(Attribute.itemtype) ?? '') &&
      !/Posting$/.test(parent.element.attribute(Attribute.itemtype) ?? '')
    const depth = isReply ? (depths.get(parent) ?? -1) + 1 : 0
    const { author, date } = readDetails(
      box.element,
      own.filter((inner) => !bodies.some((body) => body.holds(inner))).map(({ element }) => element),
    )
    const isWrapper = !author && own.length < box.end - box.index && !bodies[0]?.element.attribute(Attribute.itemprop)
    if (bodies.length === 0 || isWrapper) return []
    depths.set(box, depth)
    return { box, bodies, author, date, depth }
  })
}

/**
 * Finds the posts from the passage `from` on, by schema.org or else by their repeated structure. One post is enough only
 * if posts are expected. With a selection, an opening post with markup of its own is found too.
 */
export function findPosts(page: PageAnalysis, from: number, isExpected: boolean, selection?: Selection): FoundPost[] {
  const inRange = page.boxes.filter((box) => box.from >= from && !((page.branches[box.index]?.marks ?? 0) & Mark.nav))
  const authors = findAuthors(inRange)
  const typed = inRange.filter(
    ({ element, count }) => count > 0 && POST_TYPE.test(element.attribute(Attribute.itemtype) ?? ''),
  )
  const repeated = findRepeated(authors, from)
  const boxes =
    typed.length > 1 &&
    // A forum may give a type to the replies and none to the post that they answer.
    !(repeated.length > typed.length && typed.every((box) => repeated.includes(box))) &&
    (typed.length >= repeated.length - 1 ||
      typed.some(({ element }) => /Question$/.test(element.attribute(Attribute.itemtype) ?? '')))
      ? typed
      : repeated
  if (boxes.length < (isExpected ? 1 : 2)) return []
  const posts = readPosts(boxes, authors, page)
  return selection && posts[0] ? [...readOpening(posts[0].box, authors, selection), ...posts] : posts
}

/** Finds the post of a thread that has no replies: the smallest element with a name, a date and the whole text. */
export function findOnlyPost(selection: Selection, isWhole: (posts: FoundPost[]) => boolean): FoundPost[] {
  const { page } = selection
  const authors = findAuthors(page.boxes)
  const [longest] = selection.keptPassages.toSorted((a, b) => b.prose - a.prose)
  const total = selection.keptIn(page.root)
  for (let box = longest?.block.parent; box?.parent && box.length < total * 2 + MAX_DETAILS_LENGTH; box = box.parent) {
    const around = box
    const isWrapped = box.parent.count === box.count
    if (isWrapped || selection.keptIn(box) < total / 2 || !authors.some((author) => around.holds(author))) continue
    const posts = readPosts([box], authors, page)
    if (posts[0]?.date && isWhole(posts)) return posts
  }
  return []
}

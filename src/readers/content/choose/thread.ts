import { Attribute } from '../../html/scan/names.ts'
import { type FoundPost, findOnlyPost, findPosts } from '../threads/by-structure.ts'
import type { Post } from '../threads/post.ts'
import type { TreeElement } from '../tree/nodes.ts'
import { Cue } from './cues.ts'
import { isControl } from './exclusions.ts'
import { isContentMedia } from './figures.ts'
import { isHiddenBlock } from './hidden.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

/** The share of the chosen prose that must be in the posts' text. With less, writing only the posts would lose content. */
const MIN_SHARE = 0.65
const MIN_SHARE_OF_ONE = 0.9
const MIN_UNDECLARED_POSTS = 3
const MAX_LABEL_LENGTH = 25

const isSignature = (element: TreeElement): boolean => element.classContains('signature')

/** Whether these posts have most of what the scorer chose. Signatures are chosen too, but are no loss. */
function coverContent(posts: readonly FoundPost[], selection: Selection, share = MIN_SHARE): boolean {
  const { page } = selection
  const isInPost = new Uint8Array(page.passages.length + 1)
  for (const { from, to, element } of posts.flatMap(({ bodies }) => bodies))
    isInPost.fill(1, from, element.isBlock ? to : to + 1)
  const proseIn = (passages: Passage[]): number => passages.reduce((sum, { prose }) => sum + prose, 0)
  const chosen = selection.keptPassages.filter(
    ({ index, box }) =>
      page.contexts[index]?.copies.count === 1 &&
      index !== page.headline?.index &&
      !box.element.closest(isSignature, 3),
  )
  return posts.length > 0 && proseIn(chosen.filter(({ index }) => isInPost[index])) >= proseIn(chosen) * share
}

/** Returns the posts of a page that is a thread, and empties the selection for them. */
export function findThread(selection: Selection): FoundPost[] | undefined {
  const { page, kept } = selection
  const { isThread, mayBeThread, isArticle, isProduct, isList } = page.traits
  const total = selection.keptIn(page.root)
  const isPostLike = (): boolean =>
    page.boxes.filter(
      (box) =>
        box.cues & (Cue.thread | Cue.comment) && box.count > 1 && (selection.keptIn(box) > 0 || box.cues & Cue.comment),
    ).length >= MIN_UNDECLARED_POSTS
  if (!isThread && !mayBeThread && (isArticle || isProduct || isList || !isPostLike())) return undefined
  let posts = findPosts(page, 0, isThread, selection)
  // Where there is only one post, what seems to repeat is the page's own layout.
  if (isThread && posts.length <= MIN_UNDECLARED_POSTS && (posts.length < 2 || !coverContent(posts, selection)))
    posts = findOnlyPost(selection, (only) => coverContent(only, selection, MIN_SHARE_OF_ONE))
  if (!coverContent(posts, selection)) return undefined
  // An article also has an author and a date, and so have the comments or the teasers after it.
  const isOneText =
    (isArticle || !mayBeThread) &&
    posts.some(({ bodies }) => bodies.some((body) => selection.keptIn(body) > total * 0.7))
  if (!isThread && (isOneText || posts.filter(({ date }) => date).length < MIN_UNDECLARED_POSTS)) return undefined
  if (posts.length === 1 && !posts[0]?.date) return undefined
  kept.fill(false)
  return posts
}

/** Whether a line is only a link that runs a script, such as "Click to expand…" or "Code: Select all". */
const isScriptLabel = ({ length, block }: Passage): boolean =>
  length < MAX_LABEL_LENGTH &&
  block.count === 1 &&
  (block.element.classContains('expand') ||
    block.element.children.some(
      (link) =>
        link.name === 'a' && link.text.trim() && /^(?:#?$|javascript:)/.test(link.attribute(Attribute.href) ?? ''),
    ))

/** Keeps everything that can be seen in the text of each post. */
export function keepPosts(posts: readonly FoundPost[], selection: Selection): Post[] {
  const { page, kept, keptMedia } = selection
  for (const body of posts.flatMap((post) => post.bodies)) {
    selection.include(body)
    const inner = page.boxes.slice(body.index, body.end)
    for (const box of inner.slice(1))
      if (isHiddenBlock(box) || (isControl(box) && box.images === 0) || isSignature(box.element)) selection.exclude(box)
    for (const box of inner) if (isContentMedia(box, selection)) keptMedia.add(box)
    for (const passage of page.passages.slice(body.from, body.to))
      if (isScriptLabel(passage)) kept[passage.index] = false
    // A passage ends only with its block, so the last one of an inline element is not yet counted in its range.
    if (!body.element.isBlock && page.passages[body.to]?.block.holds(body)) kept[body.to] = true
  }
  return posts.map(({ author, date, depth, bodies }) => ({
    author,
    date,
    depth,
    body: bodies.map(({ element }) => element),
  }))
}

import type { Writer } from '../markdown/writer.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'

/** A post of a thread, or a comment. */
export interface Post {
  author: string | undefined
  date: string | undefined
  /** How many posts it is a reply to, directly or not. */
  depth: number
  /** The elements that hold its text. */
  body: TreeElement[]
}

const MAX_DEPTH = 12

/** Returns the `<blockquote>` that holds all of a post's text, if there is one. */
function wrappingQuotation(element: TreeElement): TreeElement | undefined {
  if (element.name === 'blockquote') return element
  const [only, another] = element.nodes.filter((node) => node.text.trim())
  return only && !another && isElement(only) ? wrappingQuotation(only) : undefined
}

function writePost({ author, date, body }: Post, isWrapped: boolean, writer: Writer): void {
  if (author) writer.paragraph.addText(author, { isBold: true })
  if (date) writer.paragraph.addText(author ? ` · ${date}` : date, {})
  for (const element of body) {
    element.isDropped = false
    const wrapper = isWrapped || element.name === 'blockquote' ? wrappingQuotation(element) : undefined
    writer.block(wrapper ?? { nodes: [element] }, {})
  }
  writer.endParagraph()
}

/** Writes each post under its author and date. A rule separates the posts, and a reply is a quotation in its parent. */
export function writePosts(posts: readonly Post[], writer: Writer): void {
  // Some forums hold every post's text in a <blockquote>, which quotes nothing.
  const isWrapped = posts.filter(({ body }) => body.some(wrappingQuotation)).length > Math.max(1, posts.length / 2)
  let at = 0
  const writeLevel = (depth: number): void => {
    for (let post = posts[at]; post && Math.min(post.depth, MAX_DEPTH) >= depth; post = posts[at]) {
      const write = (): void => {
        at++
        writePost(post, isWrapped, writer)
        writeLevel(depth + 1)
      }
      if (depth > 0) writer.output.inQuotation(write)
      else {
        if (!writer.output.isEmpty) writer.add({ markdown: '---', text: '' })
        write()
      }
    }
  }
  writeLevel(0)
}

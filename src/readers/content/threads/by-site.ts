import type { ThreadMarkup } from '../../../model/claim.ts'
import { hashOf } from '../../html/scan/names.ts'
import { compileSelector } from '../selectors.ts'
import type { TreeElement } from '../tree/nodes.ts'
import { dateIn, readDetails } from './details.ts'
import type { Post } from './post.ts'

const INDENT = hashOf('indent')

/** Finds the posts of a thread with the selectors in its site's file. */
export function findPostsBySite(root: TreeElement, markup: ThreadMarkup): Post[] {
  const [isPost, isBody] = [compileSelector(markup.post), compileSelector(markup.body)]
  const [isAuthor, isDate, isIndent] = [markup.author, markup.date, markup.indent].map((selector) =>
    selector ? compileSelector(selector) : () => false,
  )
  const posts: Post[] = []
  const read = (post: TreeElement, depth: number): void => {
    const [own, body, replies]: [TreeElement[], TreeElement[], TreeElement[]] = [[], [], []]
    post.findOutermost((element) => {
      const list = isPost(element) ? replies : isBody(element) ? body : own
      list.push(element)
      return list !== own
    })
    const details = readDetails(post, own)
    const dated = own.find((element) => isDate?.(element))
    const indent = Number(own.find((element) => isIndent?.(element))?.attribute(INDENT)) || 0
    if (body.length > 0 || replies.length > 0)
      posts.push({
        author: own.find((element) => isAuthor?.(element) && element.text.trim())?.shortText(60) ?? details.author,
        date: (dated && dateIn(dated)) ?? details.date,
        depth: depth + indent,
        body,
      })
    for (const reply of replies) read(reply, depth + 1)
  }
  for (const post of root.findOutermost(isPost)) read(post, 0)
  return posts
}

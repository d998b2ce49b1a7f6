import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import type { TreeElement } from '../tree/nodes.ts'

/** These are the classes of the embed codes that social sites hand out. */
const POST_CLASS =
  /(?:^|\s)(?:twitter-(?:tweet|video)|instagram-media|tiktok-embed|bluesky-embed|mastodon-embed|text-post-media|reddit-(?:embed-bq|card)|imgur-embed-pub|fb-xfbml-parse-ignore)(?:\s|$)/
const PERMALINKS = words('data-instgrm-permalink data-text-post-permalink data-embed-url cite').map(hashOf)
const DATA = hashOf('data-attrs')

interface StatedPost {
  text: string
  author: string
  url: string | undefined
}

/** Substack draws a quoted post itself, and describes it as JSON in an attribute. */
function statedPost(element: TreeElement): StatedPost | undefined {
  const json = element.attribute(DATA)
  if (!json?.includes('"full_text"')) return undefined
  try {
    const { full_text: text, name, username, url } = JSON.parse(json)
    const author = [name, username && `(@${username})`].filter((part) => typeof part === 'string').join(' ')
    return typeof text === 'string'
      ? { text: text.replace(/<\/?(?:span|a)\b[^<>]*>/g, ''), author, url: typeof url === 'string' ? url : undefined }
      : undefined
  } catch {
    return undefined
  }
}

/** Whether an element is a post from a social site that the author has embedded. */
export const isQuotedPost = (element: TreeElement): boolean =>
  element.name === 'blockquote'
    ? POST_CLASS.test(element.classes)
    : element.name === 'div' && statedPost(element) !== undefined

/** Returns a quoted post's address, unless its text already links to it. */
function missingLink(post: TreeElement): string | undefined {
  const links = post.findAll(({ linkKind }) => linkKind === 'away')
  const hrefOf = (link: TreeElement | undefined): string | undefined => link?.attribute(Attribute.href)
  const url = (post.firstAttribute(PERMALINKS) ?? hrefOf(links.at(-1)))?.replace(/\/embed$|\?.*/, '')
  return url && !links.some((link) => link.text.trim() && hrefOf(link)?.startsWith(url)) ? url : undefined
}

/** Writes a quotation. A quoted post ends with its author and a link to it. */
export const writeQuotation: ElementWriter = (quotation, style, writer) => {
  writer.endParagraph()
  writer.output.inQuotation(() => {
    const stated = statedPost(quotation)
    if (!stated) writer.block(quotation, style)
    for (const line of stated?.text.split('\n') ?? []) {
      writer.paragraph.addText(line, style)
      writer.endParagraph()
    }
    const url = writer.urls.absolute(stated ? stated.url : isQuotedPost(quotation) ? missingLink(quotation) : undefined)
    const source = stated?.author || (url && new URL(url).hostname.replace(/^www\./, ''))
    if (!source) return
    writer.paragraph.addText('— ', style)
    writer.paragraph.addText(source, { ...style, href: writer.destination(url) })
    writer.endParagraph()
  })
}

// A post or a snippet takes the place of the title, description and image of an ordinary card.

import type { Post, Snippet } from '../../model/preview.ts'
import { escapeMarkup } from '../../text/escape.ts'
import type { CardContent } from './content.ts'
import { glyphMarkup } from './glyphs.ts'
import { factsMarkup, imageMarkup, isolateBidi, letterOf, linkMarkup, part, siteMarkup, veilMarkup } from './markup.ts'
import { parseImageUrl, toLine, toLines, toNonNegative } from './values.ts'

const MAX_POST_LENGTH = 5000
const MAX_SNIPPET_LENGTH = 60_000

function imagesMarkup(images: Post['images'], content: CardContent): string {
  const shown = (Array.isArray(images) ? images : [])
    .slice(0, 4)
    .map((image) => part('tile', imageMarkup(parseImageUrl(image?.url), '', toLine(image?.alt))))
  const tiles = shown.join('')
  const play = content.overlay === 'play' ? part('play', glyphMarkup('play')) : ''
  return part(content.isSensitive ? 'images descry-veiled' : 'images', tiles && tiles + play + veilMarkup(content))
}

function postMarkup({ author, text, images, quote }: Post, content: CardContent, isQuote = false): string {
  const handle = toLine(author?.handle)
  const name = toLine(author?.name) || handle || content.title
  const letter = letterOf(name)
  const avatar = `<div class="descry-avatar" aria-hidden="true"${letter}>${imageMarkup(parseImageUrl(author?.avatar), letter)}</div>`
  const names = linkMarkup(name, isQuote ? undefined : content.href) + part('handle', isolateBidi(handle))
  // Line breaks are written as tags, because a blank line would end the card if it is placed in Markdown.
  const lines = toLines(text, MAX_POST_LENGTH).map(escapeMarkup).join('<br>')
  return (
    part('author', avatar + part('names', names)) +
    part('words', lines, ` dir="auto"${content.lang && !isQuote ? ` lang="${escapeMarkup(content.lang)}"` : ''}`) +
    imagesMarkup(images, content) +
    (quote?.author && !isQuote ? part('quote', postMarkup(quote, { ...content, overlay: undefined }, true)) : '')
  )
}

function snippetMarkup({ text, firstLine }: Snippet, { title, href }: CardContent): string {
  const lines = toLines(text, MAX_SNIPPET_LENGTH)
  const first = Math.floor(toNonNegative(firstLine)) || 1
  const indent = Math.min(...lines.flatMap((line) => (line.trim() ? line.search(/\S/) : [])))
  // The style sheet draws the numbers, so they are not copied with the code.
  const rows = lines.map(
    (line, at) => `<div data-line="${first + at}"><div>${escapeMarkup(line.slice(indent)) || '<br>'}</div></div>`,
  )
  return linkMarkup(title, href) + part('code', rows.join(''), ' dir="ltr" tabindex="0" translate="no"')
}

/** Renders the inside of the card of a post or a snippet. Returns `undefined` if the preview has neither. */
export function excerptMarkup(
  { post, snippet }: { post?: Post; snippet?: Snippet },
  content: CardContent,
): string | undefined {
  // The post's header already names the author.
  const facts = content.facts.filter((fact) => fact !== content.byline)
  if (post?.author)
    return postMarkup(post, content) + part('footer', siteMarkup(content) + factsMarkup({ ...content, facts }))
  return toLine(snippet?.text) && snippet ? siteMarkup(content) + snippetMarkup(snippet, content) : undefined
}

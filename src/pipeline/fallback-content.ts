import type { ContentPlan } from '../model/plan.ts'
import type { MainContent, Post, Preview } from '../model/preview.ts'
import { convertHtml } from '../readers/content/fragment.ts'
import { measureContent } from '../readers/content/measure.ts'
import { comparisonKey } from '../text/clean.ts'
import { escapeMarkup } from '../text/escape.ts'

/** A post's page with less text than this, and without the post, has only a notice such as "Enable JavaScript". */
const MAX_NOTICE_LENGTH = 600
const COMPARED_LENGTH = 30

const paragraphsOf = (text: string): string =>
  text
    .split(/\n\s*\n/)
    .map((paragraph) => `<p>${escapeMarkup(paragraph).replaceAll('\n', '<br>')}</p>`)
    .join('')

function htmlOfPost({ author, text, images, quote }: Post): string {
  const byline = `<p><b>${escapeMarkup(author.name)}</b> ${escapeMarkup(author.handle ?? '')}</p>`
  const pictures = images.map(
    ({ url, alt = '' }) => `<p><img src="${escapeMarkup(url)}" alt="${escapeMarkup(alt)}"></p>`,
  )
  return `${byline}${paragraphsOf(text)}${pictures.join('')}${quote ? `<blockquote>${htmlOfPost(quote)}</blockquote>` : ''}`
}

const lacksPost = ({ text }: MainContent, post: Post): boolean =>
  text.length < MAX_NOTICE_LENGTH && !comparisonKey(text).includes(comparisonKey(post.text).slice(0, COMPARED_LENGTH))

/** Returns the post, or the description of a video or the like, as the content of a link that has no article text. */
export function fallbackContent(preview: Preview, plan: ContentPlan): MainContent | undefined {
  const { content, post, description, kind, embed, wall, url } = preview
  const convert = (html: string): MainContent => measureContent(convertHtml(html, url, plan))
  if (post && (!content || (!plan.selector && lacksPost(content, post)))) return convert(htmlOfPost(post))
  const isMedia = kind === 'video' || kind === 'audio' || (kind !== 'document' && embed !== undefined)
  return !content && !wall && isMedia && description ? convert(paragraphsOf(description)) : undefined
}

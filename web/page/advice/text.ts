import { type Advice, error, hint, metaTag, type PagePreview, quote, shorten, tagValue } from './advice.ts'
import { rejectedTags } from './rejected.ts'

const MAX_TITLE_LENGTH = 70
const MAX_DESCRIPTION_LENGTH = 200
const DESCRIPTION_TAGS = ['og:description', 'twitter:description', 'description']
const ELLIPSIS = /(?:\.\.\.|…)$/

export function* checkTitle(preview: PagePreview): Generator<Advice> {
  const { title, siteName, sources, raw, url } = preview
  const declared = tagValue(raw, 'og:title')
  const isFromUrl = sources?.title?.source === 'url'
  // Descry accepts the site's name if the page offers nothing else, so that title is not among the rejected ones.
  const isSiteName =
    title.toLowerCase() === siteName.toLowerCase() && !/^\/(?:[\w-]{2,5}\/|index\.\w+)?$/.test(new URL(url).pathname)
  const suggestion = isFromUrl || isSiteName ? '…' : shorten(title, MAX_TITLE_LENGTH)
  const tag = metaTag('og:title', suggestion)
  const rejected = rejectedTags(preview, 'title', suggestion)
  yield* rejected
  if (rejected.some(({ heading }) => heading.startsWith('og:title'))) return

  const shown = declared ?? title
  const length = [...shown].length
  if (isFromUrl) yield error('No title', 'This one was made from the address.', tag)
  else if (isSiteName)
    yield error('The title is only the site’s name', `${quote(title)} does not say what this page is about.`, tag)
  else if (!declared) yield hint('No og:title', 'Other apps will use the whole <title>.', tag)
  if (ELLIPSIS.test(shown))
    yield error('The title is cut', 'The page itself ends it with an ellipsis. Use a shorter title that is complete.')
  else if (length > MAX_TITLE_LENGTH)
    yield hint(
      'The title will be cut',
      `It has ${length} characters, and many cards stop at about ${MAX_TITLE_LENGTH}.`,
    )
}

export function* checkDescription(preview: PagePreview): Generator<Advice> {
  const { description, sources, raw } = preview
  const suggestion = shorten(description ?? '…', MAX_DESCRIPTION_LENGTH)
  yield* rejectedTags(preview, 'description', suggestion)
  if (DESCRIPTION_TAGS.some((name) => tagValue(raw, name))) return

  const tag = metaTag('og:description', suggestion)
  const source = sources?.description?.source
  const origin = source === 'paragraph' ? 'the first paragraph' : source
  yield description
    ? hint('No description tag', `This one came from ${origin}, where many apps do not look.`, tag)
    : hint('No description', 'Sum the page up in a sentence or two.', tag)
}

import type { Post } from '../model/preview.ts'
import type { Evidence } from '../readers/evidence.ts'
import { cleanLines, truncateText } from '../text/clean.ts'
import type { Field } from './field.ts'
import { cleanImage } from './shared/media.ts'
import { cleanUrl } from './shared/urls.ts'

const MAX_IMAGES = 4
const MAX_NAME_LENGTH = 200
const MAX_TEXT_LENGTH = 5000

/** People write `<b>` and `&amp;` in posts and mean them literally, so this does not use `cleanText`. */
const cleanTyped = (text: string, limit: number): string =>
  truncateText(
    cleanLines(text.slice(0, limit * 2))
      .replace(/\n\s*\n/g, '\n\n')
      .trim(),
    limit,
  )

const cleanName = (name = ''): string => cleanTyped(name, MAX_NAME_LENGTH).replace(/\s+/g, ' ')

function cleanPost({ author, text, images }: Post, evidence: Evidence): Post | undefined {
  const handle = cleanName(author.handle).replace(/^@?(?=.)/, '@')
  const post = {
    author: {
      name: cleanName(author.name) || handle.slice(1),
      handle: handle || undefined,
      url: cleanUrl(author.url, evidence),
      avatar: author.avatar ? cleanImage({ url: author.avatar }, evidence)?.url : undefined,
    },
    text: cleanTyped(text, MAX_TEXT_LENGTH),
    images: images.slice(0, MAX_IMAGES).flatMap((image) => cleanImage(image, evidence) ?? []),
  }
  return post.author.name ? post : undefined
}

/** Only a site's code or the caller knows that a link is a post. A quoted post's own quote is left out. */
export const post: Field<Post> = {
  declared: [],
  clean(given, evidence) {
    const own = cleanPost(given, evidence)
    const quote = given.quote && cleanPost(given.quote, evidence)
    return own && (own.text || own.images.length > 0 || quote) ? { ...own, quote } : undefined
  },
}

import type { Preview } from '../model/preview.ts'
import type { Warning } from '../model/warnings.ts'

/**
 * JSON is valid YAML, except for a few characters that YAML forbids or treats as line breaks. Those are escaped, as is
 * `<`.
 */
const toYamlValue = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff<]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/**
 * Returns a preview's main content as Markdown, with the title, authors, date and URL as YAML front matter. This is what
 * `descry read` prints. A preview without `content` gives the front matter alone.
 *
 * @example
 * const note = toMarkdown(await preview('example.com/post', { include: ['content'] }))
 */
export const toMarkdown = (preview: Preview): string => formatDocument(preview, {}, preview.content?.markdown ?? '')

/** Puts a preview's front matter, and any further properties, before a body. Empty values are left out. */
export function formatDocument(preview: Preview, properties: Record<string, unknown>, body: string): string {
  const { title, authors, published, url, cleanUrl, content } = preview
  const matter = {
    title,
    authors,
    date: published,
    url: cleanUrl ?? url,
    truncated: content?.truncated,
    ...properties,
  }
  const lines = Object.entries(matter).flatMap(([name, value]) =>
    !value || (Array.isArray(value) && value.length === 0) ? [] : `${name}: ${toYamlValue(value)}`,
  )
  return `---\n${lines.join('\n')}\n---\n\n${body}\n`
}

/** Finds the warning that a timeout or a broken connection ended the reading. */
export const findInterruption = ({ wall, warnings }: Preview): Warning | undefined =>
  wall ? undefined : warnings.find(({ code }) => code === 'timeout' || code === 'network')

const CAUSES_OF_NO_TEXT = new Set(['encrypted', 'no_text', 'too_large', 'limit', 'damaged', 'missing_dependency'])

export function explainMissingContent(preview: Preview): string {
  const { wall, kind, mime, warnings } = preview
  const interruption = findInterruption(preview)
  if (interruption) return interruption.message
  if (wall) return `The site served a wall (${wall}) instead of the page, so there is no content to read.`
  if (kind === 'video' || kind === 'audio')
    return `The link is to ${kind === 'video' ? 'a video' : 'a recording'} that has no description. Descry does not transcribe speech.`
  if (kind === 'page' || mime.includes('html'))
    return 'The page has no text. If JavaScript generates the text, try rendering the page.'
  const cause = warnings.findLast(({ code }) => CAUSES_OF_NO_TEXT.has(code))
  return cause?.message ?? `No text can be read from this ${mime} file.`
}

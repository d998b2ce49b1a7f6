import { type Advice, metaTag, type PagePreview, quote } from './advice.ts'

/** The sources that other apps read. They show these tags as they are, even where Descry finds something better. */
const SHARED_SOURCE = /^(?:og:|twitter:|meta:description$)/

/** Completes "It is …" or "It …" for the reasons whose own wording does not. */
const EXPLANATIONS: Record<string, string> = {
  'repeats the title': 'only repeats the title or the name of the site',
  'a stub': 'is too short to describe the page',
}

/** The tag works, but says little. Any other reason means that the tag is broken. */
const WEAK_REASONS = [
  'repeats the title',
  'a stub',
  'boilerplate',
  'about the whole site',
  'cut short',
  'a note on the page',
]

function textOf(value: unknown): string {
  return String(typeof value === 'object' && value !== null && 'url' in value ? value.url : value)
}

/** Advises on each tag that Descry rejected for a field, with the reason. `replacement` is the value to suggest. */
export function rejectedTags(
  { sources }: PagePreview,
  field: 'title' | 'description' | 'image',
  replacement: string,
): Advice[] {
  const byTag = new Map<string, Advice>()
  for (const { source, value, reason } of sources?.[field]?.lost ?? []) {
    const name = source.replace(/^meta:/, '')
    if (!SHARED_SOURCE.test(source) || reason === 'agrees' || reason === 'outranked' || byTag.has(name)) continue
    // A `data:` image gets advice of its own, whether or not Descry can use it.
    if (textOf(value).startsWith('data:')) continue
    const explanation = EXPLANATIONS[reason] ?? `is ${reason}`
    byTag.set(name, {
      isError: !WEAK_REASONS.includes(reason),
      heading: `${name === 'description' ? 'The description tag' : name} was rejected`,
      remedy: `${quote(textOf(value))} ${explanation}. Other apps will use it as it is.`,
      tag: metaTag(name, replacement),
    })
  }
  return [...byTag.values()]
}

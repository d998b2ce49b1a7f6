import type { Preview } from '../model/preview.ts'

/** JSON is YAML too, but for the few characters that YAML takes for a line's end or does not allow. */
const toYamlValue = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff<]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** The main content, under front matter with its title, authors, date and address. */
export function markdownDocument({ title, authors, published, url, cleanUrl, content }: Preview): string {
  const matter = { title, authors: authors.length > 0 ? authors : undefined, date: published, url: cleanUrl ?? url }
  const lines = Object.entries(matter).flatMap(([name, value]) => (value ? `${name}: ${toYamlValue(value)}` : []))
  return `---\n${lines.join('\n')}\n---\n\n${content?.markdown ?? ''}\n`
}

export function explainMissingContent({ wall, kind, mime, warnings }: Preview): string {
  if (wall) return `The site served a wall (${wall}) in place of the page, and a wall has no content.`
  if (kind === 'page' || mime.includes('html')) return 'The page has no text. If its script draws it, try rendering.'
  return warnings[0]?.message ?? `No text can be read from this ${mime} file.`
}

import type { RawProperty } from '../../../model/raw.ts'
import type { Page } from '../page.ts'

/** One `og:image`, `og:video` or `twitter:player` with its sub-properties: `url`, `width`, `secure_url` … */
export type StructuredProperty = Record<string, string>

const STRUCTURED = ['image', 'video', 'audio', 'player']

/**
 * Groups Open Graph structured properties. A root tag such as `og:image` starts an entry, and the sub-properties after
 * it belong to that entry.
 */
export function structuredProperties(page: Page, root: string): StructuredProperty[] {
  const entries: Map<string, string>[] = []
  for (const { key, content } of page.found.metas) {
    if (!key.startsWith(root) || (key.length > root.length && key[root.length] !== ':')) continue
    const written = key.slice(root.length + 1)
    const name = written === '' || written === 'src' ? 'url' : written
    const last = entries.at(-1)
    const existing = last?.get(name)
    const beginsEntry = existing !== undefined && existing !== content && (name === 'url' || name === 'secure_url')
    if (!last || beginsEntry) entries.push(new Map([[name, content]]))
    else if (existing === undefined) last.set(name, content)
  }
  return entries.map((entry) => Object.fromEntries(entry))
}

const oneOrMany = (values: readonly string[]): string | string[] =>
  values.length === 1 ? (values[0] ?? '') : [...values]

/** Returns every tag with a prefix such as `og`, keyed by its name without the prefix. */
export function propertiesOf(page: Page, prefix: string): Record<string, RawProperty> {
  const properties = new Map<string, RawProperty>()
  const apps = new Map<string, StructuredProperty>()
  for (const key of page.metaKeys) {
    if (!key.startsWith(`${prefix}:`)) continue
    const name = key.slice(prefix.length + 1)
    const [root = '', part, device] = name.split(':')
    if (root === 'app' && part && device) apps.set(device, { ...apps.get(device), [part]: page.meta(key)[0] ?? '' })
    else if (!STRUCTURED.includes(root)) properties.set(name, oneOrMany(page.meta(key)))
    else if (!properties.has(root)) properties.set(root, structuredProperties(page, `${prefix}:${root}`))
  }
  if (apps.size > 0) properties.set('app', Object.fromEntries(apps))
  return Object.fromEntries(properties)
}

export function allMetaTags(page: Page): Record<string, string | string[]> {
  return Object.fromEntries([...page.metaKeys].map((key) => [key, oneOrMany(page.meta(key))]))
}

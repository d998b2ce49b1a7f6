import { FIELD_NAMES, type FieldName } from '../../model/preview.ts'

/** The names that Microlink and metascraper use for our fields. */
const ALIASES = new Map<string, FieldName>([
  ['author', 'authors'],
  ['date', 'published'],
  ['datePublished', 'published'],
  ['dateModified', 'modified'],
  ['publisher', 'siteName'],
  ['logo', 'icon'],
  ['url', 'canonical'],
  ['feed', 'feeds'],
])

export const resolveFieldName = (name: string): FieldName | undefined =>
  FIELD_NAMES.find((field) => field === name) ?? ALIASES.get(name)

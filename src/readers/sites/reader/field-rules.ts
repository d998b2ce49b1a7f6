import { cleanText, decodePercents } from '../../../text/clean.ts'
import { jsonLdThings, microdataThings, type Thing } from '../../html/metadata/schema.ts'
import type { Page } from '../../html/page.ts'
import type { FieldRule, TemplateValues } from '../table/match.ts'

/** Text is cut to this length before a pattern runs on it, which limits the cost of backtracking. */
const MAX_MATCHED_LENGTH = 1000
/** Schema.org types that describe the site and not the page. */
const SITE_LEVEL_TYPE = /^(?:Organization|WebSite|BreadcrumbList)$/

/** Fills the first template whose placeholders all have values. The values are URL-decoded, for people to read. */
export function fillTextTemplate(
  templates: string | readonly string[] | undefined,
  values: TemplateValues,
): string | undefined {
  const isFillable = (template: string): boolean =>
    [...template.matchAll(/\{(\w+)\}/g)].every(([, name = '']) => values[name])
  return [templates ?? []]
    .flat()
    .find(isFillable)
    ?.replace(/\{(\w+)\}/g, (_, name: string) => decodePercents(values[name]?.replaceAll('+', ' ') ?? ''))
}

const propertyOf = (things: Thing[], property: string): string[] =>
  things
    .filter((thing) => !thing.is(SITE_LEVEL_TYPE))
    .map((thing) => thing.names(property))
    .find((names) => names.length > 0) ?? []

/** Returns the texts that a rule's `from` names: a template, the title, a structured-data property or a meta tag. */
function readSource(from: string, page: Page | undefined, values: TemplateValues): readonly string[] {
  if (from.includes('{')) return [fillTextTemplate(from, values) ?? '']
  if (!page) return []
  if (from === 'title') return page.found.titles.slice(0, 1)
  if (from.startsWith('json-ld:')) return propertyOf(jsonLdThings(page), from.slice('json-ld:'.length))
  if (from.startsWith('microdata:')) return propertyOf(microdataThings(page), from.slice('microdata:'.length))
  return page.meta(from.toLowerCase()).slice(0, 1)
}

function applyPattern(text: string, { pattern, value = '$1' }: FieldRule): string {
  if (!pattern) return text
  const groups = new RegExp(pattern).exec(text.slice(0, MAX_MATCHED_LENGTH))
  return groups ? value.replace(/\$(\d)/g, (_, index: string) => groups[Number(index)] ?? '').trim() : ''
}

/** Returns the values of the first rule that finds any. */
export function applyFieldRules(
  rules: readonly FieldRule[] | undefined,
  page: Page | undefined,
  values: TemplateValues,
): string[] {
  for (const rule of rules ?? []) {
    const found = readSource(rule.from, page, values)
      .slice(0, 50)
      .map(cleanText)
      .map((text) => applyPattern(text, rule))
      .filter(Boolean)
    if (found.length > 0) return found
  }
  return []
}

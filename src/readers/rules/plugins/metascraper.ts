import { DescryError } from '../../../model/errors.ts'
import type { Plugin, PluginPage } from '../../../model/plugin.ts'
import { resolveFieldName } from '../field-names.ts'

type BundleRule = ((page: { htmlDom: unknown; url: string }) => unknown) & { test?: BundleRule }
type AdaptedRule = (page: PluginPage) => Promise<unknown>

const NOT_FIELDS = ['test', 'pkgName', 'validate']

/**
 * Converts a metascraper rule bundle to a plugin. Keys that name a built-in field, by its own name or by metascraper's,
 * set that field. All other keys go to `preview.data`.
 *
 * @param bundle The result of calling a metascraper package, such as `amazon()`.
 * @throws A `DescryError` with the code `invalid_option` if `bundle` is not an object of rule functions.
 * @example
 * import amazon from 'metascraper-amazon'
 * await preview(link, { plugins: [fromMetascraper(amazon())] })
 */
export function fromMetascraper(bundle: object): Plugin {
  if (typeof bundle !== 'object' || bundle === null || Array.isArray(bundle)) {
    const message = 'fromMetascraper takes one bundle. Call the package to get it, as in fromMetascraper(amazon()).'
    throw new DescryError('invalid_option', message)
  }
  const { test, pkgName = 'metascraper' } = bundle as { test?: BundleRule; pkgName?: string }
  const sources = new Map<string, AdaptedRule[]>()
  const data = new Map<string, AdaptedRule[]>()
  // metascraper's `date` prefers the date of the last change, so `datePublished` is tried before it.
  const entries = Object.entries(bundle).sort(([a], [b]) => Number(a === 'date') - Number(b === 'date'))
  for (const [key, rules] of entries.filter(([key]) => !NOT_FIELDS.includes(key))) {
    const field = resolveFieldName(key)
    const table = field ? sources : data
    const adapted = [rules].flat().map((rule: BundleRule) => adaptRule(rule, test ?? rule?.test))
    table.set(field ?? key, [...(table.get(field ?? key) ?? []), ...adapted])
  }
  return { name: pkgName, sources: Object.fromEntries(sources), data: Object.fromEntries(data) }
}

function adaptRule(rule: BundleRule, test: BundleRule | undefined): AdaptedRule {
  if (typeof rule !== 'function') {
    throw new DescryError('invalid_option', 'The rules of a metascraper bundle must be functions. Check the bundle.')
  }
  return async ({ url, html, dom }) => {
    if (!html) return undefined
    const page = { htmlDom: await dom(), url: url.href }
    return !test || (await test(page)) ? rule(page) : undefined
  }
}

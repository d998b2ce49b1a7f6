import type { Claim } from '../../model/claim.ts'
import { DescryError } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Reading, Run } from '../run.ts'

// Rules, plugins and the browser each load on first use, so a plain preview pays for none of them.

const hasRules = ({ data }: Settings): boolean => data !== undefined && Object.keys(data).length > 0
const hasSources = ({ plugins }: Settings): boolean => plugins.some(({ sources, data }) => sources || data)
const mayRender = ({ render, include }: Settings): boolean => render !== false || include.includes('screenshot')

/** Whether the caller's rules, plugins or browser need the whole decoded page. */
export function needsHtml(settings: Settings): boolean {
  return hasRules(settings) || hasSources(settings) || mayRender(settings)
}

async function checkRules({ settings }: Run): Promise<void> {
  if (settings.data) (await import('./selectors/check-selectors.ts')).checkSelectors(settings.data)
}

/** Lets a plugin answer for the link, or a browser draw it, in place of `load`. */
export async function customLoad(load: () => Promise<Reading>, run: Run): Promise<Reading> {
  const { settings } = run
  await checkRules(run)
  const hasResolvers = settings.plugins.some(({ resolve }) => resolve)
  const resolved = hasResolvers && (await (await import('./plugins/claims.ts')).resolvedByPlugin(run))
  if (resolved) return resolved
  if (!mayRender(settings)) return load()
  if (!run.runtime.render) throw new DescryError('missing_dependency', 'Rendering needs Node.js. Turn render off here.')
  return run.runtime.render(await load(), run, hasRules(settings) || hasSources(settings))
}

/** Adds the claims of the caller's rules and plugins. */
export async function withCustomFields(reading: Reading, run: Run): Promise<Reading> {
  const { settings } = run
  if (!run.fetcher && (settings.render === true || settings.include.includes('screenshot')))
    run.warnings.push({ code: 'render', message: 'The page was not rendered: extract makes no request. Use preview.' })
  // A platform's thumbnail is claimed after the screenshot, but is the page's own image.
  reading.claims.sort((a, b) => Number(a.source === 'screenshot') - Number(b.source === 'screenshot'))
  if (!settings.data && settings.plugins.length === 0) return reading
  await checkRules(run)

  const { data: rules } = settings
  const evidence = { url: reading.url, page: reading.page, claims: [], settings }
  const found = await Promise.all([
    rules ? import('./selectors/claims.ts').then(({ ruleClaims }) => ruleClaims(rules, reading, evidence, run)) : [],
    hasSources(settings)
      ? import('./plugins/claims.ts').then(({ pluginClaims }) => pluginClaims(reading, evidence, run))
      : [],
  ])
  return { ...reading, claims: withDataMerged([...found.flat(), ...reading.claims]) }
}

/** Of an extra, one claim's value wins whole. `data` has a key from each, and the first to fill a key keeps it. */
function withDataMerged(claims: Claim[]): Claim[] {
  const tables = claims.flatMap(({ extras }) => (extras?.data ? [Object.entries(extras.data)] : []))
  if (tables.length < 2) return claims
  const data = new Map<string, unknown>()
  for (const [key, value] of tables.flat()) data.set(key, data.get(key) ?? value)
  return [{ source: 'data', rank: 'caller', values: {}, extras: { data: Object.fromEntries(data) } }, ...claims]
}

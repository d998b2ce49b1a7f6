import type { Claim } from '../../model/claim.ts'
import { hasPluginSources } from '../../model/options/needs.ts'
import type { Reader } from '../reader.ts'

/** The caller's selector rules and plugins. Their claims go before all others. */
export const rules: Reader = async (run) => {
  const { settings, fetcher } = run
  const { data, plugins } = settings
  if (!data && plugins.length === 0) return undefined
  if (data) (await import('./selectors/check-selectors.ts')).checkSelectors(data)
  const ofRules = (): Promise<typeof import('./selectors/claims.ts')> => import('./selectors/claims.ts')
  const ofPlugins = (): Promise<typeof import('./plugins/claims.ts')> => import('./plugins/claims.ts')

  return {
    async resolve() {
      return fetcher && plugins.some(({ resolve }) => resolve) ? (await ofPlugins()).resolveWithPlugins(run) : undefined
    },
    async read(reading) {
      const found = await Promise.all([
        data ? ofRules().then(({ ruleClaims }) => ruleClaims(data, reading, run)) : [],
        hasPluginSources(settings) ? ofPlugins().then(({ pluginClaims }) => pluginClaims(reading, run)) : [],
      ])
      return { ...reading, claims: withDataMerged([...found.flat(), ...reading.claims]) }
    },
  }
}

/** Of an extra, one claim's value wins whole. `data` has a key from each, and the first to fill a key keeps it. */
function withDataMerged(claims: Claim[]): Claim[] {
  const tables = claims.flatMap(({ extras }) => (extras?.data ? [Object.entries(extras.data)] : []))
  if (tables.length < 2) return claims
  const data = new Map<string, unknown>()
  for (const [key, value] of tables.flat()) data.set(key, data.get(key) ?? value)
  return [{ source: 'data', rank: 'caller', values: {}, extras: { data: Object.fromEntries(data) } }, ...claims]
}

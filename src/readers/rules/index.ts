import type { Claim } from '../../model/claim.ts'
import type { Reader } from '../reader.ts'

/** Runs the caller's selector rules and plugins. Their claims go before all others. */
export const rules: Reader = async (run) => {
  const { settings, fetcher } = run
  const { data, plugins } = settings
  if (!data && plugins.length === 0) return undefined
  if (data) (await import('./selectors/check-selectors.ts')).checkSelectors(data)
  const loadRules = (): Promise<typeof import('./selectors/claims.ts')> => import('./selectors/claims.ts')
  const loadPlugins = (): Promise<typeof import('./plugins/claims.ts')> => import('./plugins/claims.ts')

  return {
    async resolve() {
      return fetcher && plugins.some(({ resolve }) => resolve)
        ? (await loadPlugins()).resolveWithPlugins(run)
        : undefined
    },
    async read(reading) {
      const found = await Promise.all([
        data ? loadRules().then(({ ruleClaims }) => ruleClaims(data, reading, run)) : [],
        run.plan.hasPluginSources ? loadPlugins().then(({ pluginClaims }) => pluginClaims(reading, run)) : [],
      ])
      return { ...reading, claims: withDataMerged([...found.flat(), ...reading.claims]) }
    },
  }
}

/** For other extras one claim wins outright, but `data` is merged. The first claim to fill a key keeps it. */
function withDataMerged(claims: Claim[]): Claim[] {
  const tables = claims.flatMap(({ extras }) => (extras?.data ? [Object.entries(extras.data)] : []))
  if (tables.length < 2) return claims
  const data = new Map<string, unknown>()
  for (const [key, value] of tables.flat()) data.set(key, data.get(key) ?? value)
  return [{ source: 'data', rank: 'caller', values: {}, extras: { data: Object.fromEntries(data) } }, ...claims]
}

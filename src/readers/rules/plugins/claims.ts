import type { Claim } from '../../../model/claim.ts'
import { messageOf } from '../../../model/errors.ts'
import type { Plugin, PluginPage } from '../../../model/plugin.ts'
import { FIELD_NAMES } from '../../../model/preview.ts'
import { type OneOrMore, toArray } from '../../../model/rules.ts'
import { publicHref } from '../../../text/links/parse.ts'
import type { Reading } from '../../reading.ts'
import { emptyReading } from '../../reading.ts'
import { isDecided, type Run } from '../../run.ts'
import { createCleaners, toFieldValue } from '../field-values.ts'
import { createPluginLink, createPluginPage } from './context.ts'

type PluginSource = (page: PluginPage) => unknown

/** Runs a plugin's code. Repeats of the same failure give only one warning. */
async function attempt<T>({ name }: Plugin, run: Run, step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    run.deadline.signal.throwIfAborted()
    return await run.deadline.race(Promise.resolve().then(step))
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    const message = `The plugin "${name}" failed: ${messageOf(error)}`
    // A plugin may make requests of its own, so its failure may be transient whatever error it throws.
    if (!run.warnings.some((warning) => warning.message === message))
      run.warnings.push({ code: 'plugin', message, leaves: 'degraded', cause: error, isTransient: true })
    return undefined
  }
}

async function isFor(plugin: Plugin, url: URL, run: Run): Promise<boolean> {
  const { test } = plugin
  const href = publicHref(url)
  // Unlike `test`, `search` ignores the `lastIndex` of a global pattern.
  if (test instanceof RegExp) return href.search(test) >= 0
  return !test || Boolean(await attempt(plugin, run, () => test.call(plugin, new URL(href))))
}

/** A preview is plain JSON. A value that cannot be serialised throws here, where it counts as the plugin's failure. */
function asData(value: unknown): unknown {
  const json = JSON.stringify(value)
  return json === undefined || ['null', '""', '[]'].includes(json) ? undefined : JSON.parse(json)
}

function claimOf({ name }: Plugin, values: [string, unknown][], data: [string, unknown][]): Claim {
  const extras = data.length > 0 ? { data: Object.fromEntries(data) } : undefined
  return { source: `plugin:${name}`, rank: 'preferred', values: Object.fromEntries(values), extras }
}

/** Returns the reading of the first plugin that resolves the link. */
export async function resolveWithPlugins(run: Run): Promise<Reading | undefined> {
  const cleaners = createCleaners({ url: run.link }, run)
  for (const plugin of run.settings.plugins) {
    if (!plugin.resolve || !(await isFor(plugin, run.link, run))) continue
    const claim = await attempt(plugin, run, async () => {
      const answer = await plugin.resolve?.(createPluginLink(run.link, run.fetcher, run))
      if (!answer) return undefined
      if (typeof answer !== 'object') throw new Error('resolve must give an object of fields, or nothing.')
      return claimOf(
        plugin,
        FIELD_NAMES.map((name) => [name, toFieldValue(name, answer[name], cleaners)]),
        Object.entries(answer.data ?? {}).map(([key, value]) => [key, asData(value) ?? null]),
      )
    })
    if (claim) return emptyReading(run.link, [claim])
  }
  return undefined
}

/** Returns what each plugin's sources find. Plugins run concurrently, so one that hangs loses only its own values. */
export async function pluginClaims(reading: Reading, run: Run): Promise<Claim[]> {
  const page = createPluginPage(reading, run)
  const cleaners = createCleaners(reading, run)

  async function ask(plugin: Plugin): Promise<Claim[]> {
    if (!(plugin.sources || plugin.data) || !(await isFor(plugin, reading.url, run))) return []
    async function first(
      sources: OneOrMore<PluginSource> | undefined,
      usable: (given: unknown) => unknown,
    ): Promise<unknown> {
      for (const source of toArray(sources)) {
        const value = await attempt(plugin, run, async () => usable(await source({ ...page, url: new URL(page.url) })))
        if (value !== undefined) return value
      }
      return undefined
    }

    const values: [string, unknown][] = []
    for (const name of FIELD_NAMES.filter((each) => isDecided(run, each)))
      values.push([name, await first(plugin.sources?.[name], (given) => toFieldValue(name, given, cleaners))])
    const data: [string, unknown][] = []
    for (const [key, sources] of Object.entries(plugin.data ?? {}))
      data.push([key, (await first(sources, asData)) ?? null])
    return [claimOf(plugin, values, data)]
  }

  return (await Promise.all(run.settings.plugins.map(ask))).flat()
}

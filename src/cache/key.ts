import { hash, randomUUID } from 'node:crypto'
import type { Settings } from '../model/options/index.ts'
import type { Plugin } from '../model/plugin.ts'
import { anyWord, pattern } from '../text/patterns.ts'

/** Named by what is left out, so that a new option splits the cache until someone says that it need not. */
const NOT_IN_RESULT = new Set<string>([
  'timeout',
  'signal',
  'retries',
  'retryDelay',
  'ttl',
  'staleTtl',
  'force',
  'allowFiles',
  'browserPath',
  'maxBrowserPages',
  'markdown',
  'maxLinks',
] satisfies (keyof Settings)[])

const TRACKER = anyWord(String.raw`utm_\w+ (?:fb|g|d|ms|y|tw|tt)clid gclsrc [gw]braid gad_(?:source|campaignid) srsltid
  igsh(?:id)? mibextid mc_[ce]id _hs(?:enc|mi) mkt_tok li_fat_id _g[al] vero_id oly_(?:anon|enc)_id`)
const TRACKING = pattern('i')`^${TRACKER}(?:=|$)`
/** Names that mean something else on other sites. */
const TRACKING_ON_SITE: [RegExp, RegExp][] = [
  [/(?:^|\.)(?:youtube\.com|youtu\.be|spotify\.com)$/, /^(?:si|feature)=/],
  [/(?:^|\.)(?:x|twitter)\.com$/, /^(?:[st]|ref_src)=/],
]

/** The link without what only tells who shared it. The rest of its query stays as it was written. */
export function withoutTracking(link: URL): URL {
  // In a web archive's address the query is the captured page's, and tells one capture from another.
  if (!link.search || /\/https?:\//.test(link.pathname)) return link
  const [, onSite] = TRACKING_ON_SITE.find(([site]) => site.test(link.hostname)) ?? []
  const parts = link.search.slice(1).split('&')
  const kept = parts.filter((part) => !TRACKING.test(part) && !onSite?.test(part))
  if (kept.length === parts.length) return link
  const bare = new URL(link)
  bare.search = kept.join('&')
  return bare
}

const identities = new WeakMap<object, string>()

function identityOf(code: object): string {
  const identity = identities.get(code) ?? randomUUID()
  identities.set(code, identity)
  return identity
}

const codeAsText = (_: string, value: unknown): unknown =>
  typeof value === 'function' || value instanceof RegExp ? String(value) : value

/**
 * Gives a digest of the options that bear on a result. A previewer's own functions count by their source, which
 * another process has too. Those of a single call count by identity, since each may close over something else.
 */
export function fingerprinter(own: Settings): (settings: Settings) => string {
  const known = new WeakMap<Settings, string>()
  const ofCode = (code: unknown, owns: unknown): unknown =>
    typeof code === 'function' && code !== owns ? identityOf(code) : code
  const ofPlugin = (plugin: Plugin): unknown =>
    own.plugins.includes(plugin)
      ? [plugin.name, plugin.test, plugin.sources, plugin.data, plugin.resolve]
      : identityOf(plugin)

  function digestOf(settings: Settings): string {
    const headers = Object.entries(settings.headers).map(([name, value]) => [name.toLowerCase(), value] as const)
    const described = {
      ...settings,
      headers: [...new Map(headers)].sort(),
      fields: settings.fields && [...new Set(settings.fields)].sort(),
      include: [...new Set(settings.include)].sort(),
      fetch: ofCode(settings.fetch, own.fetch),
      charset: ofCode(settings.charset, own.charset),
      plugins: settings.plugins.map(ofPlugin),
    }
    const inResult = Object.entries(described).filter(([name]) => !NOT_IN_RESULT.has(name))
    return hash('sha256', JSON.stringify(inResult, codeAsText), 'base64url')
  }

  return (settings) => {
    let digest = known.get(settings)
    if (!digest) {
      digest = digestOf(settings)
      known.set(settings, digest)
    }
    return digest
  }
}

import { hash, randomUUID } from 'node:crypto'
import type { Settings } from '../model/options/index.ts'
import type { Plugin } from '../model/plugin.ts'
import type { Preview } from '../model/preview.ts'
import { webUrl } from '../text/links/parse.ts'
import type { CacheEntry } from './entry.ts'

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
  'siteRate',
  'tokens',
  'markdown',
  'bare',
  'maxLinks',
] satisfies (keyof Settings)[])

/** What all the variants of a link have in common: no scheme, login or fragment. */
export const groupOf = ({ host, pathname, search }: URL): string => host + pathname + search

/** The families of the pictures that an entry names. */
export function imageGroupsOf({ body }: CacheEntry): string[] {
  const { image, icon, oembed, archive }: Partial<Preview> = JSON.parse(body || '{}')
  const addresses = [image?.url, icon?.url, oembed?.thumbnail_url, archive?.icon, archive?.originalIcon]
  return addresses.flatMap((address) => webUrl(address) ?? []).map(groupOf)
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
export function createFingerprinter(own: Settings): (settings: Settings) => string {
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

import { hash, randomUUID } from 'node:crypto'
import type { Settings } from '../model/options/index.ts'
import type { Plugin } from '../model/plugin.ts'
import type { Preview } from '../model/preview.ts'
import { webUrl } from '../text/links/parse.ts'
import { withoutTracking } from '../text/links/tracking.ts'
import type { CacheEntry } from './entry.ts'

/** These options do not affect the result. Any other is part of the key, so that a new option is safe by default. */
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

/** Returns the group that all variants of a link share: the URL without its scheme, credentials and fragment. */
export const groupOf = ({ host, pathname, search }: URL): string => host + pathname + search

/** Returns the group of the URL at which a fetch ended, unless that is the link's own group. */
export function redirectGroupOf(group: string, finalUrl: string | undefined): string | undefined {
  const url = webUrl(finalUrl)
  const finalGroup = url && groupOf(withoutTracking(url))
  return finalGroup === group ? undefined : finalGroup
}

/** Returns the groups of the images that an entry refers to. */
export function imageGroupsOf({ body }: CacheEntry): string[] {
  const { image, icon, oembed, archive, post }: Partial<Preview> = JSON.parse(body || '{}')
  const addresses = [image?.url, icon?.url, oembed?.thumbnail_url, archive?.icon, archive?.originalIcon]
  for (const each of [post, post?.quote])
    addresses.push(each?.author.avatar, ...(each?.images.map(({ url }) => url) ?? []))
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
 * Returns a function that hashes the options that affect a result. A previewer's own functions are hashed by their
 * source, so that processes can share entries. A single call's functions are hashed by identity, because each may close
 * over different values.
 */
export function createFingerprinter(own: Settings): (settings: Settings) => string {
  const known = new WeakMap<Settings, string>()
  const describeCode = (code: unknown, ownCode: unknown): unknown =>
    typeof code === 'function' && code !== ownCode ? identityOf(code) : code
  const describePlugin = (plugin: Plugin): unknown =>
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
      fetch: describeCode(settings.fetch, own.fetch),
      charset: describeCode(settings.charset, own.charset),
      plugins: settings.plugins.map(describePlugin),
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

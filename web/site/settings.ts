import { messageOf } from '../../src/model/errors.ts'
import type { PlatformTable } from '../../src/readers/sites/table/match.ts'
import { parsePlatformTable } from '../../src/readers/sites/table/schema.ts'

const TIMEOUT = 2500

/** The contents of the site's platforms.json. */
export interface SiteSettings extends PlatformTable {
  /** The URL of a Descry service, for the cards that neither oEmbed nor the table can fill in. */
  endpoint?: string
}

export function parseSettings(json: string): SiteSettings {
  let file: { endpoint?: unknown }
  try {
    file = JSON.parse(json)
  } catch (error) {
    throw new Error(`platforms.json is not valid JSON: ${messageOf(error)}.`)
  }
  const table = parsePlatformTable(file, 'platforms.json')
  const endpoint = file.endpoint || undefined
  if (endpoint === undefined || (typeof endpoint === 'string' && /^https?:\/\/\S+$/i.test(endpoint)))
    return { ...table, endpoint }
  throw new Error('In platforms.json, "endpoint" must be an http(s) URL.')
}

/** JSON starts with an ASCII character, so the first two bytes reveal UTF-16, with or without a byte order mark. */
function decodeJsonBytes(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new Error('platforms.json is neither UTF-8 nor UTF-16. Save it as UTF-8.')
  }
}

/** Returns `undefined` if the file cannot be fetched, and throws if it is invalid. */
export async function fetchSettings(url: URL): Promise<SiteSettings | undefined> {
  const bytes = await fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(TIMEOUT) })
    .then((reply) => (reply.ok ? reply.arrayBuffer() : undefined))
    .catch(() => undefined)
  return bytes && parseSettings(decodeJsonBytes(new Uint8Array(bytes)))
}

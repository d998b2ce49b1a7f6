import { messageOf } from '../../src/model/errors.ts'
import type { PlatformTable } from '../../src/readers/sites/table/match.ts'
import { parsePlatformTable } from '../../src/readers/sites/table/schema.ts'

const TIMEOUT = 2500

/** What the site's platforms.json holds. */
export interface SiteSettings extends PlatformTable {
  /** A Descry service, for the cards that neither oEmbed nor the table can fill. */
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

/** JSON begins with an ASCII character, so UTF-16 shows in the first two bytes, with or without its mark. */
function decodeJsonBytes(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new Error('platforms.json is neither UTF-8 nor UTF-16. Save it as UTF-8.')
  }
}

/** Gives nothing if the file cannot be had, and throws if it has a fault. */
export async function fetchSettings(url: URL): Promise<SiteSettings | undefined> {
  const bytes = await fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(TIMEOUT) })
    .then((reply) => (reply.ok ? reply.arrayBuffer() : undefined))
    .catch(() => undefined)
  return bytes && parseSettings(decodeJsonBytes(new Uint8Array(bytes)))
}

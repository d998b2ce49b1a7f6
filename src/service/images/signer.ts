import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto'
import type { Redis } from 'ioredis'
import type { Database } from '../../cache/stores/sqlite.ts'

const SCHEMA = ['CREATE TABLE secrets (name TEXT PRIMARY KEY, value TEXT NOT NULL)']
const SET_IF_ABSENT_SCRIPT = "redis.call('SET', KEYS[1], ARGV[1], 'NX') return redis.call('GET', KEYS[1])"

export interface Signer {
  sign(text: string): string
  verify(text: string, signature: string): boolean
}

const signature = (secret: string, text: string): string =>
  createHmac('sha256', secret).update(text).digest().toString('base64url', 0, 18)

async function loadOrStoreSecret(database: Database, generated: string): Promise<string> {
  await database.migrate('secrets', SCHEMA)
  const readStored = (): string | undefined =>
    (database.prepare("SELECT value FROM secrets WHERE name = 'signing'").all() as { value: string }[])[0]?.value
  if (!readStored())
    await database.write(() => database.prepare("INSERT OR IGNORE INTO secrets VALUES ('signing', ?)").run(generated))
  return readStored() ?? generated
}

/**
 * Signs with the operator's secret. Without one, it generates a secret and stores it for restarts and other instances.
 */
export async function openSigner(
  given: string | undefined,
  storage: { database?: Database; redis?: Redis },
): Promise<Signer> {
  const { database, redis } = storage
  const generated = randomBytes(32).toString('base64url')
  let secret = given ?? (database ? await loadOrStoreSecret(database, generated) : generated)
  // This instance still accepts the URLs that it signed before it could reach Redis.
  const accepted = new Set([secret])
  if (!given && redis) {
    const syncSecret = async (): Promise<void> => {
      secret = String(await redis.eval(SET_IF_ABSENT_SCRIPT, 1, 'descry:secret', secret).catch(() => secret))
      accepted.add(secret)
    }
    redis.on('ready', syncSecret)
    await syncSecret()
  }
  return {
    sign: (text) => signature(secret, text),
    verify: (text, presented) =>
      /^[\w-]{24}$/.test(presented) &&
      [...accepted].some((each) => timingSafeEqual(Buffer.from(signature(each, text)), Buffer.from(presented))),
  }
}

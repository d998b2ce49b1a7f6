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
  const kept = (): string | undefined =>
    (database.prepare("SELECT value FROM secrets WHERE name = 'signing'").all() as { value: string }[])[0]?.value
  if (!kept())
    await database.write(() => database.prepare("INSERT OR IGNORE INTO secrets VALUES ('signing', ?)").run(generated))
  return kept() ?? generated
}

/** Signs with the operator's secret, or with one that is kept where every instance and every restart finds it. */
export async function openSigner(
  given: string | undefined,
  kept: { database?: Database; redis?: Redis },
): Promise<Signer> {
  const { database, redis } = kept
  const generated = randomBytes(32).toString('base64url')
  let secret = given ?? (database ? await loadOrStoreSecret(database, generated) : generated)
  // What was signed before Redis could be reached stays good here.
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

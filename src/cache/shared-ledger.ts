import { hash } from 'node:crypto'
import type { Redis } from 'ioredis'
import { type Hold, memoryLedger, type SiteLedger } from '../net/manners/ledger.ts'
import type { Store } from './stores/store.ts'
import { WaryStore } from './stores/wary.ts'

/** It is asked before every request, so it is not waited for long. */
const PATIENCE = 250

const BOOK = `
local wait = math.max(0, redis.call('PTTL', KEYS[1]))
if wait <= tonumber(ARGV[2]) then redis.call('SET', KEYS[1], '', 'PX', wait + ARGV[1]) end
return wait`

const keyOf = (held: string): string => `descry:hold:${hash('sha256', held, 'base64url')}`

/** Holds are seen by every process that has the store. While it fails, each goes by its own. */
export function sharedLedger(shared: Store, book: SiteLedger['book']): SiteLedger {
  const own = memoryLedger()
  const store = new WaryStore(shared, PATIENCE)

  async function storedHold(key: string): Promise<Hold | undefined> {
    const stored = await store.try((each) => each.get(keyOf(key)))
    const [status = 0, endsAt = 0] = String(stored).split(' ').map(Number)
    return endsAt > Date.now() ? { status, milliseconds: endsAt - Date.now() } : undefined
  }

  return {
    book,
    heldFor: (key) => own.heldFor(key) ?? storedHold(key),
    async hold(key, hold) {
      own.hold(key, hold)
      const { status, milliseconds } = hold
      if (milliseconds <= ((await storedHold(key))?.milliseconds ?? 0)) return
      await store.try((each) => each.set(keyOf(key), `${status} ${Date.now() + milliseconds}`, Math.ceil(milliseconds)))
    },
  }
}

export const bookOnRedis =
  (redis: Redis, otherwise: SiteLedger['book']): SiteLedger['book'] =>
  (site, gap, patience) =>
    redis
      .eval(BOOK, 1, `descry:turn:${site}`, Math.ceil(gap), patience)
      .then(Number, () => otherwise(site, gap, patience))

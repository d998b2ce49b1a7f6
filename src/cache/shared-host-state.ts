import { hash } from 'node:crypto'
import type { Redis } from 'ioredis'
import { type Backoff, type HostState, memoryHostState } from '../net/politeness/host-state.ts'
import { CircuitBreaker } from './stores/circuit-breaker.ts'
import type { Store } from './stores/store.ts'

/** It is asked before every request, so it is not waited for long. */
const PATIENCE = 250

const BOOK = `
local wait = math.max(0, redis.call('PTTL', KEYS[1]))
if wait <= tonumber(ARGV[2]) then redis.call('SET', KEYS[1], '', 'PX', wait + ARGV[1]) end
return wait`

const keyOf = (held: string): string => `descry:hold:${hash('sha256', held, 'base64url')}`

/** Holds are seen by every process that has the store. While it fails, each goes by its own. */
export function sharedHostState(shared: Store, book: HostState['reserve']): HostState {
  const own = memoryHostState()
  const store = new CircuitBreaker(shared, PATIENCE)

  async function storedHold(key: string): Promise<Backoff | undefined> {
    const stored = await store.try((each) => each.get(keyOf(key)))
    const [status = 0, endsAt = 0] = String(stored).split(' ').map(Number)
    return endsAt > Date.now() ? { status, milliseconds: endsAt - Date.now() } : undefined
  }

  return {
    reserve: book,
    getBackoff: (key) => own.getBackoff(key) ?? storedHold(key),
    async setBackoff(key, hold) {
      own.setBackoff(key, hold)
      const { status, milliseconds } = hold
      if (milliseconds <= ((await storedHold(key))?.milliseconds ?? 0)) return
      await store.try((each) => each.set(keyOf(key), `${status} ${Date.now() + milliseconds}`, Math.ceil(milliseconds)))
    },
  }
}

export const reserveOnRedis =
  (redis: Redis, otherwise: HostState['reserve']): HostState['reserve'] =>
  (site, gap, patience) =>
    redis
      .eval(BOOK, 1, `descry:turn:${site}`, Math.ceil(gap), patience)
      .then(Number, () => otherwise(site, gap, patience))

import { hash } from 'node:crypto'
import type { Redis } from 'ioredis'
import { type Backoff, type HostState, memoryHostState } from '../net/politeness/host-state.ts'
import { CircuitBreaker } from './stores/circuit-breaker.ts'
import type { Store } from './stores/store.ts'

/** The store is read before every request, so it gets little time to answer. */
const STORE_TIMEOUT = 250

const RESERVE_SCRIPT = `
local wait = math.max(0, redis.call('PTTL', KEYS[1]))
if wait <= tonumber(ARGV[2]) then redis.call('SET', KEYS[1], '', 'PX', wait + ARGV[1]) end
return wait`

const keyOf = (key: string): string => `descry:hold:${hash('sha256', key, 'base64url')}`

/** Shares backoffs between all processes that use the store. While the store is down, each process uses its own. */
export function sharedHostState(shared: Store, reserve: HostState['reserve']): HostState {
  const own = memoryHostState()
  const store = new CircuitBreaker(shared, STORE_TIMEOUT)

  async function storedBackoff(key: string): Promise<Backoff | undefined> {
    const stored = await store.try((each) => each.get(keyOf(key)))
    const [status = 0, endsAt = 0] = String(stored).split(' ').map(Number)
    return endsAt > Date.now() ? { status, milliseconds: endsAt - Date.now() } : undefined
  }

  return {
    reserve,
    getBackoff: (key) => own.getBackoff(key) ?? storedBackoff(key),
    async setBackoff(key, backoff) {
      own.setBackoff(key, backoff)
      const { status, milliseconds } = backoff
      if (milliseconds <= ((await storedBackoff(key))?.milliseconds ?? 0)) return
      await store.try((each) => each.set(keyOf(key), `${status} ${Date.now() + milliseconds}`, Math.ceil(milliseconds)))
    },
  }
}

export const reserveOnRedis =
  (redis: Redis, fallback: HostState['reserve']): HostState['reserve'] =>
  (host, interval, maxWait) =>
    redis
      .eval(RESERVE_SCRIPT, 1, `descry:turn:${host}`, Math.ceil(interval), maxWait)
      .then(Number, () => fallback(host, interval, maxWait))

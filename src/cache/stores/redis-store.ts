import type { Redis } from 'ioredis'
import { groupOfKey, isImageKey, type Store } from './store.ts'

/** A list of `bytes key`, the oldest first, and their sum. */
const PICTURES = ['descry:cache:pictures', 'descry:cache:picture-bytes']

// A family is a sorted set of its keys, by the time at which they expire.
const SET = `
local ttl, now = tonumber(ARGV[2]), tonumber(ARGV[3])
local function keep(key) if redis.call('PTTL', key) < ttl then redis.call('PEXPIRE', key, ARGV[2]) end end
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
redis.call('ZREMRANGEBYSCORE', KEYS[2], 0, now)
redis.call('ZADD', KEYS[2], now + ttl, KEYS[1])
keep(KEYS[2])
if not KEYS[3] then return end
redis.call('RPUSH', KEYS[3], #ARGV[1] .. ' ' .. KEYS[1])
local total = redis.call('INCRBY', KEYS[4], #ARGV[1])
keep(KEYS[3])
keep(KEYS[4])
while total > tonumber(ARGV[4]) do
  local oldest = redis.call('LPOP', KEYS[3])
  if not oldest then return redis.call('DEL', KEYS[4]) end
  local bytes, key = string.match(oldest, '(%d+) (.+)')
  redis.call('DEL', key)
  total = redis.call('DECRBY', KEYS[4], bytes)
end`

/** Past `maxPictureBytes` the oldest pictures go. The rest is for Redis's own `maxmemory` to bound. */
export const redisStore = (redis: Redis, maxPictureBytes: number): Store => ({
  get: (key) => redis.get(key),
  set(key, value, ttl) {
    const family = groupOfKey(key)
    if (!family) return redis.set(key, value, 'PX', ttl)
    if (isImageKey(key) && value.length > maxPictureBytes) return undefined
    const keys = [key, family, ...(isImageKey(key) ? PICTURES : [])]
    return redis.eval(SET, keys.length, ...keys, value, ttl, Date.now(), maxPictureBytes)
  },
  keysOf: (family) => redis.zrangebyscore(family, '-inf', '+inf'),
  delete: (family, keys) => Promise.all([redis.del(keys), redis.zrem(family, keys)]),
})

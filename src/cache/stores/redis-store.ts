import type { Redis } from 'ioredis'
import { groupOfKey, isImageKey, type Store } from './store.ts'

/** The first key holds a list of `bytes key` items for the images, oldest first. The second holds their total size. */
const IMAGE_KEYS = ['descry:cache:pictures', 'descry:cache:picture-bytes']

// A group is stored as a sorted set of its keys, scored by their expiry times.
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

/** The oldest images are evicted above `maxImageBytes`. Everything else is bounded only by Redis's own `maxmemory`. */
export const redisStore = (redis: Redis, maxImageBytes: number): Store => ({
  get: (key) => redis.get(key),
  set(key, value, ttl) {
    const group = groupOfKey(key)
    if (!group) return redis.set(key, value, 'PX', ttl)
    if (isImageKey(key) && value.length > maxImageBytes) return undefined
    const keys = [key, group, ...(isImageKey(key) ? IMAGE_KEYS : [])]
    return redis.eval(SET, keys.length, ...keys, value, ttl, Date.now(), maxImageBytes)
  },
  keysOf: (group) => redis.zrangebyscore(group, '-inf', '+inf'),
  delete: (group, keys) => Promise.all([redis.del(keys), redis.zrem(group, keys)]),
})

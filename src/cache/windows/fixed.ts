import { keepNewest, type WindowAlgorithm, type WindowCount } from './algorithm.ts'

/** A window opens with an id's first take, and the count starts again when it ends. */
export const fixed: WindowAlgorithm = {
  infix: '',
  inMemory() {
    const windows = new Map<string, WindowCount>()
    return (id, cost, max, length) => {
      const now = Date.now()
      const open = windows.get(id)
      const window = open && open.endsAt > now ? open : { used: 0, endsAt: now + length }
      const before = { ...window }
      if (cost === 0 || window.used + cost > max) return before
      window.used += cost
      if (window !== open) keepNewest(windows, id, window)
      return before
    }
  },
  script: `
local used, cost = tonumber(redis.call('GET', KEYS[1]) or 0), tonumber(ARGV[1])
if cost > 0 and used + cost <= tonumber(ARGV[2]) then
  redis.call('INCRBY', KEYS[1], ARGV[1])
  if used == 0 then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
end
return {used, redis.call('PTTL', KEYS[1])}`,
}

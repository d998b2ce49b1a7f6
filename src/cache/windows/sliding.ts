import { keepNewest, type WindowAlgorithm } from './algorithm.ts'

interface Log {
  takes: { endsAt: number; cost: number }[]
  used: number
  /** The time at which the latest take expires. */
  endsAt: number
}

/** A sliding log. Each take counts for one window length, so no interval of that length ever exceeds the maximum. */
export const sliding: WindowAlgorithm = {
  infix: 'sliding:',
  inMemory() {
    const logs = new Map<string, Log>()
    return (id, cost, max, length) => {
      const now = Date.now()
      const log = logs.get(id) ?? { takes: [], used: 0, endsAt: 0 }
      while (log.takes[0] && log.takes[0].endsAt <= now) log.used -= log.takes.shift()?.cost ?? 0
      const before = { used: log.used, endsAt: log.takes[0]?.endsAt ?? now + length }
      if (cost === 0 || log.used + cost > max) return before
      log.used += cost
      log.endsAt = Math.max(log.endsAt, now + length)
      log.takes.push({ endsAt: log.endsAt, cost })
      keepNewest(logs, id, log)
      return before
    }
  },
  // Each list item holds a take's expiry and the running totals before and after it, so the count comes from the two
  // ends of the list. The script uses Redis's clock, which all instances share.
  script: `
local time = redis.call('TIME')
local now, cost = time[1] * 1000 + math.floor(time[2] / 1000), tonumber(ARGV[1])
local function take(at)
  local ends, before, after = string.match(redis.call('LINDEX', KEYS[1], at) or '', '(%d+) (%d+) (%d+)')
  return tonumber(ends), tonumber(before) or 0, tonumber(after) or 0
end
local first, base = take(0)
while first and first <= now do
  redis.call('LPOP', KEYS[1])
  first, base = take(0)
end
local last, _, total = take(-1)
if cost > 0 and total - base + cost <= tonumber(ARGV[2]) then
  local ends = math.max(last or 0, now + ARGV[3])
  redis.call('RPUSH', KEYS[1], string.format('%.0f %.0f %.0f', ends, total, total + cost))
  redis.call('PEXPIRE', KEYS[1], string.format('%.0f', ends - now))
end
return {total - base, first and first - now or -1}`,
}

import type { Redis } from 'ioredis'

/** Returns a warning, with the fix, for each Redis setting that could lose accepted jobs. */
export async function findDurabilityWarnings(redis: Redis): Promise<string[]> {
  // Hosted servers often deny CONFIG, and a few deny INFO too.
  const info = await redis.info().catch(() => '')
  const [, fsync = 'always'] = (await redis.config('GET', 'appendfsync').catch(() => [])) as string[]
  const warnings = [
    /^aof_enabled:0/m.test(info) && 'A restart of Redis will lose jobs. Set appendonly yes.',
    /^aof_enabled:1/m.test(info) &&
      fsync !== 'always' &&
      'A crash of Redis may lose the latest jobs. Set appendfsync always.',
    /^maxmemory_policy:(?!noeviction)/m.test(info) &&
      'Redis may evict jobs when it is full. Set maxmemory-policy noeviction.',
  ]
  return warnings.filter((warning) => warning !== false)
}

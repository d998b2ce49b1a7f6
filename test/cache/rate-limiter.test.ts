import { Redis } from 'ioredis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createLimiter } from '../../src/index.ts'
import { programPath, startRedis } from '../support/programs.ts'

async function onRedis() {
  const server = await startRedis()
  const redis = new Redis(server.url, { maxRetriesPerRequest: 0 }).on('error', () => {})
  onTestFinished(() => server.close().then(() => redis.disconnect()))
  return { server, redis }
}

const hasRedis = programPath('redis-server')

describe.each([['in memory', async () => ({})], ...(hasRedis ? [['on Redis', onRedis]] : [])])('%s', (_, open) => {
  const limiterOf = async (options) => createLimiter({ redis: (await open()).redis, ...options })

  test('each id has max takes, and peek counts nothing', async () => {
    const { take, peek } = await limiterOf({ max: 2, duration: '1m' })
    const reset = expect.closeTo(Date.now() / 1000 + 60, -1)
    for (const _ of [1, 2, 3]) expect(await peek('a')).toEqual({ allowed: true, limit: 2, remaining: 2, reset })
    const takes = await Promise.all(['a', 'a', 'a', 'b'].map((id) => take(id)))
    expect(takes.map(({ allowed, remaining }) => [allowed, remaining])).toEqual([
      [true, 1],
      [true, 0],
      [false, 0],
      [true, 1],
    ])
    expect(await peek('a')).toEqual({ allowed: false, limit: 2, remaining: 0, reset })
  })

  test('a sliding window frees each take by itself, where a fixed one frees them all', async () => {
    const { redis } = await open()
    async function freedAtOnce(window) {
      const { take, peek } = createLimiter({ redis, max: 5, duration: 60_000, window })
      // The first take is the shorter, so that the test waits for no more than it.
      await take('a', { cost: 2, duration: 300 })
      await take('a', { cost: 3 })
      expect(await take('a')).toMatchObject({ allowed: false, remaining: 0 })
      await expect.poll(async () => (await peek('a')).allowed).toBe(true)
      return (await peek('a')).remaining
    }
    expect([await freedAtOnce('fixed'), await freedAtOnce('sliding')]).toEqual([5, 2])
  })

  test('a sliding window is exact under many takes at once', async () => {
    const { take } = await limiterOf({ max: 50, window: 'sliding' })
    const takes = await Promise.all(Array.from({ length: 200 }, () => take('a')))
    expect(takes.filter(({ allowed }) => allowed).map(({ remaining }) => remaining)).toEqual(
      [...Array(50).keys()].reverse(),
    )
  })

  test('one call may have a max, a duration and a cost of its own', async () => {
    const { take, peek } = await limiterOf()
    expect(await take('a', { cost: 2501 })).toMatchObject({ allowed: false, limit: 2500, remaining: 2500 })
    expect(await take('a', { cost: 3, max: 4 })).toMatchObject({ allowed: true, limit: 4, remaining: 1 })
    expect(await peek('a')).toMatchObject({ limit: 2500, remaining: 2497 })
    expect(await take('b', { cost: 2500, duration: 100 })).toMatchObject({ remaining: 0 })
    await expect.poll(async () => (await peek('b')).remaining).toBe(2500)
  })
})

test.skipIf(!hasRedis)(
  'a namespace shares its counts and lets them expire; without Redis each counts alone',
  async () => {
    const { server, redis } = await onRedis()
    const [first, second, other] = ['mail', 'mail', 'login'].map((namespace) =>
      createLimiter({ redis, namespace, max: 1 }),
    )
    const allowed = async (limiter) => (await limiter.take('a')).allowed
    expect([await allowed(first), await allowed(second), await allowed(other)]).toEqual([true, false, true])
    expect(await redis.ttl('mail:a')).toBeCloseTo(3600, -1)
    await server.stop()
    expect([await allowed(first), await allowed(first)]).toEqual([true, false])
  },
)

test.each([
  [{ max: -1 }, /"max"/],
  [{ duration: 'soon' }, /"duration"/],
  [{ points: 5 }, /no option "points"/],
  [{ redis: 'redis://127.0.0.1' }, /ioredis client/],
])('%j is refused', (options, message) => {
  expect(() => createLimiter(options)).toThrow(message)
})

test('a take with no id, or with a wrong cost, is refused', async () => {
  const { take } = createLimiter()
  for (const args of [[undefined], ['a', { cost: -1 }]]) {
    await expect(take(...args)).rejects.toMatchObject({ code: 'invalid_option' })
  }
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { chunkSource } from '../../../src/model/bytes.ts'
import { RangeReader } from '../../../src/readers/imaging/range-reader.ts'

const FILE = Buffer.alloc(3_000_000, 'Thirty-one bytes, a prime count')

/** `maxRange` is the longest range that it gives, or 0 for none. */
async function openReader({ maxRange = FILE.length, budget = FILE.length, size = FILE.length }) {
  const given = []
  const openRange = async (start, end) => {
    given.push(FILE.subarray(start, Math.min(end, start + maxRange)))
    return chunkSource(given.slice(-1))
  }
  const reopen = async () => ({ status: 200, body: chunkSource([FILE.subarray(0, 70_000), FILE.subarray(70_000)]) })
  const reader = new RangeReader({ openRange: maxRange ? openRange : undefined, reopen }, budget)
  await reader.open(size ?? undefined)
  return { reader, given, fetched: () => given.reduce((sum, { length }) => sum + length, 0) }
}

test('whatever is read is the right bytes, and no more is fetched than the budget', async () => {
  const source = fc.record({
    maxRange: fc.constantFrom(0, 50_000, FILE.length),
    budget: fc.integer({ min: 1, max: FILE.length * 2 }),
    size: fc.constantFrom(null, FILE.length),
  })
  await fc.assert(
    fc.asyncProperty(source, fc.array(fc.nat(FILE.length + 9)), async (how, starts) => {
      const { reader, fetched } = await openReader(how)
      const results = await Promise.allSettled(starts.map((start) => reader.read(start)))
      for (const [index, { value, reason }] of results.entries()) {
        const start = starts[index]
        if (reason) expect([reason.code, how.budget < FILE.length]).toEqual(['too_large', true])
        else
          expect([FILE.subarray(start, start + value.length).equals(value), value.length > 0]).toEqual([
            true,
            start < reader.size,
          ])
      }
      expect(fetched()).toBeLessThanOrEqual(how.budget)
    }),
    { numRuns: 60 },
  )
})

test('a sweep takes few requests, and nothing twice', async () => {
  const { reader, given, fetched } = await openReader({})
  expect([FILE.equals(await reader.readAll()), given.length, fetched()]).toEqual([true, 5, FILE.length])
})

test('a server that gives next to nothing at a time is not asked for ever', async () => {
  const { reader, given } = await openReader({ maxRange: 1 })
  await expect(reader.readAll()).rejects.toThrow('more than 200 requests')
  expect(given).toHaveLength(200)
})

test('a file that is shorter than it said is a failure of the network', async () => {
  for (const maxRange of [0, FILE.length]) {
    const { reader } = await openReader({ maxRange, size: FILE.length * 2, budget: 1e9 })
    await expect(reader.readAll()).rejects.toMatchObject({ code: 'network' })
  }
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { chunkSource } from '../../../src/model/bytes.ts'
import { RangeReader } from '../../../src/readers/imaging/range-reader.ts'

const FILE = Buffer.alloc(3_000_000, 'Thirty-one bytes, a prime count')

/** `maxRange` is the longest range that the source returns, or 0 if it does not support ranges. */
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

test('every read returns the right bytes, and fetching stays within the budget', async () => {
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
        if (reason) {
          expect(reason.code).toBe('too_large')
          expect(how.budget).toBeLessThan(FILE.length)
        } else {
          expect(FILE.subarray(start, start + value.length).equals(value)).toBe(true)
          expect(value.length > 0).toBe(start < reader.size)
        }
      }
      expect(fetched()).toBeLessThanOrEqual(how.budget)
    }),
    { numRuns: 60 },
  )
})

test('a sequential read takes few requests and fetches nothing twice', async () => {
  const { reader, given, fetched } = await openReader({})
  expect(FILE.equals(await reader.readAll())).toBe(true)
  expect(given.length).toBe(5)
  expect(fetched()).toEqual(FILE.length)
})

test('the number of requests is limited if the server returns tiny ranges', async () => {
  const { reader, given } = await openReader({ maxRange: 1 })
  await expect(reader.readAll()).rejects.toThrow('more than 200 requests')
  expect(given).toHaveLength(200)
})

test('a file that is shorter than its stated size is a network error', async () => {
  for (const maxRange of [0, FILE.length]) {
    const { reader } = await openReader({ maxRange, size: FILE.length * 2, budget: 1e9 })
    await expect(reader.readAll()).rejects.toMatchObject({ code: 'network' })
  }
})

import { expect, test } from 'vitest'
import { PageSource } from './source.ts'
import { ValueCache } from './value-cache.ts'

test('each value gets its own answer, and one that comes again is not read again', () => {
  const values = Array.from({ length: 2000 }, (_, index) => `${'col-'.repeat(index % 5)}${index}`)
  const source = new PageSource()
  let reads = 0
  const repeats = new ValueCache(source, (bytes, start, end) => {
    reads++
    return values.indexOf(new TextDecoder().decode(bytes.subarray(start, end)))
  })
  const answerTo = (value) => {
    const start = source.bytes.length
    source.append(new TextEncoder().encode(value))
    return repeats.get(start, source.bytes.length)
  }
  expect(values.map(answerTo)).toEqual([...values.keys()])
  expect([answerTo(values.at(-1)), reads]).toEqual([1999, 2000])
})

import { expect, test } from 'vitest'
import { PageSource } from './source.ts'
import { ValueCache } from './value-cache.ts'

test('each value gets its own result, and a repeated value is not parsed again', () => {
  const values = Array.from({ length: 2000 }, (_, index) => `${'col-'.repeat(index % 5)}${index}`)
  const source = new PageSource()
  let reads = 0
  const cache = new ValueCache(source, (bytes, start, end) => {
    reads++
    return values.indexOf(new TextDecoder().decode(bytes.subarray(start, end)))
  })
  const lookUp = (value) => {
    const start = source.bytes.length
    source.append(new TextEncoder().encode(value))
    return cache.get(start, source.bytes.length)
  }
  expect(values.map(lookUp)).toEqual([...values.keys()])
  expect(lookUp(values.at(-1))).toBe(1999)
  expect(reads).toBe(2000)
})

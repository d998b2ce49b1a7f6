import { expect, test } from 'vitest'
import { nodeRuntime } from '../../../src/pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../../../src/pipeline/previewer.ts'
import { previewOf } from '../../support/pages.ts'

const NESTED = `<title>Deep</title><h1>Top</h1>${'<div>'.repeat(400)}`
/** This selector makes the engine try every way of choosing twelve of the 400 nested elements. */
const COSTLY = { selector: `${'div:has('.repeat(12)}q${')'.repeat(12)}` }
const TOP = { selector: 'h1' }

test('a costly selector stops at the deadline, keeps the results of earlier rules and blocks no other preview', async () => {
  const order = []
  const slow = previewOf(NESTED, { timeout: 5000, data: { top: TOP, costly: COSTLY } }).finally(() =>
    order.push('slow'),
  )
  await new Promise((resolve) => setTimeout(resolve, 300))
  expect((await previewOf(NESTED, { data: { top: TOP } })).data).toEqual({ top: 'Top' })
  order.push('quick')
  expect(await slow).toMatchObject({
    title: expect.any(String),
    data: { top: 'Top', costly: null },
    warnings: [{ code: 'timeout', message: expect.stringContaining('"costly"') }],
  })
  expect(order).toEqual(['quick', 'slow'])
})

test('costly rules all time out even if they outnumber the threads, and later rules still work', async () => {
  const results = await Promise.all(
    Array.from({ length: 7 }, () => previewOf(NESTED, { timeout: 500, data: { costly: COSTLY } })),
  )
  expect(results.map(({ warnings }) => warnings[0].code)).toEqual(Array(7).fill('timeout'))
  expect((await previewOf(NESTED, { data: { top: TOP } })).data).toEqual({ top: 'Top' })
})

test('the caller can abort a costly rule', async () => {
  const options = { timeout: 60_000, signal: AbortSignal.timeout(300), data: { costly: COSTLY } }
  await expect(previewOf(NESTED, options)).rejects.toMatchObject({ name: 'TimeoutError' })
})

test.each([
  ['1000 levels', '<div>'.repeat(200_000)],
  ['200000 elements', '<br>'.repeat(250_000)],
])('a page is read up to %s', async (limit, rest) => {
  const { data, warnings } = await previewOf(`<h1>Top</h1>${rest}`, {
    timeout: 25_000,
    data: { top: TOP, text: { attr: 'text' } },
  })
  expect(data).toEqual({ top: 'Top', text: 'Top' })
  expect(warnings).toContainEqual({ code: 'limit', message: expect.stringContaining(limit) })
})

test('a page at the depth limit can be converted to Markdown', async () => {
  const { data } = await previewOf(`<h1>Top</h1>${'<div>'.repeat(200_000)}`, {
    timeout: 25_000,
    data: { it: { attr: 'markdown' } },
  })
  expect(data).toEqual({ it: '# Top' })
})

test('matches and their size are limited', async () => {
  const many = await previewOf('<p>a'.repeat(6000), { data: { all: { selectorAll: 'p' } } })
  expect(many.data.all).toHaveLength(5000)
  expect(many.warnings).toMatchObject([{ code: 'limit' }])
  const large = await previewOf(`${'<div>'.repeat(100)}${'a'.repeat(1_000_000)}`, {
    data: { all: { selectorAll: 'div' } },
  })
  expect(large.data.all).toHaveLength(15)
  expect(large.warnings).toMatchObject([{ code: 'limit' }])
})

test('rules run on the main thread if the runtime has no worker threads', async () => {
  const { extract } = createUncachedPreviewer({ ...nodeRuntime(), workerPool: undefined })
  const input = { url: 'lantern.example', body: `<h1>Top</h1>${'<div>'.repeat(200_000)}` }
  expect((await extract(input, { data: { top: TOP, text: { attr: 'text' } } })).data).toEqual({
    top: 'Top',
    text: 'Top',
  })
})

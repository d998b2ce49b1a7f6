import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sliceText } from '../../src/views/slices/slice.ts'
import { descryInProcess } from '../support/command-in-process.ts'
import { PROSE } from '../support/pages.ts'
import { problemIn, serviceOn } from '../support/service.ts'

function slicesOf(text, maxLength) {
  const slices = [sliceText(text, 0, maxLength)]
  while (slices.at(-1).nextOffset) slices.push(sliceText(text, slices.at(-1).nextOffset, maxLength))
  return slices.map((slice) => slice.text)
}

test.each([
  ['between blocks', 'Ebb.\n\nFlow and ebb again.', 20, ['Ebb.\n\n', 'Flow and ebb again.']],
  ['before a heading, not after it', 'Ebb.\n\n## Flow\n\nIt rises.', 20, ['Ebb.\n\n', '## Flow\n\nIt rises.']],
  ['before code with a blank line', 'Ebb.\n\n```\na\n\nb\n```', 16, ['Ebb.\n\n', '```\na\n\nb\n```']],
  [
    'between the rows of a long table',
    'A\n\n| 1 | 2 |\n| 3 | 4 |\n| 5 |',
    18,
    ['A\n\n| 1 | 2 |\n', '| 3 | 4 |\n| 5 |'],
  ],
  ['after a sentence of a long paragraph', 'It ebbs now. It flows later.', 20, ['It ebbs now. ', 'It flows later.']],
  [
    'after code that it starts in',
    '```\nebb ebb ebb\nb\n```\n\nc\nddd dddd',
    16,
    ['```\nebb ebb ebb\n', 'b\n```\n\n', 'c\nddd dddd'],
  ],
  ['between characters', '🌊🌊', 3, ['🌊', '🌊']],
])('a slice ends %s', (_name, text, maxLength, expected) => expect(slicesOf(text, maxLength)).toEqual(expected))

test('the slices are well-formed, within the limit, and add up to the text', () => {
  const parts = fc.array(fc.constantFrom('ebb', ' ', '\n', '\n\n', '\r\n', '```', '## ', '🌊', '。', '. '), {
    maxLength: 60,
  })
  fc.assert(
    fc.property(parts, fc.integer({ min: 2, max: 30 }), (chosen, maxLength) => {
      const slices = slicesOf(chosen.join(''), maxLength)
      expect(slices.join('')).toBe(chosen.join(''))
      expect(slices.filter((slice) => slice.length > maxLength || !slice.isWellFormed())).toEqual([])
    }),
  )
})

const url = 'https://example.com/tides'
const PAGE = `<title>Tides</title><article>${PROSE}<h2>Ebb</h2>${PROSE}</article>`

test('/v1/read gives slices from one fetch, and descry read prints the same', async () => {
  const { get, calls } = await serviceOn({ [url]: PAGE }, { sideRequests: false })
  const read = async (query) => (await get('/v1/read', { url, ...query })).text()
  const first = await read({ maxLength: 300 })
  expect(first).toMatch(/^---\ntitle: "Tides"\n.*\nnextOffset: 259\ntotalLength: 524\n---\n\nThe keeper/)
  const last = await read({ offset: 259 })
  expect(last).toContain('offset: 259\ntotalLength: 524\n---\n\n## Ebb\n')
  expect(await read()).not.toContain('offset')
  expect(calls).toHaveLength(1)
  const printed = async (...flags) =>
    (await descryInProcess(['read', '-', '--url', url, ...flags], { input: PAGE })).stdout
  expect(await printed('--max-length', '300')).toBe(first)
  expect(await printed('--offset=259')).toBe(last)
})

test.each([
  ['offset', '--offset', '524', /only 524 characters/],
  ['offset', '--offset', '-1', /offset.* 0 or more/],
  ['maxLength', '--max-length', '0', /at least 1/],
  ['maxLength', '--max-length', 'all', /at least 1/],
])('%s (%s) of %s is refused', async (name, flag, value, message) => {
  const { get } = await serviceOn({ [url]: PAGE })
  const { detail } = await problemIn(get('/v1/read', { url, [name]: value }), 400, 'invalid_option')
  expect(detail).toMatch(message)
  const result = await descryInProcess(['read', '-', flag, value], { input: PAGE })
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) })
})

import { expect, test } from 'vitest'
import { measureContent } from './measure.ts'

test.each([
  ['', 0],
  ["It's a well-known fact — isn't it? 42 • |", 7],
  ['오늘은 날씨가 좋습니다', 3],
  ['我们今天去北京。', 4],
  ['私は学生です。', 4],
  ['ฉันชอบกินข้าว', 4],
  ['我们用TypeScript和Node', 5],
])('%j has %i words', (text, words) => expect(measureContent({ text: text, markdown: '' }).words).toBe(words))

test('minutes are rounded up, and are 0 for an empty text', () => {
  expect(
    [0, 1, 238, 239].map((count) => measureContent({ text: 'word '.repeat(count), markdown: '' }).minutes),
  ).toEqual([0, 1, 1, 2])
})

test('a long text with no spaces has its word count extrapolated', () => {
  expect(measureContent({ text: '我们今天去北京。'.repeat(50_000), markdown: '' })).toMatchObject({
    words: 200_000,
    minutes: 841,
  })
})

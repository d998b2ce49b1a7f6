import { describe, expect, test } from 'vitest'
import { previewOfBytes } from '../../fixtures/files/index.ts'
import { pageOf, pdfOf } from '../../fixtures/files/made.ts'

const PROSE = 'Spring tides follow the new and the full moon by about two days, as the harbour master has observed.'
const read = (...pages) => previewOfBytes(pdfOf(pages.map((lines) => pageOf(...lines))), { include: ['content'] })
const markdownOf = async (...pages) => (await read(...pages)).content.markdown
const at = (x, y, text, font = 'F') => [text, 11, y, font, x]
const row = (y, ...cells) => cells.flatMap((text, column) => (text ? [at(40 + column * 150, y, text)] : []))
const HEADER = '| Port | Morning | Evening |\n| --- | --- | --- |'

describe('a table in a PDF', () => {
  test('keeps its empty cells in their place, and the text around it', async () => {
    const rows = [row(686, 'Port', 'Morning', 'Evening'), row(672, 'Dover', '', '0.8'), row(658, '', '2.2', '1|2')]
    expect(await markdownOf([at(40, 700, PROSE), ...rows.flat(), at(40, 644, PROSE)])).toBe(
      `${PROSE}\n\n${HEADER}\n| Dover |  | 0.8 |\n|  | 2.2 | 1\\|2 |\n\n${PROSE}`,
    )
  })

  test('keeps a wrapped cell and a row with one cell', async () => {
    const wrapped = [at(40, 680, 'Newlyn'), at(190, 680, 'High and'), at(190, 667, 'rising'), at(340, 680, 'Low')]
    const page = [
      ...row(700, 'Port', 'Morning', 'Evening'),
      ...wrapped,
      ...row(647, 'Looe'),
      ...row(627, 'Hull', '1', '2'),
    ]
    expect(await markdownOf(page)).toBe(
      `${HEADER}\n| Newlyn | High and rising | Low |\n| Looe |  |  |\n| Hull | 1 | 2 |`,
    )
  })

  test('does not take the next row for the second line of a cell', async () => {
    const page = [
      row(700, 'Port', 'Morning', 'Evening'),
      row(686, 'Looe', 'calm'),
      row(672, '', 'rough', '2'),
      row(658, '', '', '3'),
      row(644, 'Hull', '4', '5'),
    ]
    expect(await markdownOf(page.flat())).toBe(
      `${HEADER}\n| Looe | calm |  |\n|  | rough | 2 |\n|  |  | 3 |\n| Hull | 4 | 5 |`,
    )
  })

  test('puts numbers that are aligned right under their header', async () => {
    const numbers = (y, port) => [at(40, y, port), at(300, y, '5.1'), at(450, y, '5.3')]
    expect(
      await markdownOf([...row(700, 'Port', 'Morning', 'Evening'), ...numbers(686, 'Looe'), ...numbers(672, 'Hull')]),
    ).toBe(`${HEADER}\n| Looe | 5.1 | 5.3 |\n| Hull | 5.1 | 5.3 |`)
  })

  test('goes on across a page break', async () => {
    const page = (port) => [...row(700, 'Port', 'Morning', 'Evening'), ...row(686, port, '1', '2')]
    expect(await markdownOf(page('Looe'), page('Hull'))).toBe(`${HEADER}\n| Looe | 1 | 2 |\n| Hull | 1 | 2 |`)
  })

  test.each([
    ['numbered headings', [row(700, '3', 'Tides'), row(680, '3.1', 'Neaps')]],
    ['an equation', [row(700, 'h(t)', '= a + b'), row(680, 'g(t)', '= c')]],
  ])('is not found in %s', async (_, rows) => expect(await markdownOf(rows.flat())).not.toContain('|'))

  test('is not found in two columns of prose', async () => {
    const column = (x, word) =>
      [700, 686, 672].map((y) => at(x, y, `the ${word} tide follows the moon by two days and`))
    const markdown = await markdownOf([...column(40, 'spring'), ...column(320, 'neap')])
    expect(markdown).toMatch(/^(?:the spring [a-z ]+?){3}(?:the neap [a-z ]+?){3}$/)
  })
})

test('a list in a PDF is nested by its indentation, and keeps a wrapped item whole', async () => {
  const page = [
    at(40, 700, '1.'),
    at(60, 700, 'Check the gauge on the north quay before the boats leave the harbour.'),
    at(60, 686, 'Write the height down.'),
    at(60, 672, '- Red'),
    at(60, 658, '- White'),
    at(40, 644, '2.'),
    at(60, 644, 'Call.'),
  ]
  expect(await markdownOf(page)).toBe(
    '1. Check the gauge on the north quay before the boats leave the harbour. Write the height down.\n   - Red\n   - White\n2. Call.',
  )
})

test('code in a PDF keeps its lines, its indentation and its blank lines', async () => {
  const code = [at(40, 670, 'if (high) {', 'C'), at(66.4, 657, 'warn(*p)', 'C'), at(40, 631, '}', 'C')]
  expect(await markdownOf([at(40, 700, PROSE), ...code])).toBe(
    `${PROSE}\n\n\`\`\`\nif (high) {\n    warn(*p)\n\n}\n\`\`\``,
  )
})

test('a typewritten page is not code', async () => {
  const page = [at(40, 700, 'The gauge was read at noon and', 'C'), at(40, 687, 'again at dusk.', 'C')]
  expect(await markdownOf(page)).toBe('The gauge was read at noon and again at dusk.')
})

describe('in a short PDF', () => {
  test.each([
    ['a header in the size of the text', () => ['Harbour Board', 11, 770]],
    ['a small header', () => ['Harbour Board', 8, 770]],
    ['a footer with the page number', (number) => [`Harbour Board, page ${number}`, 11, 30]],
    ['"Page 1 of 2"', (number) => [`Page ${number} of 2`, 11, 30]],
  ])('%s is dropped, and the sentence goes on', async (_, line) => {
    const pages = [
      [line(1), at(40, 700, 'The gauge was read at noon and')],
      [at(40, 700, 'again at dusk.'), line(2)],
    ]
    expect(await markdownOf(...pages)).toBe('The gauge was read at noon and again at dusk.')
  })

  test('the number of the only page is dropped', async () => {
    expect(await markdownOf([at(40, 700, PROSE), at(40, 30, 'Page 1 of 1')])).toBe(PROSE)
  })

  test('text that differs between the pages is kept', async () => {
    const page = (total) => [at(40, 770, `Total: ${total}`), at(40, 700, PROSE)]
    expect(await markdownOf(page(40), page(75))).toBe(`Total: 40\n\n${PROSE}\n\nTotal: 75\n\n${PROSE}`)
  })
})

test('a header that names the chapter is dropped from a long PDF', async () => {
  const pages = ['Tides', 'Winds', 'Lights'].flatMap((name) => Array(3).fill([at(40, 770, name), at(40, 700, PROSE)]))
  expect(await markdownOf(...pages)).toBe(Array(9).fill(PROSE).join('\n\n'))
})

test('a PDF that is mostly scanned says how many pages have no text', async () => {
  const { content, warnings } = await read([at(40, 700, PROSE)], [], [])
  expect(content.text).toBe(PROSE)
  expect(warnings).toEqual([{ code: 'no_text', message: expect.stringContaining("2 of the PDF's 3 pages") }])
})

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FACT_LABELS } from '../../src/model/facts.ts'
import { SITES } from '../../src/readers/sites/index.ts'

const page = readFileSync('docs/sites.md', 'utf8')

const rowOf = ({ name, links = {}, api }) => {
  const keys = Object.entries(links).map(([key, { player }]) => `\`${key}\`${player ? ' ▶' : ''}`)
  return [name, keys.join(', '), api ? 'Yes' : '']
}

/** Writes a Markdown table, padded as Biome pads it. Biome counts a Chinese character as two columns. */
function formatTable(head, rows) {
  const widthOf = (cell) => cell.replace(/\p{sc=Han}/gu, '..').length
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => widthOf(row[column]))))
  const line = (row) =>
    `| ${row.map((cell, column) => cell + ' '.repeat(widths[column] - widthOf(cell))).join(' | ')} |\n`
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('')
}

test('the table of sites matches the site definitions (run with -u to regenerate it)', async () => {
  const table = /^\| Site .*\n(?:\|.*\n)*/m
  expect(page).toMatch(table)
  const written = page.replace(table, formatTable(['Site', 'Keys', 'API'], SITES.map(rowOf)))
  await expect(written).toMatchFileSnapshot('../../docs/sites.md')
})

test('the manual lists every fact name', () =>
  expect(Object.keys(FACT_LABELS).filter((name) => !page.includes(`\`${name}\``))).toEqual([]))

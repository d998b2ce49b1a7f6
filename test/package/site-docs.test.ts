import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FACT_LABELS } from '../../src/model/facts.ts'
import { SITES } from '../../src/readers/sites/index.ts'

const page = readFileSync('docs/sites.md', 'utf8')

const rowOf = ({ name, links = {}, api }) => {
  const keys = Object.entries(links).map(([key, { player }]) => `\`${key}\`${player ? ' ▶' : ''}`)
  return `| ${name} | ${keys.join(', ')} | ${api ? 'Yes' : ''} |\n`
}

test('the table of sites is that of the site files; -u writes it anew', async () => {
  const table = /(?<=^\| Site .*\n.*\n)(?:\|.*\n)*/m
  expect(page).toMatch(table)
  await expect(page.replace(table, SITES.map(rowOf).join(''))).toMatchFileSnapshot('../../docs/sites.md')
})

test('every name of a fact is in the manual', () =>
  expect(Object.keys(FACT_LABELS).filter((name) => !page.includes(`\`${name}\``))).toEqual([]))

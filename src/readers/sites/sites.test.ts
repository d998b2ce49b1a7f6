import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { SITES } from './index.ts'
import { linksFor, matchLink } from './table/match.ts'
import { parsePlatformTable } from './table/schema.ts'
import { builtInTable } from './table/table.ts'

const table = builtInTable()
const match = (link) => matchLink(table, new URL(link))

test('every site is listed, and no two have a key in common', async () => {
  const files = readdirSync(new URL('.', import.meta.url)).filter((name) => /^(?!index\.)[\w-]+\.ts$/.test(name))
  for (const name of files) {
    const [site] = Object.values(await import(`./${name.slice(0, -3)}.ts`))
    expect(SITES, `add ${name} to index.ts`).toContain(site)
  }
  expect(Object.keys(table.platforms)).toEqual(SITES.flatMap(({ links = {} }) => Object.keys(links)))
})

test("the table passes the checks that a user's file must pass", () => {
  expect(parsePlatformTable(table, 'the built-in table')).toEqual(table)
})

describe.each(Object.entries(table.platforms))('%s', (key, entry) => {
  test('extracts the id of each sample, and matches its own web link', () => {
    expect(Object.keys(entry.samples).length).toBeGreaterThan(0)
    for (const [link, id] of Object.entries(entry.samples)) {
      expect(match(link), link).toMatchObject({ key, values: { id } })
      if (entry.webLink) expect(match(match(link).links.webUrl).links).toEqual(linksFor(table, key, id))
    }
  })
})

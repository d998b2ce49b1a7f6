import { afterEach, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { github } from '../../../src/readers/sites/github.ts'

const page = { url: 'https://github.com/lantern/tides', body: '<title>Tide tables</title>' }
const { read } = github
afterEach(() => {
  github.read = read
})

test("a site's own code sees the link and the page, and its claims go before the table's", async () => {
  github.read = ({ values }, reading) => [
    { source: 'own', rank: 'ahead', values: { siteName: `${values.id2}: ${reading.page.found.titles[0]}` } },
  ]
  expect((await extract(page)).siteName).toBe('tides: Tide tables')
})

test('its failure is a warning', async () => {
  github.read = () => Promise.reject(new Error('the API is down.'))
  expect(await extract(page)).toMatchObject({
    siteName: 'GitHub',
    warnings: [{ code: 'site', message: 'GitHub was not read: the API is down.' }],
  })
})

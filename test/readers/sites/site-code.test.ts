import { afterEach, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { github } from '../../../src/readers/sites/github.ts'

const page = {
  url: 'https://github.com/lantern/tides',
  body: '<title>Tide tables</title><p class="a note" data-by="ada">Low <b>water</b><p class=note>High<div id=x><p>In</div>',
}
const { read } = github
afterEach(() => {
  github.read = read
})

test("a site's code receives the link and the page, and its values take priority over the table's", async () => {
  github.read = ({ values, tag }) => ({ siteName: `${values.id2}: ${tag('title')}` })
  expect((await extract(page)).siteName).toBe('tides: Tide tables')
})

test.each([
  ['.note', ['Low water', 'High']],
  ['p.a[data-by=ada] b', ['water']],
  ['[data-by^=a]', ['Low water']],
  ['[data-by$=x]', []],
  ['#x p', ['In']],
  ['.not', []],
])("a site's code can query the page with %s", async (selector, keywords) => {
  github.read = ({ markup }) => ({ keywords: markup.all(selector).map(({ text }) => text) })
  expect((await extract(page)).keywords).toEqual(keywords)
})

test('a value of the wrong type is ignored', async () => {
  github.read = () => ({ title: 7, authors: [{}], description: 'Kept' })
  expect(await extract(page)).toMatchObject({ title: 'Tide tables', description: 'Kept', warnings: [] })
})

test("an error in a site's code becomes a warning", async () => {
  github.read = () => {
    throw new Error('the page is odd.')
  }
  expect(await extract(page)).toMatchObject({
    siteName: 'GitHub',
    warnings: [{ code: 'site', message: 'GitHub was not read: the page is odd.' }],
  })
})

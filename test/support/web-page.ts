import { expect } from 'vitest'
import { openTab, picture } from './browser.ts'
import { meta } from './pages.ts'
import { mockFetch } from './server.ts'
import { service } from './service.ts'

export const EBB = 'https://lantern.example/ebb'
export const FLOW = 'https://lantern.example/flow'
export const tags = (values) =>
  Object.entries(values)
    .map((tag) => meta(...tag))
    .join('')
export const GOOD = {
  'og:title': 'Ebb tide',
  'og:description': 'The water leaves the bay.',
  'og:image': 'https://pictures.example/large.png',
}
export const PAGES = { [EBB]: `<title>Low water</title>${tags(GOOD)}`, [FLOW]: '<title>Flow</title>' }

const web = (url) => (url.includes('large') ? picture() : url.includes('small') ? picture(120, 90) : undefined)

/** Starts a service that fetches from `replies`, and opens its web page in a tab. */
export async function visit(path = '/', { replies = PAGES, settings = {}, ...options } = {}) {
  const { fetch, calls } = mockFetch(replies)
  const descry = await service({ fetch, ...settings })
  const tab = await openTab({ web, ...options })
  const { page } = tab
  await page.goto(descry.url + path)
  const titles = () => page.locator('.descry-title').allTextContents()
  return {
    ...tab,
    descry,
    calls,
    shows: (...expected) => expect.poll(titles).toEqual(expected),
    details: page.getByRole('tabpanel'),
    openTab: (name) => page.getByRole('tab', { name }).click(),
    async paste(text) {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text)
      await page.locator('#typed').press('Control+V')
    },
    async copy(name) {
      await page.getByRole('button', { name: `Copy ${name}`, exact: true }).click()
      await page.getByRole('button', { name: `Copied ${name}`, exact: true }).waitFor()
      return page.evaluate(() => navigator.clipboard.readText())
    },
  }
}

import { describe, expect, test } from 'vitest'
import { hasChromium } from '../support/browser.ts'
import { EBB, GOOD, PAGES, tags, visit } from '../support/web-page.ts'

const page = (changes, more = '') => `<title>Low water at the quay</title>${tags({ ...GOOD, ...changes })}${more}`
const PIXEL = `data:image/png;base64,${'A'.repeat(120)}`
const LONG = 'The water leaves the bay twice a day and uncovers the extraordinarily wide mudflats, '.repeat(4)
const jsonLd = (description) =>
  `<script type="application/ld+json">${JSON.stringify({ '@type': 'Article', description })}</script>`

const CASES = [
  [page({ 'og:image': '' }), 'No image'],
  [page({ 'og:image': 'https://pictures.example/small.png' }), 'The image is too small'],
  [page({ 'og:image': 'https://pictures.example/gone.png' }), 'The image does not load'],
  [page({ 'og:image': '/large.png' }), 'og:image is a relative URL'],
  [page({ 'og:image': 'undefined' }), 'og:image was rejected'],
  [page({ 'og:image': PIXEL }), 'og:image is a data: URL', 'The image does not load'],
  [page({ 'og:image': 'data:image/svg+xml,x' }), 'og:image is a data: URL'],
  [page({ 'og:image:width': '400', 'og:image:height': '400' }), 'The stated image size is wrong'],
  [page({ 'og:title': 'The water leaves the bay and...' }), 'The title is cut'],
  [page({ 'og:title': 'Ebb and flow '.repeat(9), 'og:description': '' }), 'The title will be cut', 'No description'],
  [page({ 'og:title': '{{ page.title }}' }), 'og:title was rejected'],
  [page({ 'twitter:title': 'undefined' }), 'twitter:title was rejected'],
  [page({ 'og:title': 'undefined' }), 'og:title was rejected'],
  [tags({ ...GOOD, 'og:title': 'The Lantern', 'og:site_name': 'The Lantern' }), 'The title is only the site’s name'],
  [page({ 'og:title': 'The Lantern', 'og:site_name': 'The Lantern' }), 'og:title was rejected'],
  [page({ 'og:description': '{{ page.summary }}' }), 'og:description was rejected'],
  [page({ 'og:description': '' }, jsonLd(GOOD['og:description'])), 'No description tag'],
  [page({ 'twitter:card': 'large_image' }), 'twitter:card is not valid'],
  [page({ 'og:title': '' }, '<meta property="og:title" value="Ebb tide">'), 'value= is used in place of content='],
  [page({}, '<!-- <meta property="og:title" value="Old"> -->'), 'Nothing to fix'],
]

describe.skipIf(!hasChromium)('advice for publishers', { timeout: 120_000 }, () => {
  test('names each fault, and sees each change when Preview is pressed again', async () => {
    let html = PAGES[EBB]
    const { page, details, openTab, faults } = await visit(`/?url=${EBB}`, { replies: () => html })
    await openTab('Fixes')
    await details.getByText('Nothing to fix').waitFor()
    expect(await page.locator('#fetched').textContent()).toMatch(/^Fetched .*\d:\d\d/)
    for (const [next, ...expected] of CASES) {
      html = next
      await page.getByRole('button', { name: 'Preview', exact: true }).click()
      await expect.poll(() => details.getByRole('heading').allTextContents(), { message: next }).toEqual(expected)
    }
    expect(faults).toEqual([])
  })

  test('says why a tag lost, and suggests tags that end at a word and can be copied', async () => {
    const html = page({ 'og:title': '{{ page.title }}', 'og:description': '' }, jsonLd(LONG))
    const { details, openTab, copy } = await visit(`/?url=${EBB}`, { replies: () => html })
    await openTab('Fixes')
    await details.getByText('“{{ page.title }}” is a placeholder').waitFor()
    expect(await copy('the fix for “og:title was rejected”')).toBe(
      '<meta property="og:title" content="Low water at the quay">',
    )
    expect(await copy('the fix for “No description tag”')).toMatch(/mudflats, The water leaves the bay twice">$/)
  })

  test.each([320, 360, 390])('Refresh can be tapped at %i pixels', async (width) => {
    let html = page({ 'og:title': 'undefined' })
    const options = { replies: () => html, viewport: { width, height: 740 }, hasTouch: true }
    const { page: tab, shows } = await visit(`/?url=${EBB}`, options)
    await shows('Low water at the quay')
    html = PAGES[EBB]
    await tab.getByRole('button', { name: 'Refresh' }).tap()
    await shows('Ebb tide')
  })
})

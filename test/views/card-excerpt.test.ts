import { load } from 'cheerio'
import { describe, expect, test } from 'vitest'
import { cardStyles, toCard } from '../../src/index.ts'
import { axeViolations, hasChromium, openTab, overflowsSideways, picture } from '../support/browser.ts'
import { EXCERPTS } from '../support/cards.ts'

const { post, snippet } = EXCERPTS
const HOSTILE = `"'><img src=x onerror=alert(1)></div><script>alert(1)</script>`

test('a post shows its author, its lines, its images and its quote', () => {
  const $ = load(toCard(post))
  expect($('a[href]').text()).toBe('Ada Moss')
  expect($('.descry-handle').first().text()).toBe('@ada.example')
  expect($('.descry-avatar img').attr('src')).toBe(post.post.author.avatar)
  expect($('.descry-words').html()).toBe('Low water at six.<br><br>Bring boots.')
  expect($('.descry-card > .descry-images img').attr('alt')).toBe('The pier')
  expect($('.descry-card > .descry-images img')).toHaveLength(3)
  expect($('.descry-quote .descry-words').text()).toBe('When is the tide out?')
  expect($('.descry-host').text()).toBe('social.example')
})

test('a snippet shows its lines with their numbers, without their common indentation', () => {
  const $ = load(toCard(snippet))
  const rows = $('[data-line]').toArray()
  expect(rows.map((row) => $(row).attr('data-line'))).toEqual(['8', '9', '10', '11'])
  expect(rows.slice(0, 3).map((row) => $(row).text())).toEqual(['if (age < 1) {', "  return '<new>'", ''])
})

test.each([[{ layout: 'compact' }], [{ maxHeight: 132 }]])('with %o, both are ordinary cards', (options) => {
  for (const preview of [post, snippet])
    expect(load(toCard(preview, options))('.descry-text .descry-title').text()).toBe(preview.title)
})

test('text stays text, and values of the wrong type are skipped', () => {
  const author = { name: HOSTILE, handle: HOSTILE, avatar: 'javascript:alert(1)' }
  const hostile = { author, text: HOSTILE, images: [{ url: HOSTILE, alt: HOSTILE }, null] }
  for (const values of [
    { post: { ...hostile, quote: { author, text: 7, images: 'a' } } },
    { snippet: { text: HOSTILE, firstLine: HOSTILE } },
  ]) {
    const $ = load(toCard({ title: 'Ebb', ...values }))
    expect($('script, [onerror], [src^=javascript]')).toHaveLength(0)
    expect($('.descry-words, .descry-code').text()).toBe(HOSTILE)
  }
})

describe.skipIf(!hasChromium)('in Chromium', () => {
  async function show(body) {
    const { page } = await openTab({ web: () => picture() })
    await page.setViewportSize({ width: 320, height: 600 })
    await page.setContent(`<!doctype html><html lang="en"><title>Cards</title><main><h1>Cards</h1>${body}</main>`)
    return page
  }

  test.each(['light', 'dark'])('they fit a phone and pass axe with shared styles, in %s', async (theme) => {
    const cards = [post, snippet].map((each) => toCard(each, { theme, styles: false }))
    const page = await show(`<style>${cardStyles}</style>${cards.join('')}`)
    expect(await page.locator('.descry-avatar').first().boundingBox()).toMatchObject({ width: 40, height: 40 })
    expect(await overflowsSideways(page)).toBe(false)
    expect(await axeViolations(page)).toEqual([])
  })

  test('a long post keeps its host in view within maxHeight', async () => {
    const page = await show(toCard({ ...post, post: { ...post.post, text: 'Ebb\n'.repeat(40) } }, { maxHeight: 320 }))
    const [card, host] = await Promise.all(
      ['card', 'host'].map((name) => page.locator(`.descry-${name}`).boundingBox()),
    )
    expect(card.height).toBe(320)
    expect(host.y + host.height).toBeLessThan(card.y + card.height)
  })

  test("a sensitive post's images are blurred until they are asked for", async () => {
    const page = await show(toCard({ ...post, sensitive: true }))
    const filter = () => page.$eval('.descry-tile img', (image) => getComputedStyle(image).filter)
    expect(await filter()).toMatch(/^blur/)
    await page.getByText('Sensitive. Show').first().click()
    expect(await filter()).toBe('none')
  })
})

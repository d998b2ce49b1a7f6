import { describe, expect, test } from 'vitest'
import { toCard } from '../../src/index.ts'
import { axeViolations, hasChromium, openTab, overflowsSideways, picture } from '../support/browser.ts'
import { CARDS } from '../support/cards.ts'
import { quartersOf, svg } from '../support/imaging.ts'
import { meta } from '../support/pages.ts'
import { mockFetch } from '../support/server.ts'
import { service } from '../support/service.ts'

describe.skipIf(!hasChromium)('a card in Chromium', () => {
  const web = (url) => (url.includes('pictures.example') ? picture() : undefined)
  const show = (page, body) =>
    page.setContent(`<!doctype html><html lang="en"><title>Cards</title><main><h1>Cards</h1>${body}</main>`)
  const all = (options) => Object.values(CARDS).map((preview) => toCard(preview, options))
  const background = (page) => page.$eval('.descry-card', (card) => getComputedStyle(card).backgroundColor)

  test.each(['light', 'dark'])('every card fits a phone and passes axe, in %s', async (theme) => {
    const { page } = await openTab({ web })
    await page.setViewportSize({ width: 320, height: 600 })
    await show(page, [...all({ theme, layout: 'compact' }), ...all({ theme, layout: 'large' })].join(''))
    const spilt = await page.$$eval('.descry-body > *', (rows) =>
      rows.flatMap((row) => {
        const [inner, outer] = [row, row.closest('.descry-card')].map((each) => each.getBoundingClientRect())
        const fits =
          inner.left > outer.left && inner.right < outer.right && inner.top > outer.top && inner.bottom < outer.bottom
        return fits && inner.height >= 16 ? [] : row.textContent
      }),
    )
    expect(spilt).toEqual([])
    expect(await overflowsSideways(page)).toBe(false)
    expect(await axeViolations(page)).toEqual([])
  })

  test('shows the first three facts, and blurs a sensitive picture until it is asked for', async () => {
    const { page } = await openTab({ web })
    await show(page, toCard(CARDS.repository) + toCard(CARDS.sensitive))
    expect(await page.locator('.descry-fact').first().textContent()).toBe('lantern · 4.1K stars · TypeScript · 1 fork')
    const filter = () => page.$eval('.descry-veiled img', (image) => getComputedStyle(image).filter)
    expect(await filter()).toMatch(/^blur/)
    await page.getByText('Sensitive. Show').click()
    expect(await filter()).toBe('none')
    expect(
      page
        .context()
        .pages()
        .filter((each) => each.url().includes('lantern')),
    ).toEqual([])
  })

  test('auto follows the system, and a named theme does not', async () => {
    const { page } = await openTab()
    await page.emulateMedia({ colorScheme: 'dark' })
    const colours = []
    for (const theme of ['light', 'dark', 'auto'])
      colours.push(await show(page, toCard(CARDS.plain, { theme })).then(() => background(page)))
    await page.emulateMedia({ colorScheme: 'light' })
    const [light, dark] = ['rgb(255, 255, 255)', 'rgb(25, 27, 32)']
    expect([...colours, await background(page)]).toEqual([light, dark, dark, light])
  })

  test("a site's name is shown whole or not at all, and the host always", async () => {
    const { page } = await openTab({ web })
    await show(page, [560, 280].map((maxWidth) => toCard(CARDS.product, { maxWidth })).join(''))
    const inSight = await page.$$eval('.descry-name, .descry-host', (parts) =>
      parts
        .filter((part) => part.offsetTop < part.parentNode.clientHeight)
        .map((part) => [part.textContent, part.scrollWidth > part.clientWidth]),
    )
    expect(inSight).toEqual(['The Chandlery', 'chandlery.example', 'chandlery.example'].map((text) => [text, false]))
  })

  test('a title that fills its three lines is not marked as cut, and a shorter one leaves them to the description', async () => {
    const { page } = await openTab()
    const looks = async (lines, description) => {
      await show(page, toCard({ title: Array(lines).fill('W'.repeat(10)).join(' '), description }, { maxWidth: 240 }))
      return (await page.locator('.descry-text').screenshot()).toString('base64')
    }
    expect((await looks(3, 'Ebb')) === (await looks(3))).toBe(true)
    expect((await looks(4)) === (await looks(3))).toBe(false)
    expect((await looks(2, 'Ebb')) === (await looks(2, 'Flow'))).toBe(false)
  })

  test('a right-to-left card is mirrored', async () => {
    const { page } = await openTab({ web })
    await show(page, [CARDS.article, CARDS.arabic].map((each) => toCard(each, { layout: 'compact' })).join(''))
    const [latin, arabic] = await page.$$eval('.descry-media', (each) => each.map((one) => one.offsetLeft))
    expect(latin).toBeGreaterThan(300)
    expect(arabic).toBe(0)
  })

  test("a broken image looks the same as a drawn letter, with no browser's icon on it", async () => {
    const { page } = await openTab()
    await show(page, toCard(CARDS.broken))
    await page.waitForFunction(() => [...document.images].every((image) => image.complete))
    const broken = await page.locator('.descry-media').screenshot()
    await page.$eval('.descry-media img', (image) => {
      const { backgroundImage: background, color } = getComputedStyle(image, '::before')
      const drawn = Object.assign(document.createElement('div'), { textContent: 'L' })
      Object.assign(drawn.style, {
        position: 'absolute',
        inset: 0,
        display: 'grid',
        placeItems: 'center',
        fontWeight: 600,
        background,
        color,
      })
      image.replaceWith(drawn)
    })
    const { default: sharp } = await import('sharp')
    const [a, b] = await Promise.all(
      [broken, await page.locator('.descry-media').screenshot()].map((png) => sharp(png).raw().toBuffer()),
    )
    expect(a.filter((value, at) => Math.abs(value - b[at]) > 24).length).toBe(0)
  })

  test.each(['toCard', 'the element'])('%s shows placeholder colours only until the images load', async (form) => {
    let release = () => {}
    const held = new Promise((resolve) => (release = resolve))
    const { page } = await openTab({ web: () => held.then(() => ({ contentType: 'image/svg+xml', body: svg('') })) })
    const { image, icon } = CARDS.article
    const preview = {
      ...CARDS.article,
      image: { ...image, colors: ['#0000ff'] },
      icon: { ...icon, colors: ['#ff0000'] },
    }
    await show(page, '')
    if (form === 'toCard') await page.$eval('main', (main, html) => (main.innerHTML = html), toCard(preview))
    else {
      await page.addScriptTag({ path: 'dist/element.js' })
      const add = (main, preview) => main.append(Object.assign(document.createElement('descry-card'), { preview }))
      await page.$eval('main', add, preview)
    }
    const colourOf = async (part) => (await quartersOf(await page.locator(part).screenshot()))[1]
    const shown = async () => [await colourOf('.descry-media'), await colourOf('.descry-icon')]
    expect(await shown()).toEqual(['blue', 'red'])
    release()
    await expect.poll(shown, { timeout: 10_000 }).toEqual(['white', 'white'])
  })

  test("the page's styles do not get in, and the card's do not get out", async () => {
    const { page } = await openTab({ web })
    const looks = async (style) => {
      await show(page, `<style>${style}</style><a href="/">outside</a><p>${toCard(CARDS.article)}`)
      return page.$$eval('.descry-card, .descry-card :not(style)', (parts) =>
        parts.map((part) => {
          const { font, color, textAlign, textDecorationLine, padding, border, width, height } = getComputedStyle(part)
          return [font, color, textAlign, textDecorationLine, padding, border, width, height].join()
        }),
      )
    }
    const styled = await looks(
      'main{font:italic 700 16px serif;text-align:right} main div,main img{padding:9px;border:3px solid red} main a{color:red;text-decoration:underline}',
    )
    expect(styled).toEqual(await looks(''))
    expect(await page.getByText('outside').evaluate((link) => getComputedStyle(link).textDecorationLine)).toBe(
      'underline',
    )
  })

  test('a click on the picture opens the link', async () => {
    const { page, context } = await openTab({ web: (url) => web(url) ?? 'page' })
    await show(page, toCard(CARDS.article))
    const { x, y } = await page.locator('.descry-media').boundingBox()
    const [opened] = await Promise.all([context.waitForEvent('page'), page.mouse.click(x + 40, y + 40)])
    await opened.waitForURL(CARDS.article.url)
    expect(await opened.evaluate(() => window.opener)).toBeNull()
    expect(await opened.evaluate(() => document.referrer)).toBe('')
  })

  test("the oEmbed provider's rich card keeps within the maximums and the size that it states", async () => {
    const { long } = CARDS
    const tags = { 'og:image': long.image.url, 'og:image:width': 1200, 'og:image:height': 630, author: long.authors[0] }
    const html = `<title>${long.title}</title>${Object.entries(tags)
      .map((tag) => meta(...tag))
      .join('')}`
    const descry = await service({ fetch: mockFetch(() => html).fetch })
    const { page } = await openTab({ web })
    for (const [maxwidth, maxheight] of [
      [900, 900],
      [400, 900],
      [400, 240],
      [300, 140],
      [200, 100],
      [120, 30],
    ]) {
      const query = { url: 'https://lantern.example/', type: 'rich', maxwidth, maxheight }
      const reply = await (await descry.get('/oembed', query)).json()
      await show(page, reply.html)
      const [card, title] = await Promise.all(
        ['.descry-card', '.descry-text'].map((part) => page.locator(part).boundingBox()),
      )
      expect(card.width).toBeLessThanOrEqual(reply.width)
      expect(card.height).toBeLessThanOrEqual(reply.height)
      expect(reply.width).toBeLessThanOrEqual(maxwidth)
      expect(reply.height).toBeLessThanOrEqual(maxheight)
      expect(title.height).toBeGreaterThanOrEqual(20)
      expect(title.y + title.height).toBeLessThan(card.y + card.height)
    }
  })
})

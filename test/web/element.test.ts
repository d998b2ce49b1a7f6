import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { builtInTable } from '../../src/readers/sites/table/table.ts'
import { axeViolations, hasChromium, openTab, picture } from '../support/browser.ts'
import { CARDS, EXCERPTS } from '../support/cards.ts'
import { meta } from '../support/pages.ts'
import { mockFetch, serve } from '../support/server.ts'
import { service } from '../support/service.ts'

const ARTICLE = 'https://lantern.example/ebb'
const PAGES = {
  [ARTICLE]: `<title>Ebb</title>${meta('description', 'The water leaves.')}${meta('og:image', 'https://pictures.example/a.png')}`,
  'https://lantern.example/flow': '<title>Flow</title>',
}

test('is under 10.5 kB gzipped, and is the same file from the service as from the package', async () => {
  const built = readFileSync('dist/element.js', 'utf8')
  expect(gzipSync(built).length).toBeLessThan(10_500)
  const reply = await (await service({ apiKeys: ['key'] })).get('/element.js')
  expect(await reply.text()).toBe(built)
})

test('descry/element can be imported on a server', () => {
  const script = "await import('descry/element'); console.log('imported')"
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe('imported\n')
})

/**
 * Opens a third-party page that contains `body` and loads the element from a service. `ENDPOINT` is the service's URL.
 */
async function siteWith(
  body,
  { replies = PAGES, settings = {}, headers = {}, web = () => picture(), ...options } = {},
) {
  const { fetch, calls } = mockFetch(replies)
  const descry = await service({ fetch, corsOrigins: ['*'], ...settings })
  const html = `<!doctype html><html lang="en"><title>Site</title><script type="module" src="${descry.url}/element.js"></script>
    <main><h1>Site</h1>${body.replaceAll('ENDPOINT', descry.url)}</main>`
  const site = await serve((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(html),
  )
  const tab = await openTab({ web, ...options })
  await tab.page.goto(site.url)
  return { ...tab, calls, descry, card: tab.page.locator('descry-card').first() }
}

const tag = (url, more = '', inside = '') =>
  `<descry-card url="${url}" endpoint="ENDPOINT" ${more}>${inside}</descry-card>`
const give = (card, shown) => card.evaluate((element, value) => void Object.assign(element, { preview: value }), shown)

describe.skipIf(!hasChromium)('<descry-card>', () => {
  test('shows a card on a page with a strict policy, and passes axe', async () => {
    const policy = "default-src 'none'; script-src http://127.0.0.1:*; connect-src http://127.0.0.1:*; img-src https:"
    const { page, card, faults } = await siteWith(tag(ARTICLE), { headers: { 'content-security-policy': policy } })
    expect(await card.getByRole('link', { name: 'Ebb' }).getAttribute('href')).toBe(ARTICLE)
    expect(await card.boundingBox()).toMatchObject({ width: 560, height: 132 })
    expect(faults).toEqual([])
    expect(await axeViolations(page)).toEqual([])
  })

  test('makes no request until it is scrolled to', async () => {
    const body = `${tag('https://lantern.example/flow')}<div style="height:4000px"></div>${tag(ARTICLE)}`
    const { page, calls } = await siteWith(body)
    await page.getByText('Flow').waitFor()
    expect(calls.map(({ url }) => url)).toEqual(['https://lantern.example/flow'])
    await page.locator('descry-card').last().scrollIntoViewIfNeeded()
    await page.getByText('The water leaves.').waitFor()
  })

  test.each([
    ['compact', ARTICLE],
    ['large', ARTICLE],
    ['large', 'https://lantern.example/flow'],
  ])('keeps its size while loading: %s, %s', async (layout, url) => {
    let release = () => {}
    const held = new Promise((resolve) => (release = resolve))
    const { card } = await siteWith(tag(url, `layout="${layout}"`), {
      replies: (asked) => held.then(() => PAGES[asked]),
    })
    await card.locator('[aria-busy]').waitFor()
    const before = await card.boundingBox()
    release()
    await card.getByRole('link').waitFor()
    expect(await card.boundingBox()).toEqual(before)
    expect(Math.round(before.height)).toBe(layout === 'large' ? 424 : 132)
  })

  test('falls back on a plain link, or on what the page put inside it', async () => {
    const body = [
      tag('https://lantern.example/gone', '', ' '),
      tag('https://lantern.example/gone', '', '<a href="https://lantern.example/own">My own words</a>'),
      tag('javascript:alert(1)'),
    ]
    const { page } = await siteWith(body.join(''))
    await page.getByRole('link', { name: 'https://lantern.example/gone' }).waitFor()
    await page.getByRole('link', { name: 'My own words' }).waitFor()
    expect(await page.getByText('javascript:alert(1)').getAttribute('href')).toBeNull()
    expect(await page.getByRole('link').count()).toBe(2)
    // The page's link styles do not reach the shadow DOM, and the default blue is unreadable on a dark page.
    const colour = await page.getByRole('link', { name: /gone$/ }).evaluate((link) => {
      document.body.style.color = 'rgb(1, 2, 3)'
      return getComputedStyle(link).color
    })
    expect(colour).toBe('rgb(1, 2, 3)')
  })

  test('follows its url, drops a late answer, and fires load and error', async () => {
    let release = () => {}
    const held = new Promise((resolve) => (release = resolve))
    const replies = (url) => (url === ARTICLE ? held.then(() => PAGES[url]) : PAGES[url])
    const { page, card, calls } = await siteWith(tag(ARTICLE), { replies })
    await expect.poll(() => calls.length).toBe(1)
    const change = (url) =>
      card.evaluate(
        (element, to) =>
          new Promise((resolve) => {
            for (const name of ['load', 'error'])
              element.addEventListener(name, () => resolve([name, element.preview?.title]))
            element.setAttribute('url', to)
          }),
        url,
      )
    expect(await change('https://lantern.example/flow')).toEqual(['load', 'Flow'])
    await page.evaluate(() => {
      const { json } = Response.prototype
      // The element has finished handling the late response one task after reading it.
      window.handled = new Promise((resolve) => {
        Response.prototype.json = function () {
          return json.call(this).finally(() => setTimeout(resolve))
        }
      })
    })
    release()
    await page.evaluate(() => window.handled)
    expect(await card.getByRole('link').textContent()).toBe('Flow')
    expect(await change('https://lantern.example/gone')).toEqual(['error', undefined])
  })

  test("takes the route's own address as its endpoint, with a key", async () => {
    const body = `<descry-card url="${ARTICLE}" endpoint="ENDPOINT/v1/preview?api_key=k1"></descry-card>`
    const { card } = await siteWith(body, { settings: { apiKeys: ['k1'] } })
    expect(await card.getByRole('link').textContent()).toBe('Ebb')
  })

  test('shows a preview that was set before it was defined, with no request', async () => {
    const script = `<script>document.querySelector('descry-card').preview = ${JSON.stringify(CARDS.product)}</script>`
    const { card, calls } = await siteWith(tag(ARTICLE) + script)
    await card.getByText('€1,299.00').waitFor()
    expect(calls).toEqual([])
  })

  test("follows the page's lang, and loads its translations only if it needs them", async () => {
    const { page, card } = await siteWith('<descry-card></descry-card>')
    await give(card, CARDS.product)
    await card.getByText('In stock').waitFor()
    const loaded = () =>
      page.evaluate(() =>
        performance
          .getEntriesByType('resource')
          .map(({ name }) => name)
          .join(),
      )
    expect(await loaded()).not.toContain('translations')
    await page.evaluate(() => document.documentElement.setAttribute('lang', 'de'))
    await card.getByText('1.299,00 €').waitFor()
    await card.getByText('Auf Lager').waitFor()
    await card.evaluate((element) => element.setAttribute('lang', 'es'))
    await card.getByText('En stock').waitFor()
  })

  test('shows a post in full unless it is compact, and plays its video', async () => {
    const { card } = await siteWith('<descry-card></descry-card>')
    await give(card, { ...EXCERPTS.post, kind: 'video', video: CARDS.video.video })
    await card.getByText('When is the tide out?').waitFor()
    await card.getByRole('button', { name: /^Play/ }).click()
    expect((await card.locator('video').boundingBox()).width).toBe(526)
    await card.evaluate((element) => element.setAttribute('layout', 'compact'))
    expect((await card.boundingBox()).height).toBe(132)
  })

  test('with proxy-images, asks nothing of the linked site', async () => {
    const { card, outside, descry } = await siteWith(tag(ARTICLE, 'proxy-images'))
    expect(await card.locator('.descry-media img').getAttribute('src')).toContain(`${descry.url}/v1/image?`)
    expect(outside).toEqual([])
  })

  test('keeps a given preview when its url is removed or set to the same link, but not for another link', async () => {
    const { card } = await siteWith(tag(ARTICLE))
    const titleAfter = (url) =>
      card.evaluate(
        (element, [preview, to]) => {
          element.preview = preview
          if (to) element.setAttribute('url', to)
          else element.removeAttribute('url')
          return element.preview?.title
        },
        [CARDS.plain, url],
      )
    expect(await titleAfter(CARDS.plain.url)).toBe(CARDS.plain.title)
    expect(await titleAfter(ARTICLE)).toBeUndefined()
    expect(await titleAfter(null)).toBe(CARDS.plain.title)
  })

  test('is themed by its attribute and by CSS variables', async () => {
    const style =
      'style="--descry-background:rgb(1,2,3);--descry-text:rgb(4,5,6);--descry-radius:3px;--descry-font:serif"'
    const { page } = await siteWith(tag(ARTICLE, 'theme="dark"') + tag(ARTICLE, style))
    await page.getByRole('link').nth(1).waitFor()
    const looks = await page.getByRole('link').evaluateAll((links) =>
      links.map((link) => {
        const { backgroundColor, borderRadius, fontFamily } = getComputedStyle(link.closest('.descry-card'))
        return [backgroundColor, getComputedStyle(link).color, borderRadius, fontFamily]
      }),
    )
    expect(looks[0][0]).toBe('rgb(25, 27, 32)')
    expect(looks[1]).toEqual(['rgb(1, 2, 3)', 'rgb(4, 5, 6)', '3px', 'serif'])
  })

  test('loads a player only on a click, from the keyboard too, and tells Twitch its host', async () => {
    const body = tag('https://youtu.be/aqz-KE-bpKQ?t=90') + tag('https://www.twitch.tv/keeper')
    const { page, outside } = await siteWith(body, {
      replies: () => new Response(null, { status: 403 }),
      web: () => 'player',
    })
    await page.getByRole('button', { name: 'Play: keeper' }).waitFor()
    await page.getByRole('button', { name: 'Play: YouTube video' }).waitFor()
    const players = () => outside.filter((url) => !url.includes('ytimg'))
    expect(players()).toEqual([])
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    await page.getByRole('button', { name: 'Play: keeper' }).click()
    await expect
      .poll(players)
      .toEqual([
        'https://www.youtube.com/embed/aqz-KE-bpKQ?start=90&autoplay=1',
        'https://player.twitch.tv/?channel=keeper&parent=127.0.0.1&autoplay=true',
      ])
    expect(await page.locator('iframe').first().getAttribute('sandbox')).not.toContain('top-navigation')
  })

  test("renders every player of the platform table, inside the card's own width", async () => {
    const { platforms } = builtInTable()
    const { card, page } = await siteWith('<descry-card></descry-card>', { web: () => 'player' })
    for (const [key, { player, samples }] of Object.entries(platforms)) {
      // A clip's player needs its page.
      if (!player || key === 'youtube-clip') continue
      const previews = await Promise.all(Object.keys(samples).map((link) => preview(link, { embedFrom: 'url' })))
      const shown = previews.find(({ embed }) => embed?.src)
      expect(shown, key).toBeDefined()
      const { width, height } = await card.evaluate(async (element, value) => {
        element.preview = value
        element.shadowRoot.querySelector('button').click()
        const frame = element.shadowRoot.querySelector('iframe')
        await new Promise((resolve) => frame.addEventListener('load', resolve))
        return frame.getBoundingClientRect().toJSON()
      }, shown)
      expect(new URL(page.frames().at(-1).url()).host, key).toBe(new URL(shown.embed.src).host)
      const expected = shown.kind === 'video' && player.width ? (558 * player.height) / player.width : player.height
      expect(width, key).toBeGreaterThanOrEqual(Math.min(300, player.width ?? 300))
      expect(width, key).toBeLessThanOrEqual(558)
      expect(Math.round(height), key).toEqual(Math.round(Math.min(700, expected)))
    }
  })

  test('plays a file, and never inserts the markup of a preview', async () => {
    const film = { contentType: 'video/webm', body: readFileSync('test/fixtures/files/film.webm') }
    const { card } = await siteWith('<descry-card></descry-card>', { web: () => film })
    await give(card, CARDS.video)
    await card.getByRole('button').click()
    await expect.poll(() => card.locator('video').evaluate((video) => video.played.length)).toBe(1)
    await give(card, { ...CARDS.plain, embed: { html: '<iframe onload="alert(1)">', src: 'javascript:alert(1)' } })
    expect(await card.locator('button, iframe').count()).toBe(0)
  })
})

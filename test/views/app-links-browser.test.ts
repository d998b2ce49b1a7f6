import { describe, expect, test } from 'vitest'
import {
  arrivesAt,
  axeViolations,
  hasChromium,
  navigationsOf,
  openTab,
  overflowsSideways,
  PHONE,
} from '../support/browser.ts'
import { mockFetch } from '../support/server.ts'
import { service } from '../support/service.ts'

const PATH = '/r/youtube/aqz-KE-bpKQ'
const APP = 'vnd.youtube://www.youtube.com/watch?v=aqz-KE-bpKQ'
const WEB = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'
const ANDROID =
  'Mozilla/5.0 (Linux; Android 15) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Mobile Safari/537.36'

const offline = () => service({ fetch: mockFetch({}).fetch })

describe.skipIf(!hasChromium)('opening an app link', () => {
  async function opened(options = {}, path = PATH) {
    const descry = await offline()
    const tab = await openTab({ web: () => 'the website', isAlone: true, ...options })
    const navigations = await navigationsOf(tab.page)
    // Pause the clock, so that time passes only when the test advances it.
    if (options.javaScriptEnabled !== false)
      await tab.page.clock.install({ time: 0 }).then(() => tab.page.clock.pauseAt(60_000))
    await tab.page.goto(descry.url + path)
    const wait = (time) => tab.page.clock.runFor(time)
    return { ...tab, navigations, wait }
  }

  test('shows the platform, tries the app, and then redirects to the website without a history entry', async () => {
    const { page, navigations, wait, outside, faults } = await opened()
    expect(await page.getByRole('heading').textContent()).toBe('Open in YouTube')
    await wait(1000)
    await expect.poll(() => navigations).toEqual([APP])
    expect(outside).toEqual([])
    expect(await page.evaluate(() => document.cookie)).toBe('')
    expect(await page.evaluate(() => localStorage.length)).toBe(0)
    const pages = await page.evaluate(() => history.length)
    await wait(1000)
    await arrivesAt(page, WEB)
    expect(await page.evaluate(() => history.length)).toBe(pages)
    expect(await page.evaluate(() => document.referrer)).toBe('')
    expect(faults).toEqual([])
  })

  test.each([
    [
      PATH,
      `intent://www.youtube.com/watch?v=aqz-KE-bpKQ#Intent;scheme=vnd.youtube;S.browser_fallback_url=${encodeURIComponent(WEB)};end`,
    ],
    [
      '/r/spotify-track/4u',
      'intent:track:4u#Intent;scheme=spotify;S.browser_fallback_url=https%3A%2F%2Fopen.spotify.com%2Ftrack%2F4u;end',
    ],
  ])('on Android, %s tries an intent', async (path, intent) => {
    const { page, navigations, wait } = await opened({ ...PHONE, userAgent: ANDROID }, path)
    await wait(100)
    await expect.poll(() => navigations).toEqual([intent])
    expect(await page.getByRole('link', { name: 'Open in app' }).getAttribute('href')).toBe(intent)
  })

  test('stays where it is once the app has come to the front', async () => {
    const { page, navigations, wait } = await opened()
    await wait(100)
    await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
    await wait(60_000)
    expect(await page.getByRole('status').textContent()).toBe('')
    expect(navigations).toEqual([APP])
  })

  test("waits while the browser's prompt is up, and goes on when it is declined", async () => {
    const { page, navigations, wait } = await opened()
    await wait(100)
    await page.evaluate(() => dispatchEvent(new Event('blur')))
    await wait(5000)
    await page.evaluate(() => dispatchEvent(new Event('focus')))
    expect(navigations).toEqual([APP])
    await wait(2000)
    await arrivesAt(page, WEB)
  })

  test('has both links without JavaScript', async () => {
    const { page } = await opened({ javaScriptEnabled: false })
    expect(await page.getByRole('link', { name: 'Open in app' }).getAttribute('href')).toBe(APP)
    await page.getByRole('link', { name: 'Open in browser' }).click()
    await arrivesAt(page, WEB)
  })

  test.each(['light', 'dark'])('fits a phone and passes axe, in %s', async (colorScheme) => {
    const descry = await offline()
    for (const path of ['/r/github-repo/keeper/tides', '/r/youtube/short']) {
      // A 204 response keeps the page in place. Its navigation could interrupt the next one, so each path gets a new
      // tab.
      const { page } = await openTab({ ...PHONE, colorScheme, web: () => ({ status: 204 }) })
      await page.goto(descry.url + path)
      expect(await axeViolations(page)).toEqual([])
      expect(await overflowsSideways(page)).toBe(false)
    }
  })
})

import { describe, expect, test } from 'vitest'
import { axeViolations, hasChromium, overflowsSideways, PHONE } from '../support/browser.ts'
import { EBB, visit } from '../support/web-page.ts'

describe.skipIf(!hasChromium)('accessibility of the page and the reference', { timeout: 60_000 }, () => {
  test('works by keyboard alone', async () => {
    const { page, shows, details } = await visit()
    await page.keyboard.type(EBB)
    await page.keyboard.press('Enter')
    await shows('Ebb tide')
    const tabTo = async (selector) => {
      for (let presses = 0; presses < 20 && (await page.locator(`${selector}:focus`).count()) === 0; presses++)
        await page.keyboard.press('Tab')
    }
    await tabTo('[name=theme]')
    await page.keyboard.press('ArrowRight')
    expect(await page.locator('descry-card').getAttribute('theme')).toBe('dark')
    await tabTo('[role=tab]')
    await page.keyboard.press('ArrowLeft')
    await tabTo('.snippet button')
    await page.keyboard.press('Space')
    await details.getByText('Copied').waitFor()
  })

  test.each([
    ['a desktop, light', {}],
    ['a phone, dark', { ...PHONE, viewport: { width: 320, height: 640 }, colorScheme: 'dark' }],
  ])('passes axe and fits %s', async (_, options) => {
    const { page, openTab, faults } = await visit('/', options)
    const check = async () => {
      expect(await axeViolations(page)).toEqual([])
      expect(await overflowsSideways(page)).toBe(false)
    }
    await check()
    await page.getByRole('button', { name: 'App link' }).click()
    await page.getByRole('img', { name: /QR code/ }).waitFor()
    await page.locator('.descry-title').waitFor()
    await check()
    await page.getByRole('button', { name: 'Needs fixing' }).click()
    await page.locator('descry-card').getByText('regatta').waitFor()
    for (const name of ['Fixes', 'JSON', 'Code']) await openTab(name).then(check)
    await page.getByRole('link', { name: 'API reference' }).click()
    await page.getByRole('navigation').waitFor()
    await check()
    expect(faults).toEqual([])
  })

  test('the reference has every route of the OpenAPI document, and its links lead somewhere', async () => {
    const { page, descry } = await visit('/docs', { settings: { apiKeys: ['key'] } })
    await page.getByRole('navigation').waitFor()
    const { paths } = await (await descry.get('/openapi.json')).json()
    const routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
    )
    expect(await page.getByRole('heading', { level: 2 }).allTextContents()).toEqual(expect.arrayContaining(routes))
    expect(await page.locator('#get-v1-card').textContent()).toMatch(/API key.*theme.*auto \| light \| dark/)
    expect(await page.locator('#get-v1-read').textContent()).toMatch(
      /curl '.*\/v1\/read\?url=.*HTTP\/1.1 200.*title: .*Errors.*unauthorized.*no_content/s,
    )
    expect(await page.locator('#options').textContent()).toContain('staleTtl')
    expect(
      await page.$$eval('a[href^="#"]', (links) =>
        links.map(({ hash }) => hash).filter((hash) => !document.getElementById(hash.slice(1))),
      ),
    ).toEqual([])
  })
})

import { exec } from 'node:child_process'
import { promisify } from 'node:util'
import { encode } from 'uqr'
import { describe, expect, test } from 'vitest'
import { hasChromium } from '../support/browser.ts'
import { serve } from '../support/server.ts'
import { EBB, GOOD, PAGES, tags, visit } from '../support/web-page.ts'

describe.skipIf(!hasChromium)('what the page shows of a preview', { timeout: 60_000 }, () => {
  test('explains each field, and gives the JSON that the API gives', async () => {
    const { details, openTab, copy, descry, shows } = await visit(`/?url=${EBB}`)
    await shows('Ebb tide')
    const title = details.locator('dd').first()
    expect(await title.locator('.won').textContent()).toBe('og:title')
    expect(await title.getByRole('listitem').first().textContent()).toBe('titleLow waterranks lower')
    await openTab('JSON')
    const fromApi = await (await descry.get('/v1/preview', { url: EBB })).json()
    expect(JSON.parse(await details.locator('pre').textContent())).toMatchObject(fromApi)
    expect(JSON.parse(await copy('the JSON'))).toEqual(JSON.parse(await details.locator('pre').textContent()))
  })

  test('tells the publisher what to fix, and sees the fix on a refresh', async () => {
    let html = ''
    const { page, details, openTab } = await visit(`/?url=${EBB}`, { replies: () => html || PAGES[EBB] })
    await openTab('Fixes')
    await details.getByText('Nothing to fix').waitFor()
    for (const [changes, ...expected] of [
      [{ 'og:image': '' }, 'No image'],
      [{ 'og:image': 'https://pictures.example/small.png' }, 'The image is too small'],
      [{ 'og:image': 'https://pictures.example/gone.png' }, 'The image does not load'],
      [{ 'og:image': '/large.png' }, 'og:image is a relative URL'],
      [{ 'og:title': 'The water leaves the bay and...' }, 'The title is cut'],
      [{ 'og:title': 'Ebb and flow '.repeat(9), 'og:description': '' }, 'The title will be cut', 'No description'],
    ]) {
      html = tags({ ...GOOD, ...changes })
      await page.getByRole('button', { name: 'Refresh' }).click()
      await expect.poll(() => details.getByRole('heading').allTextContents()).toEqual(expected)
    }
  })

  test('its snippets work as they are copied, whatever the link holds', async () => {
    const link = `${EBB}?q='$(echo)"&b=1`
    const { page, openTab, copy, shows } = await visit(`/?${new URLSearchParams({ url: link })}`, {
      replies: () => PAGES[EBB],
      settings: { corsOrigins: ['*'] },
    })
    await shows('Ebb tide')
    await openTab('Code')
    const { href } = new URL(link)
    // A shell function replaces curl, and prints the arguments as the shell parsed them.
    const { stdout } = await promisify(exec)(`curl() { printf '%s\\n' "$@"; }; ${await copy('curl')}`)
    expect(stdout.trim().split('\n')).toEqual([
      '-G',
      new URL('/v1/preview', page.url()).href,
      '--data-urlencode',
      `url=${href}`,
    ])
    const program = (await copy('TypeScript')).replace(/^import .*/, 'const preview = (title) => ({ title })')
    expect(await page.evaluate(`(async () => { ${program}; return title })()`)).toBe(href)
    await page.goto((await serve({ '/': await copy('Element') })).url)
    await shows('Ebb tide')
  })

  test('gives an app link with its QR code, even with no preview, and a message for any other domain', async () => {
    const { page, copy, paste, descry } = await visit('/?url=https://youtu.be/aqz-KE-bpKQ?si=1')
    await page.getByRole('alert').waitFor()
    const link = await copy('the app link')
    expect(link).toBe(`${descry.url}/r/youtube/aqz-KE-bpKQ`)
    const modules = await page.getByRole('img', { name: /QR code/ }).evaluate((code) => {
      const side = [...Array(code.viewBox.baseVal.width).keys()]
      return side.map((y) => side.map((x) => code.lastChild.isPointInFill(new DOMPoint(x + 0.5, y + 0.5))))
    })
    expect(modules).toEqual(encode(link, { ecc: 'M', border: 4 }).data)
    await paste(EBB)
    await page.getByText('There is no app link for lantern.example').waitFor()
  })

  test('plays a video under its own policy', async () => {
    const { page, faults } = await visit('/?url=https://vimeo.com/1084537', {
      replies: () => new Response(null, { status: 403 }),
      web: () => '<p>The player',
    })
    await page.getByRole('button', { name: /^Play/ }).click()
    await page.frameLocator('iframe').getByText('The player').waitFor()
    expect(faults).toEqual([])
  })
})

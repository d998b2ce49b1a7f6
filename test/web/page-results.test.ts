import { exec } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { encode } from 'uqr'
import { describe, expect, test } from 'vitest'
import { hasChromium } from '../support/browser.ts'
import { scratchFolder } from '../support/command.ts'
import { serve } from '../support/server.ts'
import { service } from '../support/service.ts'
import { EBB, PAGES, visit } from '../support/web-page.ts'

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
    expect(new URL(stdout.trim()).searchParams.get('url')).toBe(href)
    const program = (await copy('TypeScript')).replace(/^import .*/, 'const preview = (title) => ({ title })')
    expect(await page.evaluate(`(async () => { ${program}; return title })()`)).toBe(href)
    await page.goto((await serve({ '/': await copy('Element') })).url)
    await shows('Ebb tide')
  })

  test('the copied code runs in an empty project, for a loopback link, a sample and pasted HTML', async () => {
    const [site, descry] = [await serve({ '/': PAGES[EBB] }), await service()]
    const { page, openTab, copy, shows, paste } = await visit()
    const cwd = scratchFolder()
    mkdirSync(join(cwd, 'node_modules'))
    symlinkSync(resolve('.'), join(cwd, 'node_modules/descry'))
    const check = async (title) => {
      await shows(title)
      await openTab('Code')
      expect(JSON.parse((await promisify(exec)(await copy('curl'), { cwd })).stdout).title).toBe(title)
      writeFileSync(join(cwd, 'copied.mjs'), await copy('TypeScript'))
      expect((await promisify(exec)(`"${process.execPath}" copied.mjs`, { cwd })).stdout).toContain(title)
    }
    await page.goto(`${descry.url}/?url=${site.url}`)
    await check('Ebb tide')
    await page.getByRole('button', { name: 'Product' }).click()
    await check('Brass tide clock')
    await page.getByRole('button', { name: 'Sound file' }).click()
    await check('Bell buoy at slack water')
    await paste(`<title>Costs $HOME</title><p>\nHTML\n'\`\${x}\\`)
    await check('Costs $HOME')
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

import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { axeViolations, hasChromium, openTab } from '../support/browser.ts'
import { meta } from '../support/pages.ts'
import { service, serviceCommand } from '../support/service.ts'
import { EBB, FLOW, GOOD, PAGES, visit } from '../support/web-page.ts'

test('the page needs no key, has a strict policy, and is sent again only when it has changed', async () => {
  const descry = await service({ apiKeys: ['key'] })
  const { status, headers } = await descry.get('/')
  expect(status).toBe(200)
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/)
  expect(headers.get('content-security-policy')).not.toContain('unsafe')
  expect((await descry.get('/', {}, { headers: { 'if-none-match': headers.get('etag') } })).status).toBe(304)
})

describe.skipIf(!hasChromium)('entering links on the page', { timeout: 60_000 }, () => {
  test('shows a pasted link at once, at an address that can be shared and gone back from', async () => {
    const { page, paste, shows, descry, outside, faults } = await visit()
    await paste(EBB)
    await shows('Ebb tide')
    expect(page.url()).toBe(`${descry.url}/?url=${EBB}`)
    await paste(FLOW)
    await shows('Flow')
    await page.goBack()
    await shows('Ebb tide')
    await page.reload()
    await shows('Ebb tide')
    expect(new Set(outside)).toEqual(new Set([GOOD['og:image']]))
    expect(faults).toEqual([])
  })

  test('shows each link of a text, and keeps the words and a password out of the address', async () => {
    const { page, paste, shows, details } = await visit()
    await paste(`Secret plans: ${EBB}, (${FLOW}) and https://me:hush@lantern.example/gone.`)
    await shows('Ebb tide', 'Flow')
    expect(await page.getByRole('alert').textContent()).toContain('404')
    expect(new URL(page.url()).searchParams.getAll('url')).toEqual([EBB, FLOW, 'https://lantern.example/gone'])
    await page.getByRole('button', { name: 'Inspect lantern.example/flow' }).click()
    expect(await details.locator('dd .value').first().textContent()).toBe('Flow')
    await page.locator('#typed').fill('lantern.example/flow\nlantern.example/ebb')
    await page.keyboard.press('Enter')
    await shows('Flow', 'Ebb tide')
  })

  test("reads pasted HTML, and a page's text stays text", async () => {
    const { page, paste, shows, openTab, details, calls, faults } = await visit()
    const text = '<img src=x onerror=alert(1)> 潮'
    await paste(
      `<meta charset="shift_jis"><title>Use ${text.replace('<', '&lt;')}</title>${meta('og:image', '/large.png')}`,
    )
    await expect.poll(() => page.locator('.descry-title').textContent()).toMatch(/^Use .*潮$/)
    await page.getByLabel('Came from').fill(EBB)
    await page.keyboard.press('Enter')
    await page.locator('.descry-media img[src="https://lantern.example/large.png"]').first().waitFor()
    for (const name of ['Fields', 'Fixes', 'JSON', 'Code']) {
      await openTab(name)
      expect(await details.locator('img, script, meta').count()).toBe(0)
    }
    await paste('<title>Second</title>')
    await shows('Second')
    expect(calls).toEqual([])
    expect(faults).toEqual([])
    expect(new URL(page.url()).search).toBe('')
  })

  test('reads a chosen file, and shows a dropped picture itself', async () => {
    const { page, shows } = await visit()
    const buffer = Buffer.from('\ufeff<title>Saved in UTF-16</title>', 'utf16le')
    await page.locator('#file').setInputFiles({ name: 'saved page.html', mimeType: 'text/html', buffer })
    await shows('Saved in UTF-16')
    const bytes = [...readFileSync('test/fixtures/files/xmp.png')]
    await page.evaluate((content) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([new Uint8Array(content)], 'harbour #1.png'))
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))
    }, bytes)
    await page.locator('.descry-badge', { hasText: 'PNG' }).waitFor()
    await expect
      .poll(() =>
        page
          .locator('.descry-media img')
          .last()
          .evaluate((image) => image.naturalWidth),
      )
      .toBeGreaterThan(0)
  })

  test('every sample works from the built command with no internet', async () => {
    const [descry, { page, outside, faults }] = [await serviceCommand(), await openTab()]
    await page.goto(descry.url)
    for (const [name, text] of [
      ['Article', 'Coast Desk'],
      ['Product', '€89.00'],
      ['App link', 'Lizard Point'],
      ['Right to left', 'رحلة'],
      ['Needs fixing', 'regatta'],
      ['Sound file', 'Bell buoy'],
    ]) {
      await page.getByRole('button', { name, exact: true }).click()
      await page.locator('descry-card').getByText(text).waitFor()
      await expect
        .poll(() => page.locator('descry-card img').evaluateAll((all) => all.every((each) => each.naturalWidth)))
        .toBe(true)
    }
    await page.reload()
    await page.getByRole('button', { name: /^Play/ }).click()
    await expect.poll(() => page.locator('audio').evaluate((audio) => audio.duration)).toBe(6)
    expect(outside).toEqual([])
    expect(faults).toEqual([])
  })

  test('the reader view shows the article, and not the menu', async () => {
    const { page } = await visit('/')
    await page.getByRole('button', { name: 'Article', exact: true }).click()
    await page.getByRole('tab', { name: 'Reader' }).click()
    await page.getByRole('heading', { name: 'What the notebooks show' }).waitFor()
    expect(await page.locator('.reader article').innerText()).not.toContain('Home')
  })

  test('shows that it is loading, says what failed, and tries again', async () => {
    let answer = (_reply) => {}
    const { page, shows, paste, calls, descry } = await visit(`/?url=${EBB}`, {
      replies: () => new Promise((resolve) => (answer = resolve)),
    })
    await expect.poll(() => calls.length).toBe(1)
    expect(await page.getByRole('status').textContent()).toBe('Loading')
    answer(new Response(null, { status: 500 }))
    await page.getByText('The site answered with an error').waitFor()
    expect(await axeViolations(page)).toEqual([])
    await page.getByRole('button', { name: 'Try again' }).click()
    await expect.poll(() => calls.length).toBe(2)
    answer(PAGES[EBB])
    await shows('Ebb tide')
    for (const [typed, heading] of [
      ['ftp://lantern.example', 'That is not a web link'],
      ['report.pdf', 'looks like a file name'],
      ['only some words', 'There is no link here'],
    ]) {
      await page.locator('#typed').fill(typed)
      await page.keyboard.press('Enter')
      await page.getByRole('alert').getByText(heading).waitFor()
    }
    await descry.stop()
    await page.locator('#typed').clear()
    await paste(FLOW)
    await page.getByText('The service could not be reached').waitFor()
  })

  test('asks for the key, counts a wrong key as only one failed attempt, and never shows it', async () => {
    const links = Array.from({ length: 12 }, (_, index) => `url=${EBB}${index}`).join('&')
    const { page, shows, openTab, details } = await visit(`/?${links}`, {
      replies: () => PAGES[FLOW],
      settings: { apiKeys: ['s3cret'] },
    })
    const key = page.getByLabel('This service needs an API key')
    await key.fill('wrong')
    expect(await axeViolations(page)).toEqual([])
    await key.press('Enter')
    await page.getByText('That key was not accepted').waitFor()
    await key.fill('s3cret')
    await key.press('Enter')
    await shows(...Array(12).fill('Flow'))
    await page.reload()
    await shows(...Array(12).fill('Flow'))
    await openTab('Code')
    expect(await details.textContent()).toContain('x-api-key: $DESCRY_API_KEY')
    expect(page.url() + (await page.content())).not.toContain('s3cret')
  })
})

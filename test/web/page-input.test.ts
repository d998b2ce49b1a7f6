import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { messageForPage } from '../../web/page/messages.ts'
import { hasChromium, PHONE } from '../support/browser.ts'
import { scratchFolder } from '../support/command.ts'
import { EBB, FLOW, visit } from '../support/web-page.ts'

/** Writes files, or a folder for a null, and drops them on the page as the operating system would. */
async function drop(page, contents) {
  const folder = scratchFolder()
  const files = Object.entries(contents).map(([name, content]) => {
    const path = join(folder, name)
    if (content === null) mkdirSync(path)
    else writeFileSync(path, content)
    return path
  })
  const session = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 20,
      y: 20,
      data: { items: [], files, dragOperationsMask: 1 },
    })
}

test.each([
  ['No answer within 50 ms. Try again, or raise timeout.', 'No answer within 50 ms. Try again.'],
  ['It is busy. Try again, or raise siteRate or timeout.', 'It is busy. Try again.'],
  ['It redirects 20 times. Raise maxRedirects to follow it.', 'It redirects 20 times.'],
  ['It leads to a private address. If you trust it, list it in allowPrivate.', 'It leads to a private address.'],
  ['It is not trusted. For a private authority, set NODE_EXTRA_CA_CERTS.', 'It is not trusted.'],
  ['It is not valid utf-8. If you know its encoding, set charset.', 'It is not valid utf-8.'],
  ['It is a local file. Pass an http(s) link, or set allowFiles.', 'It is a local file. Paste an http(s) link.'],
  ['It has no text. If JavaScript generates the text, try rendering the page.', 'It has no text.'],
  ['It answered with status 404. Check the link.', 'It answered with status 404. Check the link.'],
])('the page suggests only what it can do: %s', (message, expected) => {
  expect(messageForPage(message)).toBe(expected)
})

describe.skipIf(!hasChromium)('pasting and dropping', { timeout: 60_000 }, () => {
  test('a second paste replaces the first, wherever the cursor is', async () => {
    const { page, paste, shows } = await visit()
    await paste(`${EBB} ${FLOW}`)
    await shows('Ebb tide', 'Flow')
    await paste(EBB)
    await shows('Ebb tide')
    await paste('lantern.example/flow')
    await shows('Flow')
    await page.locator('#typed').evaluate((field) => field.setSelectionRange(5, 5))
    await paste(` ${EBB}\n`)
    await shows('Ebb tide')
    await page.getByRole('tab', { name: 'JSON' }).click()
    await page.evaluate((link) => navigator.clipboard.writeText(link), FLOW)
    await page.keyboard.press('Control+V')
    await shows('Flow')
    await page.locator('#typed').fill(EBB)
    await page.keyboard.press('End')
    await paste(FLOW)
    await shows('Ebb tide', 'Flow')
  })

  test('a chat log is text, and a fragment of a page is HTML', async () => {
    const { paste, shows } = await visit()
    await paste(`<ada> see ${EBB}\n<bob> and <${FLOW}>`)
    await shows('Ebb tide', 'Flow')
    await paste(`<h1>Slack water</h1><p>See ${EBB}`)
    await shows('Slack water')
    await paste(`<mark> <${FLOW}>`)
    await shows('Flow')
  })

  test('shows every dropped file, and names each one that it cannot show', async () => {
    const { page, shows } = await visit('/', { settings: { maxBytes: 1_000_000 } })
    await drop(page, {
      'one.html': '<title>First light</title>',
      'film.mp4': Buffer.alloc(3_000_000),
      photos: null,
      'blank.txt': '',
      'two.html': '<title>Second watch</title>',
    })
    await shows('First light', 'Second watch')
    await expect
      .poll(() => page.locator('[role=alert] .note').allTextContents())
      .toEqual([
        expect.stringMatching(/^“film.mp4” is 3(?:\.0)? MB, and this service takes files of up to 1(?:\.0)? MB\.$/),
        '“photos” is a folder. Drop the files that are in it.',
        '“blank.txt” is empty.',
      ])
    await page.getByRole('button', { name: 'Inspect two.html' }).waitFor()
  })

  test('Back shows an upload again, and a reload explains that it is gone', async () => {
    const { page, paste, shows } = await visit()
    await drop(page, { 'one.html': '<title>First light</title>' })
    await shows('First light')
    await paste(EBB)
    await shows('Ebb tide')
    await page.goBack()
    await shows('First light')
    await page.reload()
    expect(await page.getByRole('alert').textContent()).toMatch(/“one.html”.*not stored/)
  })

  test('on a phone, Inspect scrolls to its panel', async () => {
    const links = Array.from({ length: 6 }, (_, index) => `url=${EBB}${index}`).join('&')
    const { page, shows } = await visit(`/?${links}`, { ...PHONE, replies: () => '<title>Flow</title>' })
    await shows(...Array(6).fill('Flow'))
    await page.getByRole('button', { name: 'Inspect lantern.example/ebb1' }).tap()
    const { y } = await page.getByRole('tablist').boundingBox()
    expect(y).toBeGreaterThanOrEqual(0)
    expect(y).toBeLessThan(PHONE.viewport.height / 2)
  })
})

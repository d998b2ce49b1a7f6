import { describe, expect, test } from 'vitest'
import { hasChromium, openTab } from '../../support/browser.ts'
import { ARTICLE, HOME } from '../../support/lantern.ts'
import { meta } from '../../support/pages.ts'
import { serve } from '../../support/server.ts'
import { serviceOn } from '../../support/service.ts'

const PAGE = meta('og:title', 'Tides &lt;i&gt;') + meta('og:image', "/pier (1)'s.png") + meta('og:site_name', 'Lantern')
const PICTURE = `${HOME}/pier%20%281%29%27s.png`

test('a failure is success: 0', async () => {
  const { get } = await serviceOn({})
  const reply = await get('/compat/editorjs', { url: ARTICLE })
  expect(reply.status).toBe(404)
  expect((await reply.json()).success).toBe(0)
})

describe.skipIf(!hasChromium)('Editor.js, with its link tool', () => {
  test('shows and saves a typed link, from another origin and with a key', async () => {
    const site = await serve((_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><div id=editorjs></div>'),
    )
    const { url } = await serviceOn({ [ARTICLE]: PAGE }, { apiKeys: ['ebb'], corsOrigins: [new URL(site.url).host] })
    const { page, outside } = await openTab()
    await page.goto(site.url)
    for (const path of ['editorjs/dist/editorjs.umd.js', 'link/dist/link.umd.js'])
      await page.addScriptTag({ path: `node_modules/@editorjs/${path}` })
    await page.evaluate(async (endpoint) => {
      const tools = { link: { class: LinkTool, config: { endpoint, headers: { 'x-api-key': 'ebb' } } } }
      window.editor = new EditorJS({ tools })
      await editor.isReady
      editor.blocks.insert('link')
    }, `${url}/compat/editorjs`)
    await page.locator('.link-tool__input').fill('lantern.example/tides?utm_source=x')
    await page.keyboard.press('Enter')
    expect(await page.locator('.link-tool__title').textContent()).toBe('Tides <i>')
    await expect.poll(() => outside).toEqual([PICTURE])
    expect((await page.evaluate(() => editor.save())).blocks.map(({ data }) => data)).toEqual([
      { link: ARTICLE, meta: { title: 'Tides <i>', site_name: 'Lantern', image: { url: PICTURE } } },
    ])
  })
})

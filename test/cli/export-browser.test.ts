import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import {
  arrivesAt,
  axeViolations,
  hasChromium,
  navigationsOf,
  openTab,
  overflowsSideways,
  PHONE,
  picture,
} from '../support/browser.ts'
import { meta } from '../support/pages.ts'
import { mockFetch, serve } from '../support/server.ts'
import { service } from '../support/service.ts'
import { exported, OEMBED, PATH, TIDECAST } from '../support/site.ts'

const VIDEO = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'

/** Serves the site like Netlify, using `_redirects` and `netlify.toml`. With a `prefix`, it acts like GitHub Pages. */
function host({ folder, read }, prefix = '') {
  const headers = Object.fromEntries(
    [...read('netlify.toml').matchAll(/^ {4}([\w-]+) = "(.*)"$/gm)].map((line) => line.slice(1)),
  )
  const [from, to, status] = read('_redirects').trim().split(/\s+/)
  return serve(({ url }, response) => {
    const send = (code, name) => {
      const type = name.endsWith('json') ? 'application/json' : 'text/html'
      response.writeHead(code, { 'content-type': type, ...(!prefix && headers) }).end(readFileSync(join(folder, name)))
    }
    const name = url.split('?')[0].slice(prefix.length).replace(/^\/$/, '/index.html')
    if (existsSync(join(folder, name))) send(200, name)
    else if (!prefix && url.startsWith(from.replace('*', ''))) send(Number(status), to)
    else send(404, '404.html')
  })
}

describe.skipIf(!hasChromium)('the exported site', { timeout: 60_000 }, () => {
  const website = (url) => (/\/watch|tide\.example/.test(url) && !url.includes('oembed') ? 'the website' : undefined)

  async function make(page, link) {
    await page.getByLabel('Link', { exact: true }).fill(link)
    await page.keyboard.press('Enter')
    return page.getByLabel('App link', { exact: true })
  }

  test.each([
    ['on Netlify', async (site) => [`${(await host(site)).url}/`, '']],
    ['in a folder of a host with no rewrites', async (site) => [`${(await host(site, '/links')).url}/links/`, '']],
    ['from a file', async ({ folder }) => [pathToFileURL(join(folder, 'index.html')).href, '#/']],
  ])('makes a link and opens it %s', async (_, place) => {
    const [home, mark] = await place(await exported())
    const { page, faults } = await openTab({ web: website })
    await page.goto(home)
    const link = await (await make(page, 'Look: https://youtu.be/aqz-KE-bpKQ?si=1')).inputValue()
    expect(link).toBe(home + mark + PATH)
    const navigations = await navigationsOf(page)
    await page.goto(link)
    await arrivesAt(page, VIDEO)
    expect(navigations.slice(-2)).toEqual(['vnd.youtube://www.youtube.com/watch?v=aqz-KE-bpKQ', VIDEO])
    expect(faults).toEqual([])
  })

  test('refuses another domain, a bad id and a missing page, and passes axe on a phone', async () => {
    const { url } = await host(await exported())
    const { page } = await openTab(PHONE)
    await page.goto(url)
    await make(page, 'https://youtube.com.evil.example/watch?v=aqz-KE-bpKQ')
    expect(await page.getByRole('alert').textContent()).toContain('no app link for youtube.com.evil.example')
    await make(page, VIDEO)
    expect(await axeViolations(page)).toEqual([])
    expect(await overflowsSideways(page)).toBe(false)
    for (const path of ['/r/youtube///evil.example', '/#/r/nowhere/1', '/lost']) {
      await page.goto(url + path)
      await page.getByRole('heading', { name: 'This link leads nowhere' }).waitFor()
      expect(await page.getByRole('link').evaluateAll((links) => links.map(({ href }) => href))).toEqual([`${url}/`])
    }
  })

  test('an edit of platforms.json applies on reload in any encoding, and an invalid file is reported', async () => {
    const site = await exported()
    const { url } = await host(site)
    const { page } = await openTab({ web: website })
    const json = JSON.stringify({ platforms: { tidecast: TIDECAST } }, null, 2).replaceAll('\n', '\r\n')
    const little = Buffer.from(`\ufeff${json}`, 'utf16le')
    for (const saved of [json, `\ufeff${json}`, little, little.subarray(2), Buffer.from(little).swap16()]) {
      site.write('platforms.json', saved)
      await page.goto(url)
      expect(await page.getByRole('listitem').textContent()).toContain(TIDECAST.name)
    }
    const appLink = await (await make(page, 'tide.example/7')).inputValue()

    for (const [saved, fault] of [
      [Buffer.from(json, 'latin1'), 'Save it as UTF-8'],
      [json.slice(0, -2), 'not valid JSON'],
      [json.replace('tide://', 'javascript:'), '"deepLink" must be'],
    ]) {
      site.write('platforms.json', saved)
      await page.goto(url)
      expect(await page.getByRole('alert').textContent()).toContain(fault)
      expect(await (await make(page, VIDEO)).inputValue()).toBe(`${url}/${PATH}`)
    }

    // This step comes last, because a tab that has tried to open an app may ignore further input.
    site.write('platforms.json', json)
    await page.goto(appLink)
    await arrivesAt(page, 'https://tide.example/7')
  })

  test('its card uses oEmbed, then a thumbnail from the id, then a Descry service', async () => {
    const { fetch, calls } = mockFetch({ [VIDEO]: meta('og:title', 'From the service') })
    const endpoint = (await service({ fetch, corsOrigins: ['*'] })).url
    const { url } = await host(await exported('--endpoint', endpoint))
    const replies = new Map([
      ['/oembed', { json: OEMBED, headers: { 'access-control-allow-origin': '*' } }],
      ['/vi/aqz-KE-bpKQ/hqdefault.jpg', picture()],
    ])
    const visit = async () => {
      const { page } = await openTab({ web: (asked) => replies.get(new URL(asked).pathname) })
      await page.goto(url)
      await make(page, VIDEO)
      return page.locator('descry-card')
    }
    await (await visit()).getByText(OEMBED.title).waitFor()
    replies.delete('/oembed')
    await (await visit()).locator('img[src$="hqdefault.jpg"]').waitFor()
    expect(calls).toEqual([])
    replies.clear()
    await (await visit()).getByText('From the service').waitFor()
  })
})

import Firecrawl from '@mendable/firecrawl-js'
import { expect, test } from 'vitest'
import { certificate, serveSecurely } from '../../support/certificates.ts'
import { ARTICLE, HOME } from '../../support/lantern.ts'
import { meta, PROSE } from '../../support/pages.ts'
import { programPath } from '../../support/programs.ts'
import { status } from '../../support/providers.ts'
import { IN_CHROMIUM } from '../../support/render.ts'
import { service, serviceOn } from '../../support/service.ts'

const PAGE = `<html lang=en><title>Spring tides</title>${meta('og:image', '/pier.png')}${meta('tag', 'a')}${meta('tag', 'b')}${meta('url', 'x')}
  <nav><a href=/menu>Menu</a></nav><article><h1>Spring tides</h1>${PROSE.repeat(2)}<h2>Why &lt;script&gt;</h2>${PROSE}<img src=/sea.jpg alt=Sea></article>`

async function firecrawl(replies, settings, apiKey = 'any') {
  const { url, calls } = await serviceOn({ [ARTICLE]: PAGE, ...replies }, settings)
  const client = new Firecrawl({ apiKey, apiUrl: `${url}/compat/firecrawl` })
  return { client, calls, asked: () => calls.filter((call) => call.url === ARTICLE) }
}

test('the real SDK gets Markdown of the main content, and the metadata', async () => {
  const { markdown, metadata, ...others } = await (await firecrawl()).client.scrape(ARTICLE)
  expect(markdown).toContain('## Why \\<script>')
  expect(markdown).not.toContain('Menu')
  expect(others).toEqual({})
  expect(metadata).toMatchObject({
    title: 'Spring tides',
    language: 'en',
    ogImage: `${HOME}/pier.png`,
    'og:image': '/pier.png',
    tag: ['a', 'b'],
    sourceURL: ARTICLE,
    url: ARTICLE,
    statusCode: 200,
    contentType: 'text/html',
  })
})

test('the real SDK gets each other format', async () => {
  const { client } = await firecrawl()
  const data = await client.scrape(ARTICLE, {
    formats: ['html', { type: 'rawHtml' }, 'links', 'images'],
    onlyMainContent: false,
  })
  expect(data).toMatchObject({ rawHtml: PAGE, links: [`${HOME}/menu`], images: [`${HOME}/sea.jpg`] })
  expect(data.html).toMatch(/>Menu<.*<h2>Why &lt;script&gt;<\/h2>/s)
  expect(data.markdown).toBeUndefined()
})

test('headers, languages and maxAge are applied, and options that change nothing are accepted', async () => {
  const { client, asked } = await firecrawl()
  const options = {
    headers: { cookie: 'a=1' },
    location: { languages: ['de'] },
    waitFor: 0,
    mobile: false,
    parsers: ['pdf'],
  }
  for (const maxAge of [undefined, 3_600_000, 0]) await client.scrape(ARTICLE, { ...options, maxAge })
  expect(asked().map(({ headers }) => [headers.cookie, headers['accept-language']])).toEqual(
    Array(2).fill(['a=1', 'de']),
  )
})

test.each([
  [{ formats: ['summary'] }, /"summary"/],
  [{ formats: ['screenshot'] }, /"screenshot".*--allow-render/],
  [{ formats: [{ type: 'screenshot', fullPage: true }] }, /"screenshot.fullPage"/],
  [{ includeTags: ['main['] }, /"includeTags" is not a CSS selector/],
  [{ excludeTags: ['//nav'] }, /"excludeTags" is not a CSS selector/],
  [{ waitFor: 500 }, /"waitFor"/],
  [{ location: { country: 'DE' } }, /"location".*country/],
  [{ novelty: 1 }, /"novelty"/],
])('%j is refused by name, before any request', async (options, message) => {
  const { client, calls } = await firecrawl()
  await expect(client.scrape(ARTICLE, options)).rejects.toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  })
  expect(calls).toEqual([])
})

const PYTHON_DEFAULTS = {
  origin: 'python-sdk@4.27.1',
  onlyMainContent: true,
  mobile: false,
  skipTlsVerification: true,
  removeBase64Images: true,
  fastMode: false,
  blockAds: true,
  maxAge: 14_400_000,
  storeInCache: true,
}

test.each([
  ['the Python SDK', '/v2/scrape', PYTHON_DEFAULTS],
  ['LibreChat', '/v1/scrape', { formats: ['markdown', 'rawHtml'], timeout: 7500, parsePDF: true }],
  ['LibreChat', '/compat/firecrawl/v1/scrape', { formats: ['markdown', 'rawHtml'], timeout: 7500 }],
  ['Open WebUI', '/v2/scrape', { formats: ['markdown'], skipTlsVerification: false, removeBase64Images: true }],
])('the request of %s to %s gets the content, if it has the key', async (_client, path, options) => {
  const { post } = await serviceOn({ [ARTICLE]: PAGE }, { apiKeys: ['ebb'] })
  const reply = await post(path, { url: ARTICLE, ...options }, { authorization: 'Bearer ebb' })
  expect(await reply.json()).toMatchObject({ success: true, data: { markdown: expect.stringContaining('keeper') } })
  expect((await post(path, { url: ARTICLE, ...options })).status).toBe(401)
})

test('the real SDK reaches both versions at the root', async () => {
  const client = new Firecrawl({ apiKey: 'any', apiUrl: (await serviceOn({ [ARTICLE]: PAGE })).url })
  expect((await client.scrape(ARTICLE)).markdown).toContain('keeper')
  expect((await client.v1.scrapeUrl(ARTICLE)).markdown).toContain('keeper')
  await expect(client.map(HOME)).rejects.toThrow(/supports only POST/)
})

test.skipIf(!programPath('openssl'))(
  'skipTlsVerification does not stop a certificate from being verified',
  async () => {
    const site = await serveSecurely(certificate('Site', { host: 'IP:127.0.0.1' }))
    const reply = await (await service()).post('/v2/scrape', { url: site.url, ...PYTHON_DEFAULTS })
    expect(await reply.json()).toMatchObject({ success: false, error: expect.stringMatching(/certificate/) })
  },
)

test('includeTags and excludeTags choose the content of every format but rawHtml', async () => {
  const { client } = await firecrawl()
  const formats = ['markdown', 'html', 'links', 'images', 'rawHtml']
  expect(await client.scrape(ARTICLE, { formats, includeTags: ['nav', 'h2'] })).toMatchObject({
    markdown: `[Menu](${HOME}/menu)\n\n## Why \\<script>`,
    html: expect.not.stringContaining('keeper'),
    links: [`${HOME}/menu`],
    images: [],
    rawHtml: PAGE,
  })
  const main = await client.scrape(ARTICLE, { formats, excludeTags: ['h2', ''] })
  expect(main.markdown).toContain('keeper')
  expect(main.markdown).not.toMatch(/Why|Menu/)
  expect(main.links).toEqual([])
  const whole = await client.scrape(ARTICLE, { excludeTags: ['h2'], onlyMainContent: false })
  expect(whole.markdown).toMatch(/Menu.*keeper/s)
  expect(whole.markdown).not.toContain('Why')
  expect(whole.warning).toBeUndefined()
})

test('tags that leave nothing give no content, and tags that match nothing give a warning', async () => {
  const { client } = await firecrawl()
  expect((await client.scrape(ARTICLE, { excludeTags: ['nav', 'article'] })).markdown).toBe('')
  expect((await client.scrape(ARTICLE, { includeTags: ['.none'] })).warning).toMatch(/matches "includeTags"/)
})

test("a site's 404 is a success, and other failures are errors that the SDK does not try again", async () => {
  const replies = {
    [`${HOME}/slow`]: () => new Promise(() => {}),
    [`${HOME}/cut`]: () => Promise.reject(new Error('cut')),
    [`${HOME}/gone`]: status(404),
  }
  const { client } = await firecrawl(replies, { retries: 0 })
  expect(await client.scrape(`${HOME}/gone`)).toMatchObject({ markdown: '', metadata: { statusCode: 404 } })
  await expect(client.scrape(`${HOME}/slow`, { timeout: 100 })).rejects.toMatchObject({
    status: 408,
    code: 'SCRAPE_TIMEOUT',
  })
  await expect(client.scrape(`${HOME}/cut`)).rejects.toMatchObject({ status: 500 })
  await expect(client.map(HOME)).rejects.toThrow(/supports only POST \/v2\/scrape/)
})

test("the SDK's apiKey is checked as an API key", async () => {
  await expect((await firecrawl({}, { apiKeys: ['ebb'] })).client.scrape(ARTICLE)).rejects.toMatchObject({
    status: 401,
  })
  expect((await (await firecrawl({}, { apiKeys: ['ebb'] }, 'ebb')).client.scrape(ARTICLE)).markdown).toContain('keeper')
})

test('a screenshot is at an address that needs no key, unless it was made with a cookie', IN_CHROMIUM, async () => {
  const { client } = await firecrawl({}, { allowRender: true, timeout: 60_000, apiKeys: ['ebb'] }, 'ebb')
  const { screenshot } = await client.scrape(ARTICLE, { formats: ['screenshot'] })
  const reply = await fetch(screenshot)
  expect(reply.status).toBe(200)
  expect(reply.headers.get('content-type')).toBe('image/jpeg')
  expect(reply.headers.get('x-cache-status')).toBe('HIT')
  for (const forged of [screenshot.replace('as=screenshot', 'as=pdf'), screenshot.replace('tides', 'other')])
    expect((await fetch(forged)).status).toBe(403)
  const own = await client.scrape(ARTICLE, { formats: ['screenshot'], headers: { cookie: 'a=1' } })
  expect(own.screenshot).toMatch(/^data:image\/jpeg/)
})

test.each(['/v2/crawl', '/v2/batch/scrape'])("%s is refused in Firecrawl's own error format", async (path) => {
  const { post } = await serviceOn({})
  const reply = await post(path, {})
  expect(reply.status).toBe(404)
  expect(await reply.json()).toMatchObject({ success: false, error: expect.stringContaining('/v2/scrape') })
})

import { describe, expect, test, vi } from 'vitest'
import { HOUR, MINUTE } from '../../src/model/options/cache.ts'
import { previewer } from '../support/cache.ts'
import { serve } from '../support/server.ts'
import { changingSite, passTime, service } from '../support/service.ts'

const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')

/** A page with an ETag, whose favicon and oEmbed endpoint answer with the statuses in `statuses`. */
async function siteWithExtras(head = '') {
  const statuses = { icon: 200, oembed: 200 }
  const site = await serve({
    '/': (request, response) =>
      request.headers['if-none-match'] === '"1"'
        ? response.writeHead(304).end()
        : response.writeHead(200, { 'content-type': 'text/html', etag: '"1"' }).end(`<title>Tides</title>${head}`),
    '/favicon.ico': (_, response) => response.writeHead(statuses.icon).end(PNG),
    '/oembed': (_, response) =>
      response
        .writeHead(statuses.oembed, { 'content-type': 'application/json' })
        .end(
          JSON.stringify({ version: '1.0', type: 'video', html: '<iframe src="https://player.example/1"></iframe>' }),
        ),
  })
  return { ...site, statuses, count: (path) => site.requests.filter(({ url }) => url.startsWith(path)).length }
}

const WITH_OEMBED = '<link rel=icon href=/i.png><link rel=alternate type=application/json+oembed href=/oembed>'

describe('a favicon', () => {
  test('that failed once is fetched again, although the page has an ETag', async () => {
    const site = await siteWithExtras()
    const { preview } = previewer({ sideRequests: true })
    site.statuses.icon = 503
    const degraded = await preview(site.url)
    expect(degraded.icon).toBeUndefined()
    expect(degraded.warnings).toMatchObject([{ code: 'icon' }])
    site.statuses.icon = 200
    passTime(9 * MINUTE)
    expect(await preview(site.url)).toEqual(degraded)
    passTime(MINUTE)
    expect((await preview(site.url)).icon?.url).toBe(`${site.url}/favicon.ico`)
  })

  test("whose failure is cached degrades the site's other links too", async () => {
    const site = await siteWithExtras()
    const { preview } = previewer({ sideRequests: true })
    site.statuses.icon = 503
    await preview(site.url)
    expect((await preview(`${site.url}/?page=2`)).warnings).toMatchObject([{ code: 'icon' }])
    expect(site.count('/favicon.ico')).toBe(1)
  })

  test('that does not exist leaves the entry complete, and the ETag revalidates it', async () => {
    const site = await siteWithExtras()
    const { preview } = previewer({ sideRequests: true })
    site.statuses.icon = 404
    expect((await preview(site.url)).warnings).toEqual([])
    passTime(25 * HOUR)
    expect((await preview(site.url)).title).toBe('Tides')
    expect(site.requests.at(-1).headers['if-none-match']).toBe('"1"')
  })
})

describe('an oEmbed failure', () => {
  test('during a background refresh does not replace the good entry', async () => {
    const site = await siteWithExtras(WITH_OEMBED)
    const { json, logs } = await service({ sideRequests: true, staleTtl: '1h' })
    const embed = async () => (await json('/v1/preview', { url: site.url })).embed?.src
    expect(await embed()).toBe('https://player.example/1')
    site.statuses.oembed = 500
    passTime(HOUR)
    await embed()
    await expect.poll(() => logs.filter(({ level }) => level === 'warn')).toMatchObject([{ code: 'degraded' }])
    expect(await embed()).toBe('https://player.example/1')
    expect(site.count('/oembed')).toBe(2)

    site.statuses.oembed = 200
    passTime(MINUTE)
    await embed()
    await expect.poll(() => site.count('/oembed')).toBe(3)
  })

  test.each([
    [500, 2],
    [429, 2],
    [404, 1],
  ])('with status %i leads to %i fetches in an hour', async (status, fetches) => {
    const site = await siteWithExtras(WITH_OEMBED)
    const { preview } = previewer({ sideRequests: true })
    site.statuses.oembed = status
    await preview(site.url)
    passTime(HOUR)
    await preview(site.url)
    expect(site.count('/oembed')).toBe(fetches)
  })

  test('is retried once staleTtl has passed', async () => {
    const site = await siteWithExtras(WITH_OEMBED)
    const { preview } = previewer({ sideRequests: true, staleTtl: '2m' })
    site.statuses.oembed = 500
    await preview(site.url)
    site.statuses.oembed = 200
    passTime(2 * MINUTE)
    expect((await preview(site.url)).embed).toBeDefined()
  })
})

test('a failed background refresh is logged once, with the host and without the path', async () => {
  const site = await changingSite()
  const { json, logs } = await service({ staleTtl: '1h' })
  const title = async () => (await json('/v1/preview', { url: `${site.url}/secret` })).title
  await title()
  site.reply = (response) => response.writeHead(502).end()
  passTime(HOUR)
  expect(await Promise.all([title(), title(), title()])).toEqual(['Visit 1', 'Visit 1', 'Visit 1'])
  const warnings = () => logs.filter(({ level }) => level === 'warn')
  await vi.waitUntil(() => warnings().length > 0)
  expect(warnings()).toMatchObject([{ host: new URL(site.url).host, code: 'http_status', status: 502 }])
  expect(JSON.stringify(warnings())).not.toContain('secret')
})

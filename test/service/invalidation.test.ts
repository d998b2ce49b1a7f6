import { describe, expect, test } from 'vitest'
import { previewer } from '../support/cache.ts'
import { scratchFolder } from '../support/command.ts'
import { BACK_ENDS, durableRedis } from '../support/jobs.ts'
import { serve } from '../support/server.ts'
import { changingSite, headersOf, problemIn, service } from '../support/service.ts'

async function withVariants(settings) {
  const [site, client] = [await changingSite(), await service(settings)]
  const ask = (query) => client.json('/v1/preview', { url: site.url, api_key: 'k', ...query })
  const titles = async () => [(await ask()).title, (await ask({ language: 'de' })).title]
  expect(await titles()).toEqual(['Visit 1', 'Visit 2'])
  return { ...client, site, ask, titles }
}

test('DELETE needs a key, and removes every variant from every instance', async () => {
  const { site, titles, data } = await withVariants({ apiKeys: ['k'] })
  const other = await service({ apiKeys: ['k'], data })
  const forget = (headers) => other.get('/v1/preview', { url: site.url }, { method: 'DELETE', headers })
  await problemIn(forget(), 401, 'unauthorized')
  expect(await titles()).toEqual(['Visit 1', 'Visit 2'])
  expect((await forget({ 'x-api-key': 'k', 'content-type': 'application/json' })).status).toBe(204)
  expect(await titles()).toEqual(['Visit 3', 'Visit 4'])
})

test('a fetch in flight does not restore a deleted entry', async () => {
  const [site, { get, json }] = [await changingSite(), await service()]
  const release = site.hold()
  const early = json('/v1/preview', { url: site.url })
  await expect.poll(() => site.requests.length).toBe(1)
  await get('/v1/preview', { url: site.url }, { method: 'DELETE' })
  release()
  expect((await early).title).toBe('Visit 1')
  expect((await json('/v1/preview', { url: site.url })).title).toBe('Visit 2')
})

test('force invalidates every variant', async () => {
  const { ask, titles } = await withVariants()
  await ask({ force: true })
  expect(await titles()).toEqual(['Visit 3', 'Visit 4'])
})

test.each([
  [404, { force: true }, undefined],
  [410, { language: 'fr' }, undefined],
  [500, { force: true }, 'Visit 1'],
])('after a %i for %j, the old preview is %s', async (status, query, title) => {
  const { site, ask } = await withVariants()
  site.reply = (response) => response.writeHead(status).end()
  await ask(query)
  expect((await ask()).title).toBe(title ?? 'Not Found')
})

test.each([
  ['a cookie', (url) => ({ url, 'headers.cookie': 'a=1' }), 'private'],
  ['a key', (url) => ({ url, 'headers.x-key': 'k' }), 'private'],
  ['a login', (url) => ({ url: url.replace('//', '//ada:pw@') }), 'private'],
  ['a language', (url) => ({ url, 'headers.accept-language': 'de' }), 'public'],
])('a preview that was fetched with %s has the right Cache-Control scope', async (_, queryFor, mark) => {
  const [{ url }, { get }] = [await changingSite(), await service()]
  for (const route of ['/v1/preview', '/v1/card', '/compat/microlink'])
    expect((await headersOf(get(route, queryFor(url))))['cache-control']).toMatch(new RegExp(`^${mark},`))
})

describe.each(BACK_ENDS)('two instances on %s', (backEnd) => {
  /** Starts two instances that share a store. */
  async function started() {
    const store = backEnd === 'Redis' ? { redis: (await durableRedis()).url } : { data: scratchFolder() }
    const first = await service(store)
    const second = await service(store)
    const site = await changingSite()
    const short = await serve((_request, response) =>
      response.writeHead(301, { location: `${site.url}/?utm_source=short` }).end(),
    )
    return {
      site,
      short,
      second,
      ask: (url, query) => first.get('/v1/preview', { url, ...query }),
      forget: () => second.get('/v1/preview', { url: site.url }, { method: 'DELETE' }),
    }
  }
  const titleOf = async (reply) => (await (await reply).json()).title

  /** Makes a request that the site answers with the old page, but only when `finish` is called. */
  async function slowRequest(site, send) {
    let finish = () => {}
    const held = new Promise((resolve) => (finish = resolve))
    site.reply = (response) =>
      held.then(() => response.writeHead(200, { 'content-type': 'text/html' }).end('<title>Old'))
    const reply = send()
    await expect.poll(() => site.requests.length).toBe(1)
    site.reply = undefined
    return { reply, finish }
  }

  test('a request after DELETE does not join an earlier fetch, whose result nobody may cache', async () => {
    const { site, ask, forget } = await started()
    const early = await slowRequest(site, () => ask(site.url))
    await forget()
    expect(await titleOf(ask(site.url))).toBe('Visit 2')
    early.finish()
    expect((await headersOf(early.reply))['cache-control']).toMatch(/max-age=0\b/)
    expect(await titleOf(ask(site.url))).toBe('Visit 2')
  })

  test("a 410 voids another variant's fetch in progress", async () => {
    const { site, ask, second } = await started()
    const early = await slowRequest(site, () => ask(site.url, { language: 'de' }))
    site.reply = (response) => response.writeHead(410).end()
    await problemIn(second.get('/v1/preview', { url: site.url }), 404, 'http_status')
    early.finish()
    expect((await headersOf(early.reply))['cache-control']).toMatch(/max-age=0\b/)
    await problemIn(ask(site.url, { language: 'de' }), 404, 'http_status')
    expect(await headersOf(second.get('/v1/preview', { url: site.url }))).toMatchObject({ 'x-cache-status': 'HIT' })
  })

  test('DELETE removes a link that redirects to the page', async () => {
    const { short, ask, forget } = await started()
    expect(await titleOf(ask(short.url))).toBe('Visit 1')
    await forget()
    expect(await titleOf(ask(short.url))).toBe('Visit 2')
    expect(await titleOf(ask(short.url))).toBe('Visit 2')
  })

  test('DELETE voids the fetch in progress of a link that redirects to the page', async () => {
    const { site, short, ask, forget } = await started()
    const early = await slowRequest(site, () => ask(short.url))
    await forget()
    const late = ask(short.url)
    // Another round trip gives the late request time to join the fetch.
    await ask('not a link')
    early.finish()
    expect(await titleOf(early.reply)).toBe('Old')
    expect(await titleOf(late)).toBe('Visit 2')
  })
})

test('a cache in memory alone forgets a link that redirects to the page', async () => {
  const [site, { title, forget }] = [await changingSite(), previewer()]
  const short = await serve((_request, response) => response.writeHead(301, { location: site.url }).end())
  expect(await title(short.url)).toBe('Visit 1')
  await forget(site.url)
  expect(await title(short.url)).toBe('Visit 2')
})

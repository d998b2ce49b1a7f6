import { expect, test } from 'vitest'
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

import { pathToFileURL } from 'node:url'
import { expect, test, vi } from 'vitest'
import { ALL_OPTIONS } from '../../src/model/options/index.ts'
import { programPath } from '../support/programs.ts'
import { serve } from '../support/server.ts'
import { changingSite, problemIn, service } from '../support/service.ts'

const OPERATOR_ONLY = Object.keys(ALL_OPTIONS).filter((name) => ALL_OPTIONS[name].setBy === 'operator')

function formOf(fields) {
  const form = new FormData()
  for (const [name, value] of Object.entries(fields)) form.set(name, value)
  return { method: 'POST', body: form }
}

const inQuery = (path) => [path, ({ get }, url, option) => get(path, { url, content: url, ...option })]
const ROUTES = [
  ...['/oembed', '/compat/unfurlist', '/compat/social-oembed/api'].map(inQuery),
  ...['/v1/preview', '/v1/card', '/v1/image', '/compat/microlink', '/compat/queue'].map((path) => [
    path,
    ({ get }, url, option) => get(path, { url, ...option }),
  ]),
  ...['/v1/previews', '/v1/jobs'].flatMap((path) => [
    [`${path}, body`, ({ post }, url, option) => post(path, { urls: [url], ...option })],
    [`${path}, query`, ({ post }, url, option) => post(`${path}?${new URLSearchParams(option)}`, { urls: [url] })],
  ]),
  [
    '/v1/extract, query',
    ({ get }, url, option) => get('/v1/extract', { url, ...option }, { method: 'POST', body: 'a' }),
  ],
  ['/v1/extract, JSON', ({ post }, url, option) => post('/v1/extract', { url, body: 'a', ...option })],
  [
    '/v1/extract, form',
    ({ get }, _url, option) => get('/v1/extract', {}, formOf({ file: new Blob(['a']), ...option })),
  ],
  [
    '/compat/unfurlist, form',
    ({ get }, content, option) =>
      get('/compat/unfurlist', {}, { method: 'POST', body: new URLSearchParams({ content, ...option }) }),
  ],
]

test('operator-only options include the SSRF guard, files, the proxy, plugins and limits', () => {
  const named = [
    'allowPrivate',
    'allowFiles',
    'proxy',
    'plugins',
    'maxBytes',
    'maxRedirects',
    'maxLinks',
    'browserPath',
  ]
  expect(OPERATOR_ONLY).toEqual(expect.arrayContaining(named))
})

test.each(ROUTES)("%s refuses each of the operator's options", async (_, ask) => {
  const [site, client] = [await changingSite(), await service()]
  for (const name of OPERATOR_ONLY) {
    const reply = await ask(client, site.url, { [name]: 'true' })
    expect(reply.status, name).toBe(400)
    expect(await reply.text(), name).toMatch(/operator|Microlink's ..proxy/)
  }
  expect(site.requests).toEqual([])
})

test('the SSRF guard and the URL policy apply, and no local file is read', async () => {
  const site = await changingSite()
  const guarded = await service({ allowPrivate: false })
  await problemIn(guarded.get('/v1/preview', { url: site.url }), 403, 'blocked_address')
  const { get } = await service({ blockUrls: [`${site.url}/private`] })
  await problemIn(get('/v1/preview', { url: `${site.url}/private/a` }), 403, 'blocked_by_policy')
  for (const url of [pathToFileURL('package.json').href, './package.json']) {
    await problemIn(get('/v1/preview', { url }), 400, 'invalid_url')
  }
  await problemIn(get('/v1/preview', { url: site.url, 'headers.Host': 'a.example' }), 400, 'invalid_option')
  expect(site.requests).toEqual([])
})

test('a caller can neither lengthen the timeout nor turn side requests on', async () => {
  const site = await serve({ '/': '<title>Ebb</title>', '/slow': () => {} })
  const { get } = await service({ timeout: 500 })
  await get('/v1/preview', { url: site.url, sideRequests: true })
  const { detail } = await problemIn(get('/v1/preview', { url: `${site.url}/slow`, timeout: 60_000 }), 504, 'timeout')
  expect(detail).toContain('500 ms')
  expect(site.requests.map(({ url }) => url)).toEqual(['/', '/slow'])
})

test.each([
  ['/v1/preview', { render: 'true' }],
  ['/v1/preview', { render: 'auto' }],
  ['/v1/card', { include: 'screenshot' }],
  ['/compat/microlink', { prerender: 'true' }],
  ['/compat/queue', { prerender: 'true' }],
])('%s with %j is refused until the operator allows rendering', async (path, query) => {
  const [{ url }, { get }] = [await changingSite(), await service()]
  const reply = await get(path, { url, ...query })
  expect(reply.status).toBe(400)
  expect(await reply.text()).toContain('--allow-render')
})

test.skipIf(!programPath('chromium'))('once it is allowed, a caller who asks has the page rendered', async () => {
  const { url } = await serve({ '/': '<title>Ebb</title><script>document.title = "Flood"</script>' })
  const { json } = await service({ allowRender: true, timeout: 25_000 })
  expect((await json('/v1/preview', { url })).title).toBe('Ebb')
  expect((await json('/compat/microlink', { url, prerender: true })).data.title).toBe('Flood')
})

test("the operator's include is kept by routes that add their own parts", async () => {
  const [{ url }, { get, service: inside }] = [
    await changingSite(),
    await service({ include: ['sources'], sideRequests: true }),
  ]
  const previewed = vi.spyOn(inside, 'preview')
  for (const path of ['/oembed', '/compat/social-oembed/api']) await get(path, { url })
  expect(previewed.mock.settledResults.map(({ value }) => 'sources' in value.preview)).toEqual([true, true])
})

import { expect, test } from 'vitest'
import { ARTICLE, FILM, HOME, LANTERN } from '../../support/lantern.ts'
import { meta } from '../../support/pages.ts'
import { serviceOn } from '../../support/service.ts'

const PATH = '/compat/summaly'
const MISSKEY_QUERY = {
  lang: 'ja-JP',
  followRedirects: true,
  userAgent: 'Bot/1',
  operationTimeout: 10_000,
  contentLengthLimit: 1,
}

test("Misskey's request gets every key, and asks the site in its language", async () => {
  const marks = `${meta('rating', 'adult')}${meta('fediverse:creator', '@ada@social.example')}<link rel=alternate type=application/activity+json href=/7>`
  const { json, calls } = await serviceOn({ ...LANTERN, [ARTICLE]: marks + LANTERN[ARTICLE] })
  expect(await json(PATH, { url: ARTICLE, ...MISSKEY_QUERY })).toEqual({
    url: ARTICLE,
    title: 'Spring tides',
    description: 'When the sea runs highest.',
    sitename: 'Lantern',
    icon: `${HOME}/icon.png`,
    thumbnail: `${HOME}/pier.png`,
    thumbnailStyle: expect.stringMatching(/^summary/),
    player: { url: null, width: null, height: null, allow: [] },
    sensitive: true,
    activityPub: `${HOME}/7`,
    fediverseCreator: '@ada@social.example',
  })
  expect(calls[0].headers['accept-language']).toMatch(/^ja-JP/)
  expect(await json(PATH, { url: FILM })).toMatchObject({
    description: null,
    sensitive: false,
    player: {
      url: 'https://player.lantern.example/1',
      width: 800,
      height: 450,
      allow: expect.arrayContaining(['fullscreen']),
    },
  })
})

test('an unresponsive site times out before Misskey does', async () => {
  const { get } = await serviceOn({ [ARTICLE]: () => new Promise(() => {}) })
  const reply = await get(PATH, { url: ARTICLE, ...MISSKEY_QUERY })
  expect(reply.ok).toBe(false)
  expect(await reply.json()).toEqual({ error: expect.stringContaining('4000 ms') })
})

test.each([
  [{}, {}, 401],
  [{ summalyClients: ['127.0.0.0/8'] }, {}, 200],
  [{ summalyClients: ['192.0.2.7'] }, { 'x-forwarded-for': '192.0.2.7' }, 401],
  [{ summalyClients: ['127.0.0.1'] }, { 'x-forwarded-for': '198.51.100.9' }, 401],
  [{ summalyClients: ['192.0.2.7'], trustProxy: ['127.0.0.1'] }, { 'x-forwarded-for': '192.0.2.7' }, 200],
])('with keys and %j, a request with none and %j gets %i, on this route alone', async (settings, headers, status) => {
  const { get } = await serviceOn(LANTERN, { apiKeys: ['ebb'], ...settings })
  const reply = await get(PATH, { url: ARTICLE }, { headers })
  expect(reply.status).toBe(status)
  expect(reply.headers.get('cache-control')).toMatch(/^private|no-store/)
  expect((await get('/v1/preview', { url: ARTICLE }, { headers })).status).toBe(401)
})

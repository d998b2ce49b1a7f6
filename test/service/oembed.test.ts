import { extract, setProviderList } from '@extractus/oembed-extractor'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { ARTICLE, FILM, HOME, LANTERN, oembedIn } from '../support/lantern.ts'
import { meta } from '../support/pages.ts'
import { freePort } from '../support/programs.ts'
import { served, status } from '../support/providers.ts'
import { IN_CHROMIUM } from '../support/render.ts'
import { serve } from '../support/server.ts'
import { problemIn, service, serviceOn } from '../support/service.ts'

const PHOTO = `${HOME}/pier.png`

/**
 * Sets up a real oEmbed client with the service as its provider. It forces https, so its fetch switches back to http.
 */
async function consumer(replies = LANTERN, settings = {}) {
  const client = await serviceOn(replies, settings)
  const schemes = [`${HOME}/*`, 'https://web.archive.org/*']
  setProviderList([{ provider_name: 'Descry', endpoints: [{ schemes, url: `${client.url}/oembed` }] }])
  const ask = (link, parameters) => extract(link, parameters, (url) => fetch(url.replace('https:', 'http:')))
  return { ...client, ask }
}

test('a client gets a link, a video and a photo, each within its maximums', async () => {
  const { ask } = await consumer()
  expect(await ask(ARTICLE, { maxwidth: 300, theme: 'dark' })).toMatchObject({
    version: '1.0',
    type: 'link',
    title: 'Spring tides',
    author_name: 'Ada Moss',
    provider_name: 'Lantern',
    provider_url: `${HOME}/`,
    thumbnail_url: PHOTO,
    thumbnail_width: 300,
    thumbnail_height: 150,
  })
  const html = expect.stringMatching(/^<iframe src="https:\/\/player.lantern.example\/1".* width="400" height="225"/)
  expect(await ask(FILM, { maxwidth: 400 })).toMatchObject({ type: 'video', width: 400, height: 225, html })
  expect(await ask(PHOTO, { maxwidth: 900, maxheight: 100 })).toMatchObject({
    type: 'photo',
    url: PHOTO,
    width: 200,
    height: 100,
  })
  await expect(ask(`${HOME}/gone`)).rejects.toThrow('404')
})

test('type asks for the card or for a plain link', async () => {
  const { ask } = await consumer()
  const card = await ask(ARTICLE, { type: 'rich', maxwidth: 320, maxheight: 200 })
  expect(card).toMatchObject({ type: 'rich', width: 320, html: expect.stringMatching(/descry-card.*Spring tides/s) })
  expect(card.height).toBeLessThanOrEqual(200)
  const link = await ask(FILM, { type: 'link' })
  expect(link.type).toBe('link')
  expect(link.html).toBeUndefined()
})

test('create_thumbnails gives a data URI that fits, or keeps the URL if the image cannot be fetched', async () => {
  const bare = `${HOME}/bare`
  const { ask } = await consumer(
    {
      ...LANTERN,
      [bare]: meta('og:image', '/a.png') + meta('og:image:width', '800') + meta('og:image:height', '400'),
      [`${HOME}/a.png`]: status(503),
    },
    { sideRequests: false },
  )
  const reply = await ask(ARTICLE, { create_thumbnails: 'yes', maxwidth: 500, maxheight: 100 })
  const [, base64] = /^data:image\/webp;base64,(.+)$/.exec(reply.thumbnail_url)
  expect(await sharp(Buffer.from(base64, 'base64')).metadata()).toMatchObject({ width: 200, height: 100 })
  expect(reply).toMatchObject({ thumbnail_width: 200, thumbnail_height: 100 })
  expect((await ask(bare, { create_thumbnails: 'yes' })).thumbnail_url).toBe(`${HOME}/a.png`)
})

test('with a public URL, an oversized image is scaled to the stated size', async () => {
  const { ask, get } = await consumer(LANTERN, { publicUrl: 'https://previews.example' })
  const [{ thumbnail_url }, { url }] = [await ask(ARTICLE, { maxwidth: 300 }), await ask(PHOTO, { maxwidth: 300 })]
  for (const { host, pathname, searchParams } of [new URL(thumbnail_url), new URL(url)]) {
    expect(host).toBe('previews.example')
    const bytes = await (await get(pathname, searchParams)).arrayBuffer()
    expect(await sharp(bytes).metadata()).toMatchObject({ width: 300, height: 150 })
  }
  expect((await ask(ARTICLE, { maxwidth: 1200 })).thumbnail_url).toBe(PHOTO)
})

test('XML has the keys and values of JSON', async () => {
  const { get } = await consumer()
  const [json, xml] = await Promise.all(
    ['', 'xml'].map((format) => get('/oembed', { url: FILM, format, maxwidth: '' })),
  )
  expect([json, xml].map(({ headers }) => headers.get('content-type'))).toEqual([
    'application/json; charset=utf-8',
    'text/xml; charset=utf-8',
  ])
  const asText = Object.entries(await json.json()).map(([name, value]) => [name, String(value)])
  expect(oembedIn(await xml.text())).toEqual(Object.fromEntries(asText))
})

test.each([
  ['https://web.archive.org/web/20120304050607', { provider_name: 'ARCHIVE.ORG' }],
  [
    'https://wayback.archive-it.org/1068/20120304050607',
    {
      provider_name: 'ARCHIVE-IT.ORG',
      collection_url: 'https://archive-it.org/collections/1068',
      collection_name: 'Coasts',
    },
  ],
])('a memento at %s has the keys of its archive', async (prefix, keys) => {
  const capture = served(LANTERN[ARTICLE], {
    'memento-datetime': 'Sun, 04 Mar 2012 05:06:07 GMT',
    link: `<${ARTICLE}>; rel="original"`,
  })
  const { json } = await serviceOn({
    [`${prefix}/${ARTICLE}`]: capture,
    [`${prefix}id_/${ARTICLE}`]: capture,
    'https://archive-it.org/collections/1068': '<title>Archive-It - Coasts</title><h1>Coasts</h1>',
    [`${prefix}im_/${PHOTO}`]: LANTERN[PHOTO],
    [`${prefix}im_/${HOME}/icon.png`]: LANTERN[`${HOME}/icon.png`],
  })
  expect(await json('/oembed', { url: `${prefix}/${ARTICLE}` })).toMatchObject({
    ...keys,
    originalurl: ARTICLE,
    original_favicon: `${prefix}im_/${HOME}/icon.png`,
    provider_favicon: expect.stringMatching(/^https:\/\/.*archive/),
    striking_image: `${prefix}im_/${PHOTO}`,
    description: 'When the sea runs highest.',
  })
})

test('each failure has its status', async () => {
  const replyWith = (code) => (_, response) => response.writeHead(code).end()
  const { url } = await serve({
    '/': '<title>Ebb</title>',
    '/soft': '<title>404 Not Found</title><h1>Page not found</h1>',
    '/removed': replyWith(410),
    '/private': replyWith(401),
    '/broken': replyWith(500),
    '/slow': () => {},
  })
  const { get } = await service({ timeout: 700 })
  for (const [query, code, name] of [
    [{}, 400, 'invalid_url'],
    [{ url, maxwidth: 'wide' }, 400, 'invalid_option'],
    [{ url, maxheight: -1 }, 400, 'invalid_option'],
    [{ url, type: 'photo' }, 400, 'invalid_option'],
    [{ url: `${url}/private` }, 401, 'http_status'],
    [{ url: `${url}/gone` }, 404, 'http_status'],
    [{ url: `${url}/removed` }, 404, 'http_status'],
    [{ url: `${url}/soft` }, 404, 'not_found'],
    [{ url, format: 'yaml' }, 501, 'unknown_format'],
    [{ url: `${url}/broken` }, 502, 'http_status'],
    [{ url: `http://127.0.0.1:${await freePort()}` }, 502, 'network'],
    [{ url: `${url}/slow` }, 504, 'timeout'],
  ]) {
    await problemIn(get('/oembed', query), code, name)
  }
})

test("takes uri, a callback and a maxwidth of 0, and gives the description, the address and the author's page", async () => {
  const { get } = await serviceOn({ ...LANTERN, [ARTICLE]: `<link rel=author href=/by/ada>${LANTERN[ARTICLE]}` })
  const reply = await get('/oembed', { uri: ARTICLE, maxwidth: 0, callback: 'app.show[7]' })
  expect(reply.headers.get('content-type')).toMatch(/^text\/javascript/)
  expect(JSON.parse(/^\/\*\*\/app\.show\[7\]\((.*)\);$/.exec(await reply.text())[1])).toMatchObject({
    url: ARTICLE,
    description: 'When the sea runs highest.',
    author_url: `${HOME}/by/ada`,
    thumbnail_width: 1200,
  })
  await problemIn(get('/oembed', { url: ARTICLE, callback: 'alert(1)' }), 400, 'invalid_option')
})

test(
  'create_thumbnails gives a page with no picture its screenshot, where rendering is allowed',
  IN_CHROMIUM,
  async () => {
    const ask = async (settings) =>
      (await serviceOn({ [ARTICLE]: '<title>Tides</title>' }, settings)).json('/oembed', {
        url: ARTICLE,
        create_thumbnails: 'yes',
        maxwidth: 400,
      })
    expect((await ask()).thumbnail_url).toBeUndefined()
    expect(await ask({ allowRender: true, timeout: 60_000 })).toMatchObject({
      thumbnail_url: expect.stringMatching(/^data:image\//),
      thumbnail_width: 400,
      thumbnail_height: 210,
    })
  },
)

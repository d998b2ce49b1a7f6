import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import {
  API,
  discovered,
  discoveryLink,
  known,
  LINK,
  never,
  PAGE,
  REPLY,
  VIDEO,
  WATCH,
  YOUTUBE,
} from '../../support/oembed.ts'
import { meta } from '../../support/pages.ts'
import { json, previewWith, served, status } from '../../support/providers.ts'
import { serve } from '../../support/server.ts'

describe('the endpoint', () => {
  test('comes from the registry, and is queried with the permalink while the page loads', async () => {
    let release = () => {}
    const providerAsked = new Promise((resolve) => (release = resolve))
    const replies = {
      'https://m.youtube.com/watch': () => providerAsked.then(() => PAGE),
      [YOUTUBE]: () => release() ?? Response.json(REPLY),
    }
    const result = await previewWith('m.youtube.com/watch?v=aqz-KE-bpKQ&si=x', replies, {
      maxWidth: 200,
      maxHeight: 900,
    })
    expect(result.asked).toContain(`${YOUTUBE}?url=${encodeURIComponent(VIDEO)}&format=json&maxwidth=200&maxheight=900`)
    expect(result).toMatchObject({
      title: 'Waves',
      authors: ['Ada Keeper'],
      warnings: [],
      embed: { src: 'https://play.example/7', width: 200, height: 150 },
    })
  })

  test.each([
    ['https://vimeo.com/1', 'https://vimeo.com/api/oembed.json?url='],
    ['https://twitter.com/ada/status/1', 'https://publish.x.com/oembed?url=https%3A%2F%2Fx.com%2Fada%2Fstatus%2F1'],
    ['https://kickstarter.com/projects/a/b', 'https://www.kickstarter.com/services/oembed?url='],
    ['https://www.threads.net/@ada/post/A1', 'https://graph.threads.com/oembed?url='],
    ['https://www.scribd.com/doc/1', 'https://www.scribd.com/services/oembed/?url='],
    ['https://ada.wordpress.com/2020/tides/', 'https://public-api.wordpress.com/oembed/?for=descry&url='],
  ])('of %s is %s', async (link, start) => {
    const { asked } = await previewWith(link, { [link]: PAGE })
    expect(asked.filter((url) => url.startsWith(start))).toHaveLength(1)
  })

  test('is not queried for a link that only resembles the provider’s', async () => {
    const link = 'https://evil.example/x.youtube.com/watch'
    const oembedProviders = [{ url: API, schemes: ['https://*.youtube.com/watch*'] }]
    expect((await previewWith(link, { [link]: PAGE }, { oembedProviders })).asked).toEqual([link])
  })

  test.each([
    [[{ url: `${API}?token=t`, schemes: ['https://*.youtube.com/*'] }]],
    [[{ provider_name: 'Mine', endpoints: [{ url: `${API}?token=t`, schemes: ['http://youtube.com/watch?v=*'] }] }]],
  ])('from the user’s providers takes priority, and its token appears in no warning', async (oembedProviders) => {
    const { asked, warnings } = await previewWith(VIDEO, { [WATCH]: PAGE }, { oembedProviders })
    expect(asked.toSorted()).toEqual([`${API}?token=t&url=${encodeURIComponent(VIDEO)}&format=json`, VIDEO])
    expect(warnings).toEqual([
      {
        code: 'oembed',
        message: `No oEmbed reply: ${API}: it answered with status 404: it has nothing for this link.`,
      },
    ])
  })

  test('may come from a module, and an invalid provider is named in the error', async () => {
    const replies = { [LINK]: PAGE, 'https://api.tidecast.example/from-module': json(REPLY) }
    expect((await previewWith(LINK, replies, { oembedProviders: 'test/fixtures/embeds/providers.mjs' })).title).toBe(
      'Waves',
    )
    await expect(previewWith(LINK, replies, { oembedProviders: [{ url: API, schemes: 'x' }] })).rejects.toThrow(
      /provider number 1 is not valid: "schemes"/,
    )
    await expect(previewWith(LINK, replies, { oembedProviders: 'none.mjs' })).rejects.toThrow(
      /"oembedProviders" names none.mjs.*no such file/,
    )
  })

  test('is discovered by a link tag, JSON first, and the page keeps its title', async () => {
    const page = PAGE + discoveryLink('/x', 'text/xml+oembed') + discoveryLink(`${API}?url=a%20b&amp;maxwidth=9`)
    const result = await previewWith(LINK, { [LINK]: page, [API]: json(REPLY) }, { maxWidth: 500 })
    expect(result.asked).toEqual([LINK, `${API}?url=a%20b&maxwidth=500`])
    expect(result).toMatchObject({ title: 'Spring tides', kind: 'video', oembed: REPLY })
  })

  test('that is discovered supplies an author’s name, but not a username', async () => {
    expect((await discovered(json(REPLY))).authors).toEqual(['Ada Keeper'])
    expect((await discovered(json({ ...REPLY, author_name: 'akeeper' }))).authors).toEqual([])
  })

  test('is discovered by a Link header, and XML is used if JSON fails', async () => {
    const link = `</broken>; rel=alternate; type="application/json+oembed", <${API}?a=1,2>; title="a, <b>"; rel="alternate"; type="text/xml+oembed"`
    const result = await previewWith(LINK, {
      [LINK]: served(PAGE, { link }),
      'https://tidecast.example/broken': status(500),
      [API]: '<oembed><type>link</type></oembed>',
    })
    expect(result).toMatchObject({
      asked: [LINK, 'https://tidecast.example/broken', `${API}?a=1,2`],
      oembed: { type: 'link' },
      warnings: [],
    })
  })

  test('is not asked for XML after a 404 for JSON', async () => {
    const page = PAGE + discoveryLink() + discoveryLink(`${API}.xml`, 'text/xml+oembed')
    expect((await previewWith(LINK, { [LINK]: page })).asked).toEqual([LINK, API])
  })

  test('is retried over https after a 403, and with XML after a 501', async () => {
    const plain = API.replace('https', 'http')
    const retried = await previewWith(LINK, {
      [LINK]: PAGE + discoveryLink(plain),
      [plain]: status(403),
      [API]: json(REPLY),
    })
    expect(retried).toMatchObject({ oembed: REPLY, warnings: [] })
    const xmlOnly = (url) => (url.includes('format=xml') ? '<oembed><title>Waves</title></oembed>' : status(501)())
    expect((await known(xmlOnly)).title).toBe('Waves')
  })

  test('is subject to blockUrls, and receives none of the link’s credentials', async () => {
    const blocked = await discovered(json(REPLY), { blockUrls: [API] })
    expect(blocked).toMatchObject({ asked: [LINK], warnings: [{ code: 'oembed' }] })
    const { calls } = await previewWith(
      LINK.replace('//', '//me:hunter2@'),
      { [LINK]: PAGE },
      { oembedEndpoint: API, headers: { cookie: 'hunter2' } },
    )
    expect(JSON.stringify(calls.find(({ url }) => url.startsWith(API)))).not.toMatch(/hunter2|authorization/)
  })

  test('is reached by the command over a real connection', async () => {
    const site = await serve({ '/': PAGE, '/o': JSON.stringify(REPLY) })
    const { stdout } = await descry([
      site.url,
      '--allow-private',
      '--oembed-endpoint',
      `${site.url}/o`,
      '--max-width',
      '100',
    ])
    expect(JSON.parse(stdout)).toMatchObject({ title: 'Waves', embed: { width: 100, height: 75 } })
  })
})

test('a provider that rejects the requested size is retried without it', async () => {
  const reply = (url) => (url.includes('maxwidth') ? new Response(null, { status: 400 }) : Response.json(REPLY))
  const result = await known(reply, { maxWidth: 200 })
  expect(result).toMatchObject({ title: 'Waves', embed: { width: 200, height: 150 }, warnings: [] })
})

test('a scheme can match the fragment, and can contain accented letters', async () => {
  const oembedProviders = [{ url: API, schemes: ['https://tidecast.example/#/vidéos/*'] }]
  const replies = { 'https://tidecast.example/': PAGE, [API]: json(REPLY) }
  const titleOf = async (rest) => (await previewWith(`tidecast.example/${rest}`, replies, { oembedProviders })).title
  expect(await titleOf('#/vidéos/7')).toBe('Waves')
  expect(await titleOf('#/about')).toBe('Spring tides')
})

test('a quotation mark in a Link header’s title does not hide the endpoint', async () => {
  const link = `<${API}>; title="The 7\\"; type=single"; rel=alternate; type="application/json+oembed"`
  const result = await previewWith(LINK, { [LINK]: served(PAGE, { link }), [API]: json(REPLY) })
  expect(result.embed.src).toBe('https://play.example/7')
})

describe('the order of sources', () => {
  const page = PAGE + meta('twitter:player', 'https://page.example/player')
  const replies = { [WATCH]: page, [YOUTUBE]: json(REPLY), [LINK]: page }
  const TABLE = 'https://www.youtube.com/embed/aqz-KE-bpKQ'

  test.each([
    [{}, 'https://play.example/7', 2],
    [{ embedFrom: 'url' }, TABLE, 0],
    [{ embedFrom: 'page' }, 'https://page.example/player', 1],
    [{ sideRequests: false }, TABLE, 1],
    [{ fields: ['lang'] }, undefined, 1],
  ])('with %j gives %s in %i requests', async (options, src, count) => {
    const { embed, asked, platform } = await previewWith(VIDEO, replies, options)
    expect(embed?.src).toBe(src)
    expect(asked).toHaveLength(count)
    expect(platform.key).toBe('youtube')
  })

  test('falls back to the table, then to the page, if the provider fails', async () => {
    expect(await previewWith(VIDEO, { [WATCH]: page })).toMatchObject({
      embed: { src: TABLE },
      warnings: [{ code: 'oembed' }],
    })
    expect((await previewWith(LINK, replies, { oembedEndpoint: API })).embed.src).toBe('https://page.example/player')
  })

  test('keeps the start time, at the provider’s size', async () => {
    expect((await previewWith(`${VIDEO}&t=90`, replies)).embed).toMatchObject({
      src: `${TABLE}?start=90`,
      width: 400,
      height: 300,
    })
  })

  test('takes the page’s image, unless the page is an empty shell', async () => {
    const imageFor = async (title) => {
      const shown = meta('og:title', title) + meta('og:image', 'https://cdn.example/page.jpg')
      return (
        await previewWith(VIDEO, {
          [WATCH]: shown,
          [YOUTUBE]: json({ ...REPLY, thumbnail_url: 'https://cdn.example/t.jpg' }),
        })
      ).image.url
    }
    expect(await imageFor('Waves')).toBe('https://cdn.example/page.jpg')
    expect(await imageFor('YouTube')).toBe('https://cdn.example/t.jpg')
  })

  test('still gives a preview if the page or the provider hangs, and stops on an abort', async () => {
    expect(await previewWith(VIDEO, { ...replies, [WATCH]: never }, { timeout: 1000 })).toMatchObject({
      title: 'Waves',
      warnings: [{ code: 'page' }],
    })
    expect(await previewWith(VIDEO, { ...replies, [YOUTUBE]: never }, { timeout: 1000 })).toMatchObject({
      title: 'Spring tides',
      warnings: [{ code: 'oembed' }],
    })
    await expect(preview(VIDEO, { fetch: never, signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
      name: 'TimeoutError',
    })
  })
})

test.each(['latin1', 'utf16le'])(
  'a provider module in %s is rejected with advice to save it as UTF-8',
  async (encoding) => {
    const oembedProviders = join(scratchFolder(), 'providers.mjs')
    writeFileSync(oembedProviders, `export default [{ url: '${API}/marée', schemes: ['${LINK}'] }]`, encoding)
    await expect(previewWith(LINK, { [LINK]: PAGE }, { oembedProviders })).rejects.toThrow('Save it as UTF-8')
  },
)

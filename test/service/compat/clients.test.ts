import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { ARTICLE, FILM, HOME, LANTERN, POST } from '../../support/lantern.ts'
import { problemIn, serviceOn } from '../../support/service.ts'

describe('unfurlist', () => {
  const PATH = '/compat/unfurlist'

  test('gives an item for each link in order, by GET or by form, with empty keys left out', async () => {
    const { json } = await serviceOn(LANTERN)
    const content = `Read ${ARTICLE}, not ${HOME}/gone. Watch ${FILM}`
    const items = await json(PATH, { content })
    expect(items).toEqual([
      {
        url: ARTICLE,
        title: 'Spring tides',
        url_type: 'article',
        description: 'When the sea runs highest.',
        site_name: 'Lantern',
        provider_name: 'Lantern',
        favicon: `${HOME}/icon.png`,
        image: `${HOME}/pier.png`,
        image_width: 1200,
        image_height: 600,
      },
      { url: `${HOME}/gone` },
      {
        url: FILM,
        title: 'The bore',
        url_type: 'video',
        site_name: expect.any(String),
        provider_name: expect.any(String),
        embed_url: 'https://player.lantern.example/1',
        embed_width: 800,
        embed_height: 450,
        html: expect.stringMatching(/^<iframe/),
      },
    ])
    for (const path of [PATH, `${PATH}/`]) {
      expect(await json(path, {}, { method: 'POST', body: new URLSearchParams({ content }) })).toEqual(items)
    }
  })

  test('skips code in Markdown, and needs content', async () => {
    const { get, json } = await serviceOn(LANTERN)
    expect(await json(PATH, { content: `\`${ARTICLE}\` [film](${FILM})`, markdown: true })).toMatchObject([
      { url: FILM },
    ])
    expect(await json(PATH, { content: 'true' })).toEqual([])
    await problemIn(get(PATH, { content: '' }), 400, 'invalid_option')
  })

  test('answers as JSONP to a callback that is a name, and to no other', async () => {
    const { get } = await serviceOn(LANTERN)
    const reply = await get(PATH, { content: ARTICLE, callback: 'app.shown[0]', _: 1 })
    expect(reply.headers.get('content-type')).toBe('text/javascript; charset=utf-8')
    expect(runInNewContext(await reply.text(), { app: { shown: [([{ title }]) => title] } })).toBe('Spring tides')
    for (const callback of ['alert(1);a', 'a b', '<b>', 'a\n', '1a', 'a'.repeat(129)]) {
      await problemIn(get(PATH, { content: ARTICLE, callback }), 400, 'invalid_option')
    }
  })
})

describe('Social oEmbed', () => {
  const PATH = '/compat/social-oembed/api'

  test("opengraph gives the page's values and its card", async () => {
    const { json, url } = await serviceOn(LANTERN)
    expect(await json(PATH, { url: ARTICLE })).toEqual({
      data: {
        title: 'Spring tides',
        description: 'When the sea runs highest.',
        image: `${HOME}/pier.png`,
        siteUrl: ARTICLE,
        type: 'article',
        siteName: 'Lantern',
        locale: 'en_GB',
        determiner: 'the',
        'article:author': 'Ada Moss',
        themeColor: '#003344',
        icon: `${HOME}/icon.png`,
        social: 'unknown',
        render: expect.stringMatching(/^<div class="descry-card descry-light.*Spring tides/s),
      },
      meta: {
        url: ARTICLE,
        format: 'opengraph',
        message: '',
        instance: `${url}/compat/social-oembed/instance`,
        fetch: { message: 'OK', status: 200, ok: true, type: 'text' },
      },
    })
    expect((await json(PATH, { url: ARTICLE, dark: true, opengraph: 'twitter' })).data).toMatchObject({
      title: 'Tides, in short',
      description: 'When the sea runs highest.',
      render: expect.stringMatching(/^<div class="descry-card descry-dark.*Tides, in short/s),
    })
  })

  test("oembed gives the provider's embed, or the card from the page's tags", async () => {
    const { json, calls } = await serviceOn(LANTERN)
    const fromTags = await json(PATH, { url: FILM, format: 'oembed', oembed: 'opengraph' })
    expect(fromTags.data).toMatchObject({ video: `${HOME}/bore.mp4`, audio: `${HOME}/bore.mp3` })
    expect(calls.filter(({ url }) => url.includes('/oembed'))).toEqual([])
    expect(await json(PATH, { url: FILM, format: 'oembed' })).toMatchObject({
      data: {
        width: '800',
        height: '450',
        embedUrl: 'https://player.lantern.example/1',
        render: expect.stringMatching(/^<iframe/),
      },
      meta: { format: 'oembed', fetch: { ok: true, type: 'json' } },
    })
    const { data } = await json(PATH, { url: POST, format: 'oembed', oembed: 'fetch' })
    expect(data).toMatchObject({ social: 'twitter', render: expect.stringMatching(/High water.*widgets\.js/s) })
  })

  test('nofetch builds the embed from the link alone', async () => {
    const { json, calls } = await serviceOn({})
    const { data } = await json(PATH, { url: 'https://youtu.be/aqz-KE-bpKQ', format: 'oembed', oembed: 'nofetch' })
    expect(data).toMatchObject({ social: 'youtube', embedUrl: expect.stringContaining('/embed/aqz-KE-bpKQ') })
    expect(calls).toEqual([])
  })

  test("a site's failure is reported in meta.fetch, and a caller's error in the status too", async () => {
    const { get } = await serviceOn(LANTERN)
    for (const [query, status, fetched] of [
      [{ url: `${HOME}/gone` }, 200, 404],
      [{}, 400, 400],
      [{ url: FILM, format: 'rss' }, 400, 400],
    ]) {
      const reply = await get(PATH, query)
      expect(reply.status).toBe(status)
      expect(reply.headers.get('cache-control')).toBe('no-store')
      expect(await reply.json()).toMatchObject({
        data: {},
        meta: { message: expect.stringMatching(/\w/), fetch: { ok: false, status: fetched } },
      })
    }
  })

  test('the instance tells anyone whether it needs a key', async () => {
    const { json, url } = await serviceOn({}, { apiKeys: ['k'] })
    expect(await json('/compat/social-oembed/instance')).toMatchObject({
      name: 'Descry',
      apiKeyEnabled: true,
      api: url + PATH,
    })
  })
})

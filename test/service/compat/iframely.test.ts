import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { hasChromium, openTab } from '../../support/browser.ts'
import { ARTICLE, FILM, HOME, LANTERN, oembedIn } from '../../support/lantern.ts'
import { meta } from '../../support/pages.ts'
import { status } from '../../support/providers.ts'
import { serve } from '../../support/server.ts'
import { serviceOn } from '../../support/service.ts'

const IFRAMELY = '/compat/iframely/iframely'
const OEMBED = '/compat/iframely/oembed'

test("Outline's request gets grouped links, and no error key", async () => {
  const { json } = await serviceOn(LANTERN)
  expect(await json(IFRAMELY, { url: ARTICLE, api_key: 'undefined' })).toEqual({
    url: ARTICLE,
    meta: {
      title: 'Spring tides',
      description: 'When the sea runs highest.',
      site: 'Lantern',
      author: 'Ada Moss',
      date: '2026-03-14T09:00:00+01:00',
      canonical: ARTICLE,
    },
    links: {
      thumbnail: [{ href: `${HOME}/pier.png`, type: expect.stringMatching(/^image/), rel: ['thumbnail'] }],
      icon: [{ href: `${HOME}/icon.png`, type: expect.stringMatching(/^image/), rel: ['icon'] }],
    },
    rel: [],
  })
})

test("NodeBB's request gets a player, and a picture as itself", async () => {
  const { json } = await serviceOn(LANTERN)
  expect(await json(IFRAMELY, { url: FILM, group: true, maxwidth: 400 })).toMatchObject({
    rel: ['player', 'html5'],
    html: expect.stringMatching(/^<iframe .*width="400"/),
    links: { player: [{ href: 'https://player.lantern.example/1', media: { width: 400, 'aspect-ratio': 1.7778 } }] },
  })
  expect(await json(IFRAMELY, { uri: 'lantern.example/pier.png', group: false, maxwidth: 0 })).toMatchObject({
    html: expect.stringMatching(/^<img /),
    links: [{ rel: ['image', 'file'], type: 'image/png' }, { rel: ['thumbnail'] }],
  })
})

describe('NodeBB, which discards markup that loads a script,', () => {
  const scripted = (markup) => () =>
    Response.json({ type: 'rich', html: `${markup}<script src="https://cdn.example/loader.js"></script>` })
  const QUOTE = '<blockquote><p>Low tide</p></blockquote>'

  test.each([
    [
      "the site's frame",
      'https://x.com/ada/status/20',
      QUOTE,
      /^<iframe src="https:\/\/platform\.twitter\.com\/[^<]+<\/iframe>$/,
    ],
    ['the quotation alone if the site has no frame', ARTICLE, QUOTE, /^<blockquote><p>Low tide<\/p><\/blockquote>$/],
    ['no markup if only the script would show anything', ARTICLE, '<div class="post"></div>', /^$/],
  ])('gets %s', async (_, url, markup, expected) => {
    const oembedEndpoint = `${HOME}/oembed`
    const { json } = await serviceOn(
      { ...LANTERN, [oembedEndpoint]: scripted(markup) },
      { oembedProviders: [{ url: oembedEndpoint, schemes: [url] }] },
    )
    expect((await json(IFRAMELY, { url, group: true })).html ?? '').toMatch(expected)
  })
})

test('an article with a Twitter player card is a player, for summaly too', async () => {
  const player = { card: 'player', player: 'https://play.example/7', 'player:width': 800, 'player:height': 450 }
  const tags = Object.entries(player).map(([name, value]) => meta(`twitter:${name}`, value))
  const { json } = await serviceOn({ [ARTICLE]: meta('og:type', 'article') + tags.join('') + LANTERN[ARTICLE] })
  expect(await json(IFRAMELY, { url: ARTICLE })).toMatchObject({
    rel: ['player', 'html5'],
    links: { player: [{ href: player.player, media: { 'aspect-ratio': 1.7778 } }] },
  })
  expect((await json('/compat/summaly', { url: ARTICLE })).player).toMatchObject({ width: 800, height: 450 })
  expect((await json('/v1/preview', { url: ARTICLE })).kind).toBe('page')
})

test('text that looks like markup is neutralised, and other text is left alone', async () => {
  const page =
    meta('og:title', '&lt;svg/onload=go()&gt;') + meta('og:description', "It's 1 &lt; 2 &amp; &quot;so&quot;")
  const { json } = await serviceOn({
    [ARTICLE]: page + meta('og:image', "/a').png") + meta('og:site_name', 'x&quot; onload=go()'),
  })
  expect(await json(IFRAMELY, { url: ARTICLE })).toMatchObject({
    meta: { title: '‹svg/onload=go()›', description: `It's 1 < 2 & "so"`, site: 'x” onload=go()' },
    links: { thumbnail: [{ href: `${HOME}/a%27%29.png` }] },
  })
})

test.each([
  [status(401), 403],
  [status(404), 404],
  [status(451), 451],
  [status(500), 417],
  [() => Promise.reject(new Error('cut')), 417],
  [() => new Promise(() => {}), 408],
  ['<title>Just a moment...</title><script src="/cdn-cgi/challenge-platform/a.js"></script>', 403],
])('a failure has its status, and is never a script: %#', async (reply, code) => {
  const { get } = await serviceOn({ [ARTICLE]: reply }, { timeout: 300, retries: 0 })
  const answer = await get(OEMBED, { url: ARTICLE, callback: 'show' })
  expect(answer.status).toBe(code)
  expect(await answer.json()).toEqual({ error: { source: 'descry', code, message: expect.any(String) } })
})

test('an unresponsive site times out before Outline does, whatever the operator allows', async () => {
  const { json } = await serviceOn({ [ARTICLE]: () => new Promise(() => {}) }, { timeout: 60_000 })
  expect((await json(IFRAMELY, { url: ARTICLE })).error.message).toContain('8000 ms')
})

test('/oembed gives an article as a link, with its description, author and address', async () => {
  const { json, get } = await serviceOn(LANTERN)
  const expected = { type: 'link', url: ARTICLE, author: 'Ada Moss', description: 'When the sea runs highest.' }
  expect(await json(OEMBED, { url: ARTICLE })).toMatchObject({ ...expected, thumbnail_width: 1200 })
  expect(oembedIn(await (await get(OEMBED, { url: ARTICLE, format: 'xml' })).text())).toMatchObject(expected)
  expect((await get(OEMBED, {})).status).toBe(400)
})

describe.skipIf(!hasChromium)('CKEditor 4, with its embed plugin', () => {
  const TYPES = { js: 'text/javascript', css: 'text/css' }

  test('inserts an article as a card and a film as its player, and reports a dead link', async () => {
    const { url } = await serviceOn(LANTERN)
    const site = await serve((request, response) => {
      const { pathname } = new URL(request.url, 'http://any')
      if (!pathname.startsWith('/ckeditor4/'))
        return response
          .writeHead(200, { 'content-type': 'text/html' })
          .end('<!doctype html><textarea id=post></textarea><script src=/ckeditor4/ckeditor.js></script>')
      response.writeHead(200, { 'content-type': TYPES[pathname.split('.').at(-1)] ?? 'image/png' })
      response.end(readFileSync(`node_modules${pathname}`))
    })
    const { page } = await openTab({ web: () => 'player' })
    await page.goto(site.url)
    const results = await page.evaluate(
      async ([provider, links]) => {
        const editor = CKEDITOR.replace('post', {
          extraPlugins: 'embed',
          embed_provider: provider,
          versionCheck: false,
        })
        await new Promise((ready) => editor.on('instanceReady', ready))
        const embedded = (link) =>
          new Promise((done) => {
            const element = editor.document.createElement('div')
            editor.insertElement(element)
            const widget = editor.widgets.initOn(element, 'embed')
            widget.loadContent(link, {
              callback: () => done(widget.element.getHtml()),
              errorCallback: (message) => done(`failed: ${message}`),
            })
          })
        const all = []
        for (const link of links) all.push(await embedded(link))
        return all
      },
      [`${url}${OEMBED}?url={url}&callback={callback}`, ['//lantern.example/tides', FILM, `${HOME}/gone`]],
    )
    expect(results).toEqual([
      expect.stringMatching(/descry-card.*>Spring tides</s),
      expect.stringMatching(/^<iframe [^>]*src="https:\/\/player.lantern.example\/1"/),
      expect.stringMatching(/^failed: /),
    ])
  })
})

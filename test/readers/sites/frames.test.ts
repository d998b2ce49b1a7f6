import { describe, expect, test } from 'vitest'
import { createPreviewer } from '../../../src/index.ts'
import { builtInTable } from '../../../src/readers/sites/table/table.ts'
import { hasChromium, openTab } from '../../support/browser.ts'
import { meta, previewOf } from '../../support/pages.ts'
import { json, previewWith, status } from '../../support/providers.ts'
import { mockFetch } from '../../support/server.ts'

const DOCS = 'https://docs.google.com'
const HEX = '0a1b2c3d4e5f60718293a4b5c6d7e8f9'
const VIDEO = 'https://www.youtube.com/watch?v=aqz-KE-bpKQ'
const fromUrl = (link, options) => previewWith(link, {}, { embedFrom: 'url', ...options })
const frameOf = async (link, options) => (await fromUrl(link, options)).embed

test.each([
  [`${DOCS}/document/u/1/d/A1/edit`, `${DOCS}/document/d/A1/preview`],
  [`${DOCS}/spreadsheets/d/A1/edit?gid=7#gid=7`, `${DOCS}/spreadsheets/d/A1/preview#gid=7`],
  [`${DOCS}/spreadsheets/d/e/A1/pubhtml`, `${DOCS}/spreadsheets/d/e/A1/pubhtml?widget=true`],
  [`${DOCS}/presentation/d/e/A1/pub`, `${DOCS}/presentation/d/e/A1/embed`],
  [`${DOCS}/forms/d/e/A1/viewform`, `${DOCS}/forms/d/e/A1/viewform?embedded=true`],
  ['drive.google.com/open?id=A1', 'https://drive.google.com/file/d/A1/preview'],
  ['drive.google.com/drive/folders/A1', 'https://drive.google.com/embeddedfolderview?id=A1#list'],
  [
    'calendar.google.com/calendar/u/0/embed?src=a&src=b&ctz=UTC',
    'https://calendar.google.com/calendar/embed?src=a&src=b&ctz=UTC',
  ],
  [
    'google.de/maps/place/Newlyn/@50.1,-5.5,14z',
    'https://maps.google.com/maps?q=Newlyn&ll=50.1,-5.5&z=14&output=embed',
  ],
  [`lantern.notion.site/Tides-${HEX}`, `https://lantern.notion.site/ebd//${HEX}`],
  [`notion.so/Tides-${HEX}`, undefined],
  ['airtable.com/appA1/shrB2', 'https://airtable.com/embed/appA1/shrB2'],
  ['trello.com/c/aB1cD2eF/7-tides', 'https://trello.com/embed/card?id=aB1cD2eF'],
  ['figma.com/proto/A1/Clock?node-id=1-2', 'https://embed.figma.com/proto/A1/Clock?node-id=1-2&embed-host=descry'],
  ['miro.com/app/board/uXjV_1=/', 'https://miro.com/app/live-embed/uXjV_1=/'],
  ['canva.com/design/DA1/t-2/view', 'https://www.canva.com/design/DA1/t-2/view?embed'],
  ['jsfiddle.net/keeper/aB1/7/', 'https://jsfiddle.net/keeper/aB1/7/embedded/'],
  ['bilibili.com/video/BV1aB4y1C7dE', 'https://player.bilibili.com/player.html?bvid=BV1aB4y1C7dE&autoplay=0'],
  ['tidal.com/browse/album/7', 'https://embed.tidal.com/albums/7'],
  ['store.steampowered.com/app/7/Tides/', 'https://store.steampowered.com/widget/7'],
  [
    'openstreetmap.org/?mlat=0&mlon=0#map=2/0/0',
    'https://www.openstreetmap.org/export/embed.html?bbox=-112.500000,-64.168107,112.500000,64.168107&layer=mapnik&marker=0,0',
  ],
])('%s is framed as %s', async (link, src) => expect((await frameOf(link))?.src).toBe(src))

test.each([
  [
    'https://www.youtube.com/clip/Ugk1',
    meta('og:video:url', 'https://www.youtube.com/embed/aqz-KE-bpKQ?clip=Ugk1&amp;clipt=EAAY_1'),
    'https://www.youtube.com/embed/aqz-KE-bpKQ?clip=Ugk1&clipt=EAAY_1',
  ],
  [
    'https://vk.com/video-7_9',
    meta('og:video', 'https://vk.com/video_ext.php?oid=-7&id=9&hash=a1'),
    'https://vk.com/video_ext.php?oid=-7&id=9&hash=a1',
  ],
  [
    'https://social.example/@ada/7',
    '<link rel=alternate href="/api/oembed?url=7">',
    'https://social.example/@ada/7/embed',
  ],
  ['https://social.example/@ada/7', '<link rel=alternate href="https://other.example/api/oembed">', undefined],
  [
    'https://tube.example/w/aB1?start=1m',
    meta('og:platform', 'PeerTube'),
    'https://tube.example/videos/embed/aB1?start=1m',
  ],
  ['https://codepen.io/anon/pen/aB1', '<title>Tides</title>', undefined],
  ['https://wiki.example/w/Tides', '<title>Tides</title>', undefined],
])('%s with %s is framed as %s', async (url, html, src) =>
  expect((await previewOf(html, { url })).embed?.src).toBe(src),
)

test.each([
  ['refuses', status(401)],
  ['leads to a login', status(302, { location: 'https://accounts.google.com/ServiceLogin?continue=x' })],
])('a private document that %s still gets its frame', async (_, reply) => {
  const result = await previewWith(`${DOCS}/document/d/A1/edit`, {
    [`${DOCS}/document/d/A1/edit`]: reply,
    'https://accounts.google.com/ServiceLogin': '<title>Sign in</title><form><input type=password></form>',
  })
  expect(result).toMatchObject({
    title: 'Document',
    siteName: 'Google Docs',
    embed: { src: `${DOCS}/document/d/A1/preview` },
  })
})

test('Twitch’s player URL lists every embed host', async () => {
  const { src } = await frameOf('twitch.tv/keeper', { embedHost: ['app.example', 'www.app.example'] })
  expect(new URL(src).searchParams.getAll('parent')).toEqual(['app.example', 'www.app.example'])
})

describe('YouTube', () => {
  const SHELL = `<title> - YouTube</title>${meta('description', 'Des vidéos et de la musique, à partager avec le monde entier.')}`
  const PAGE = meta('og:title', 'Tides') + meta('twitter:player', 'https://www.youtube.com/embed/aqz-KE-bpKQ')
  const withProvider = (page, provider, options) =>
    previewWith(VIDEO, { 'https://www.youtube.com/watch': page, 'https://www.youtube.com/oembed': provider }, options)
  const sized = (width, height) =>
    json({
      type: 'video',
      width,
      height,
      html: `<iframe src="https://www.youtube.com/embed/aqz-KE-bpKQ" width=${width} height=${height}>`,
    })

  test.each([
    [200, 113, {}, [640, 360]],
    [200, 150, {}, [640, 480]],
    [113, 200, {}, [360, 640]],
    [200, 113, { maxWidth: 320 }, [320, 180]],
    [480, 270, {}, [480, 270]],
  ])('a provider size of %i × %i with %j gives a player of %j', async (width, height, options, size) => {
    const { embed } = await withProvider(PAGE, sized(width, height), options)
    expect([embed.width, embed.height]).toEqual(size)
  })

  test.each([
    ['has embedding turned off', PAGE, status(401)],
    ['is private', SHELL, status(403)],
    ['is private and the provider responds with 200', SHELL, 'Forbidden'],
    ['is removed', SHELL, status(404)],
    ['is removed and the page is refused', status(429), () => new Response('Not Found', { status: 404 })],
  ])('has no player if the video %s', async (_, page, provider) => {
    const result = await withProvider(page, provider)
    expect(result.embed).toBeUndefined()
    expect(result.platform.key).toBe('youtube')
  })

  test("keeps its player if the provider merely fails, as Vimeo does after its provider's 404", async () => {
    expect((await withProvider(PAGE, status(503))).embed).toBeDefined()
    expect(
      (await previewWith('https://vimeo.com/7', { 'https://vimeo.com/7': '<title>Vimeo</title>' })).embed,
    ).toBeDefined()
  })

  test('an empty shell page supplies no title or description, and adds a warning', async () => {
    const { fetch } = mockFetch((url) => (url === VIDEO ? SHELL : new Response(null, { status: 503 })))
    const { title, description, warnings } = await createPreviewer({ fetch }).preview(VIDEO)
    expect(title).toBe('YouTube video')
    expect(description).toBeUndefined()
    expect(warnings.map(({ code }) => code)).toEqual(['oembed', 'page', 'icon'])
  })
})

test('overriding the patterns and app links of every entry changes no player', async () => {
  const { platforms } = builtInTable()
  const theirs = { domains: ['other.example'], extractors: ['/(never)/'], idValidator: '^never$' }
  const links = { deepLink: 'other://{id}', webLink: 'https://other.example/{id}' }
  const file = { platforms: Object.fromEntries(Object.keys(platforms).map((key) => [key, { ...theirs, ...links }])) }
  for (const link of Object.values(platforms).flatMap(({ samples }) => Object.keys(samples)))
    expect(await frameOf(link, { platforms: file }), link).toEqual(await frameOf(link))

  const shorter = {
    platforms: { 'vimeo-video': { extractors: ['vimeo\\.com/(\\d+)'], idValidator: '^\\d+$', ...links } },
  }
  expect(await fromUrl('vimeo.com/7/0a1b2c3d4e', { platforms: shorter })).toMatchObject({
    platform: { id: '7', appUrl: 'other://7' },
    embed: { src: 'https://player.vimeo.com/video/7?h=0a1b2c3d4e' },
  })
})

describe.skipIf(!hasChromium)('in Chromium, a frame', () => {
  /** Loads a mock of the site in a link's frame, and returns the permissions that the mock can use. */
  async function permissionsOf(link) {
    const { html } = await frameOf(link)
    const inside = '<form action="/sent" target="sink"><button>Send</button></form><iframe name="sink"></iframe>'
    const { page, outside } = await openTab({ web: (url) => (url === 'https://app.example/' ? html : inside) })
    await page.goto('https://app.example/')
    const refusals = []
    page.on('console', (message) => refusals.push(message.text()))
    const frame = page.frameLocator('iframe').first()
    await frame.getByRole('button').click()
    const permissions = await frame.locator('body').evaluate(async () => {
      await document.requestStorageAccess().catch(() => {})
      // This request arrives after the form's, so awaiting it shows whether the form was sent.
      await fetch('/after')
      const allows = (feature) => document.featurePolicy.allowsFeature(feature)
      return { clipboard: allows('clipboard-write'), autoplay: allows('autoplay') }
    })
    const storage = !refusals.some((text) => /requestStorageAccess.*sandboxed/.test(text))
    const granted = { ...permissions, storage, forms: outside.some((url) => url.includes('/sent')) }
    return Object.keys(granted).filter((name) => granted[name])
  }

  test.each([
    [`${DOCS}/forms/d/e/A1/viewform`, ['storage', 'forms']],
    [`${DOCS}/document/d/A1/edit`, ['storage']],
    [VIDEO, ['clipboard', 'autoplay']],
    ['pastebin.com/aB1cD2eF', []],
  ])('of %s may use %j and no more', async (link, permissions) =>
    expect(await permissionsOf(link)).toEqual(permissions),
  )
})

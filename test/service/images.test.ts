import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'cheerio'
import MarkdownIt from 'markdown-it'
import sharp from 'sharp'
import { expect, onTestFinished, test } from 'vitest'
import { scratchFolder } from '../support/command.ts'
import { ARTICLE, HOME, LANTERN, PIER, picture, png } from '../support/lantern.ts'
import { meta, PROSE } from '../support/pages.ts'
import { programPath, startRedis } from '../support/programs.ts'
import { served } from '../support/providers.ts'
import { serve } from '../support/server.ts'
import { headersOf, problemIn, service, serviceCommand, serviceOn } from '../support/service.ts'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="400"><script>alert(1)</script></svg>'
const IMAGE = `${HOME}/pier.png`

const bytesOf = async (reply) => Buffer.from(await (await reply).arrayBuffer())
const describedIn = async (reply) => sharp(await bytesOf(reply)).metadata()

/** Gets a signed URL as a caller would, from the preview of a page that names the image. */
async function signed({ post }, image) {
  const reply = await post('/v1/extract?proxyImages', { url: new URL('/a', image), body: meta('og:image', image) })
  return (await reply.json()).image.url
}

test('a signed address needs no key, and gives the image scaled down, re-encoded and cached', async () => {
  const { json, calls, url } = await serviceOn(LANTERN, { apiKeys: ['k'], sideRequests: false })
  const { image, icon } = await json('/v1/preview', { url: ARTICLE, proxyImages: true, api_key: 'k' })
  expect(image.url.startsWith(`${url}/v1/image?`)).toBe(true)
  const reader = { headers: { cookie: 'a=1', referer: 'https://reader.example/', 'user-agent': 'Reader' } }
  const small = fetch(`${image.url}&width=300`, reader)
  const headers = await headersOf(small)
  expect(headers).toMatchObject({
    'content-type': 'image/webp',
    'x-cache-status': 'MISS',
    'cache-control': expect.stringMatching(/^public, max-age=86\d{3}$/),
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringContaining('sandbox'),
  })
  expect(await describedIn(small)).toMatchObject({ format: 'webp', width: 300, height: 150 })
  expect((await fetch(`${image.url}&width=300`, { headers: { 'if-none-match': headers.etag } })).status).toBe(304)
  const asked = calls.filter((call) => call.url === IMAGE)
  expect(asked).toMatchObject([{ headers: { referer: `${HOME}/` } }])
  expect(JSON.stringify(asked)).not.toMatch(/a=1|Reader|127\.0\.0\.1/)
  expect(await describedIn(fetch(`${image.url}&width=300&height=50`))).toMatchObject({ width: 100, height: 50 })
  expect(await describedIn(fetch(`${icon.url}&width=300`))).toMatchObject({ width: 64 })
})

test('the images of the content are proxied, but not its code or its links, and its headings keep their place', async () => {
  const { post, url } = await serviceOn({})
  const body = `<title>Tides</title><article>${PROSE}<img src="/a_(1).png?b&amp;c" alt="A [pier]" width="900" height="600">${PROSE}
    <h2>Neap</h2><pre>![code](${IMAGE})</pre><p>Write <code>![span](${IMAGE})</code>, or see <a href="${IMAGE}">it</a>.</p>${PROSE}</article>`
  const { content } = await (await post('/v1/extract?proxyImages&include=content', { url: ARTICLE, body })).json()
  const $ = load(new MarkdownIt().render(content.markdown))
  const proxied = new URL($('img').attr('src'))
  expect(proxied.origin).toBe(url)
  expect(proxied.searchParams.get('url')).toBe(`${HOME}/a_(1).png?b&c`)
  expect(content.images).toMatchObject([{ url: proxied.href }])
  expect($('code').text()).toBe(`![code](${IMAGE})\n![span](${IMAGE})`)
  expect($('a').attr('href')).toBe(IMAGE)
  expect(content.markdown.slice(content.headings.at(-1).offset)).toMatch(/^## Neap/)
})

test("a Markdown file's images are proxied in every syntax", async () => {
  const markdown = `A \` tick\n\n![a](<${IMAGE}> "Title") ![b [c]][Pier] ![pier] [![d]( ${IMAGE} )](${HOME}) \`\n\n[pier]: ${IMAGE}`
  const link = `${HOME}/notes.md`
  const { json, url } = await serviceOn({ [link]: served(markdown, { 'content-type': 'text/markdown' }) })
  const { content } = await json('/v1/preview', { url: link, proxyImages: true, include: 'content' })
  const images = load(new MarkdownIt().render(content.markdown))('img').toArray()
  expect(images.map(({ attribs }) => new URL(attribs.src).origin)).toEqual(Array(4).fill(url))
})

test('the images of an embed and of a post are proxied, and media does not preload', async () => {
  const { json, url } = await serviceOn(LANTERN)
  const author = { name: 'Ada', avatar: IMAGE }
  const overrides = JSON.stringify({
    embed: {
      html: `<figure><img src="${IMAGE}?a&amp;b"><video src="${HOME}/a.mp4" poster="${IMAGE}"></video></figure>`,
    },
    post: { author, images: [IMAGE], quote: { author, images: [IMAGE] } },
  })
  const { embed, post } = await json('/v1/preview', { url: ARTICLE, proxyImages: true, overrides })
  const $ = load(embed.html)
  expect(new URL($('img').attr('src')).searchParams.get('url')).toBe(`${IMAGE}?a&b`)
  expect($('video').attr()).toMatchObject({ preload: 'none', poster: expect.stringContaining(`${url}/v1/image?`) })
  expect(JSON.stringify(post).split(`${url}/v1/image?`)).toHaveLength(5)
  const ofImage = await json('/v1/preview', { url: IMAGE, proxyImages: true })
  expect(load(ofImage.embed.html)('img').attr('src')).toBe(ofImage.image.url)
})

test('a photo is turned upright and loses its tags', async () => {
  const photo = await picture(40, 20)
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Artist: 'Ada' } })
    .jpeg()
    .toBuffer()
  const client = await serviceOn({ [IMAGE]: png(photo) })
  const { width, height, exif } = await describedIn(fetch(await signed(client, IMAGE)))
  expect(width).toBe(20)
  expect(height).toBe(40)
  expect(exif).toBeUndefined()
})

test('an address that this service did not sign is not fetched', async () => {
  const [client, other] = [await serviceOn(LANTERN), await service()]
  const good = await signed(client, IMAGE)
  const foreign = (await signed(other, IMAGE)).replace(other.url, client.url)
  for (const address of [good.replace(/&signature=.*/, ''), good.replace('pier', 'icon'), `${good}é`, foreign]) {
    await problemIn(fetch(address), 403, 'bad_signature')
  }
  await problemIn(fetch(`${good}&width=2049`), 400, 'invalid_option')
  expect(client.calls).toEqual([])
})

async function redisUrl() {
  const redis = await startRedis()
  onTestFinished(redis.close)
  return { redis: redis.url }
}

test.each([
  ['data folder', () => ({ data: scratchFolder() })],
  ['secret', () => ({ secret: 'a secret of some length' })],
  ...(programPath('redis-server') ? [['Redis', redisUrl]] : []),
])('a signature is valid on another instance with the same %s', async (_, settingsOf) => {
  const settings = await settingsOf()
  const first = await service({ ...settings, publicUrl: 'https://previews.example/base/' })
  const second = await serviceOn(LANTERN, settings)
  const address = await signed(first, IMAGE)
  expect(address).toMatch(/^https:\/\/previews\.example\/base\/v1\/image\?/)
  expect((await second.get('/v1/image', new URL(address).searchParams)).status).toBe(200)
})

test.each([
  ['a damaged SVG', png(SVG.slice(0, -12)), {}, 'not_an_image'],
  ['HTML that claims to be PNG', png('<html><script>alert(1)</script>'), {}, 'not_an_image'],
  ['a damaged PNG', png(Buffer.concat([PIER.subarray(0, 60), Buffer.alloc(500, 7)])), {}, 'not_an_image'],
  ['too many bytes', png(PIER), { maxImageBytes: 1000 }, 'too_large'],
  ['too many bytes, unannounced', served(PIER), { maxImageBytes: 1000 }, 'too_large'],
  ['too many pixels', png(PIER), { maxImagePixels: 1200 * 600 - 1 }, 'too_large'],
])('%s: refused', async (_, reply, settings, code) => {
  const client = await serviceOn({ [IMAGE]: reply }, settings)
  await problemIn(fetch(await signed(client, IMAGE)), 422, code)
})

test('an SVG is served as pixels', async () => {
  const client = await serviceOn({ [IMAGE]: served(SVG, { 'content-type': 'image/svg+xml' }) })
  const reply = fetch(`${await signed(client, IMAGE)}&width=300`)
  expect(await describedIn(reply)).toMatchObject({ format: 'webp', width: 300, height: 200 })
})

test('the original is fetched once for all sizes, and again after its page is removed from the cache', async () => {
  const { json, get, calls } = await serviceOn(LANTERN)
  const { image } = await json('/v1/preview', { url: ARTICLE, proxyImages: true })
  const fetchesAfter = async (...widths) => {
    for (const width of widths) expect((await describedIn(fetch(`${image.url}&width=${width}`))).width).toBe(width)
    return calls.filter(({ url }) => url === IMAGE).length
  }
  expect(await fetchesAfter(100, 200, 300)).toBe(1)
  await get('/v1/preview', { url: ARTICLE }, { method: 'DELETE' })
  expect(await fetchesAfter(100, 200)).toBe(2)
})

test('a host that refuses a referrer is retried without one', async () => {
  const client = await serviceOn({
    [IMAGE]: (_, { headers }) => (headers.referer ? new Response('', { status: 403 }) : new Response(PIER)),
  })
  expect((await fetch(await signed(client, IMAGE))).status).toBe(200)
})

test('images have their own cache budget, and do not evict previews', async () => {
  const icon = Buffer.concat([readFileSync('test/fixtures/files/icon.ico'), Buffer.alloc(5000)])
  const settings = { cache: { get() {}, set() {} }, maxMemoryBytes: 100_000 }
  const client = await serviceOn({ ...LANTERN, [IMAGE]: png(icon) }, settings)
  await client.get('/v1/preview', { url: ARTICLE })
  for (let index = 0; index < 20; index++)
    expect((await fetch(await signed(client, `${IMAGE}?${index}`))).ok).toBe(true)
  expect((await headersOf(client.get('/v1/preview', { url: ARTICLE })))['x-cache-status']).toBe('HIT')
})

test('the SSRF guard applies to an image, even if its URL is signed', async () => {
  const [site, client] = [await serve({}), await service({ allowPrivate: false })]
  await problemIn(fetch(await signed(client, `${site.url}/a.png`)), 403, 'blocked_address')
  expect(site.requests).toEqual([])
})

test('each new size counts against the rate limit, and a cached one does not', async () => {
  const address = await signed(await serviceOn(LANTERN, { rateLimit: 2 }), IMAGE)
  const statuses = []
  for (const width of [10, 10, 11, 10]) statuses.push((await fetch(`${address}&width=${width}`)).status)
  expect(statuses).toEqual([200, 200, 429, 200])
})

test('an icon file, which sharp cannot read, is served unchanged', async () => {
  const icon = readFileSync('test/fixtures/files/icon.ico')
  const reply = await fetch(await signed(await serviceOn({ [IMAGE]: png(icon) }), IMAGE))
  expect(reply.headers.get('content-type')).toBe('image/x-icon')
  expect(await bytesOf(reply)).toEqual(icon)
})

test('without sharp a raster image is served unscaled, and the next icon replaces an SVG', async () => {
  const folder = scratchFolder()
  writeFileSync(
    join(folder, 'hook.mjs'),
    "export const resolve = (name, at, next) => next(name === 'sharp' ? 'sharp-is-absent' : name, at)",
  )
  writeFileSync(join(folder, 'start.mjs'), "(await import('node:module')).register('./hook.mjs', import.meta.url)")
  const client = await serviceCommand([], { env: { NODE_OPTIONS: `--import "${join(folder, 'start.mjs')}"` } })
  const site = await serve({
    '/a.png': PIER,
    '/b.png': SVG,
    '/': '<link rel=icon href=c.svg><link rel=icon href=a.png>',
  })
  const iconOf = async (query) => (await client.json('/v1/preview', { url: site.url, ...query })).icon.url
  expect(await iconOf()).toBe(`${site.url}/c.svg`)
  expect(await iconOf({ proxyImages: true })).toContain('a.png')
  const reply = await fetch(`${await signed(client, `${site.url}/a.png`)}&width=300`)
  expect(reply.headers.get('content-type')).toBe('image/png')
  expect((await bytesOf(reply)).equals(PIER)).toBe(true)
  await problemIn(fetch(await signed(client, `${site.url}/b.png`)), 422, 'not_an_image')
})

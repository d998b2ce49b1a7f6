import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { RemoteLists } from '../../../src/cli/batch/remote-lists.ts'
import { descry, scratchFolder } from '../../support/command.ts'
import { linksIn } from '../../support/lists.ts'
import { redirect, serve } from '../../support/server.ts'

const file =
  (body, type = 'application/octet-stream') =>
  (_, response) =>
    response.writeHead(200, { 'content-type': type }).end(body)
const sitemap = (links) => `<urlset>${links.map((link) => `<url><loc>${link}</loc></url>`).join('')}</urlset>`
const index = (links) =>
  `<sitemapindex>${links.map((link) => `<sitemap><loc>${link}</loc></sitemap>`).join('')}</sitemapindex>`

async function batch(...args) {
  const run = await descry(['batch', ...args, '--allow-private=127.0.0.1', '--no-side-requests'])
  const results = run.stdout.split('\n').slice(0, -1).map(JSON.parse)
  return { ...run, titles: results.map(({ preview, error }) => preview?.title ?? error.code).sort() }
}

async function site() {
  const routes = { '/a': '<title>Tide A</title>', '/b': '<title>Tide B</title>' }
  return { routes, ...(await serve(routes)) }
}

test('follows a sitemap index, through gzip, a nested index and a loop', async () => {
  const { url, routes, requests } = await site()
  routes['/index.xml'] = file(index([`${url}/1.xml.gz`, `${url}/more.xml`]))
  routes['/more.xml'] = file(index([`${url}/1.xml.gz`, `${url}/2.txt`, `${url}/more.xml`]))
  routes['/1.xml.gz'] = file(gzipSync(sitemap([`${url}/a`])))
  routes['/2.txt'] = file(`${url}/b\n`)
  expect(await batch(`${url}/index.xml`)).toMatchObject({ titles: ['Tide A', 'Tide B'], status: 0 })
  expect(requests.filter((request) => request.url === '/1.xml.gz')).toHaveLength(1)
})

test('a sitemap that fails is named, the others are read, and the status is 1', async () => {
  const { url, routes } = await site()
  routes['/login.xml'] = `<!doctype html><html><a href="${url}/b">Sign in</a>`
  routes['/cut.xml'] = file('<urlset><url><loc>http://127.0')
  routes['/good.xml'] = file(sitemap([`${url}/a`]))
  const path = join(scratchFolder(), 'index.xml.gz')
  writeFileSync(path, gzipSync(index(['gone', 'login', 'cut', 'good'].map((name) => `${url}/${name}.xml`))))
  const { titles, stderr, status } = await batch(path)
  expect(titles).toEqual(['Tide A'])
  expect(stderr).toContain('gone.xml answered with status 404')
  expect(stderr).toContain('login.xml answered with a web page')
  expect(stderr).toContain('Sitemaps not read in full: 3.')
  expect(status).toBe(1)
})

test('waits for a list whose site asks for a pause', async () => {
  const { url, routes } = await site()
  routes['/list'] = (_, response) => {
    routes['/list'] = file(`${url}/a`)
    response.writeHead(429, { 'retry-after': '1' }).end()
  }
  expect(await batch(`${url}/list`)).toMatchObject({ titles: ['Tide A'], status: 0 })
})

test("resolves relative links against the list's final URL", async () => {
  const { url, routes } = await site()
  routes['/old/links'] = redirect('/links')
  routes['/links'] = '<!doctype html><a href="#top">Top</a><a href="a">A</a>'
  expect((await batch(`${url}/old/links`)).titles).toEqual(['Tide A'])
})

test("the list's password goes only to the sitemaps of its origin, and is never shown", async () => {
  const [own, other] = [await site(), await site()]
  own.routes['/index.xml'] = file(index([`${own.url}/1.xml`, `${other.url}/2.xml`]))
  const { stderr } = await batch(`${own.url.replace('//', '//ann:secret@')}/index.xml`)
  expect(own.requests.at(-1)).toMatchObject({ url: '/1.xml', headers: { authorization: expect.any(String) } })
  expect(other.requests[0].headers.authorization).toBeUndefined()
  expect(stderr).not.toContain('secret')
})

test('the SSRF guard applies to a list', async () => {
  const { url, requests } = await site()
  const { stderr, status } = await descry(['batch', `${url}/list.txt`])
  expect(stderr).toContain('blocked_address')
  expect(requests).toEqual([])
  expect(status).toBe(1)
})

test.each([
  ['1,000 sitemaps', (path) => (path === '/' ? index(Array.from({ length: 1002 }, (_, at) => `${at}`)) : ''), 1001, 2],
  ['three levels', (path) => index([`${path}x`]), 4, 1],
])('an index is followed for at most %s', async (_, listAt, expectedDownloads, expectedMissed) => {
  let [downloads, missed] = [0, 0]
  const notices = []
  const lists = new RemoteLists({
    download: async (url) => ({ url, bytes: Buffer.from(listAt(url.pathname, downloads++)) }),
    onSkip() {},
    onNotice: (notice) => notices.push(notice),
    onMissedSitemap: () => missed++,
  })
  await lists.followSitemaps(lists.read(new URL('https://tides.example/'))).next()
  expect(downloads).toBe(expectedDownloads)
  expect(missed).toBe(expectedMissed)
  expect(notices).toEqual([expect.stringContaining('Run descry batch on')])
})

test('gzip is unpacked in any pieces, and the inner extension tells the format', async () => {
  const packed = gzipSync('~~~\nhttps://code.example/\n~~~\nhttps://tides.example/\n')
  expect(await linksIn(packed, { name: 'links.md.gz' }, 1)).toEqual(['https://tides.example/'])
})

test('gzip that is cut off or too large is refused', async () => {
  const packed = gzipSync('https://tides.example/\n'.repeat(100_000))
  await expect(linksIn(packed.subarray(0, 60))).rejects.toThrow('cut off or damaged')
  await expect(linksIn(packed, { maxUnpackedBytes: 2 ** 20 })).rejects.toThrow('unpacks to more than 1 MB')
})

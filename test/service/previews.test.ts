import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { preview } from '../../src/index.ts'
import { ARTICLE, FILM, HOME, LANTERN } from '../support/lantern.ts'
import { LOCAL, serve } from '../support/server.ts'
import { changingSite, problemIn, service, serviceOn } from '../support/service.ts'

describe('/v1/preview', () => {
  test("gives the library's preview, with options read from the query", async () => {
    const site = await serve({ '/': LANTERN[ARTICLE] })
    const { json } = await service()
    expect(await json('/v1/preview', { url: site.url })).toEqual(await preview(site.url, LOCAL))
    const options = { fields: ['title', 'authors'], data: { tide: { selector: 'b' } }, headers: { 'x-tide': 'a: b' } }
    const expected = await preview(site.url, { ...LOCAL, ...options })
    for (const data of [{ data: JSON.stringify(options.data) }, { 'data.tide.selector': 'b' }]) {
      const query = { url: site.url, fields: 'title,authors', 'headers.x-tide': 'a: b', force: '', ...data }
      expect(await json('/v1/preview', query)).toEqual(expected)
      expect(site.requests.at(-1).headers['x-tide']).toBe('a: b')
    }
  })

  test.each([
    [{}, 'invalid_url', /no link/],
    [{ url: 'ftp://a.example' }, 'invalid_url', /ftp/],
    [{ url: ARTICLE, page: 2 }, 'invalid_option', /"page".*percent-encode/],
    [{ url: ARTICLE, ttl: '59s' }, 'invalid_option', /"ttl"/],
    [{ url: ARTICLE, ttl: '1h', staleTtl: '2h' }, 'invalid_option', /above ttl/],
    [{ url: ARTICLE, data: '{' }, 'invalid_option', /must be JSON/],
    [{ url: ARTICLE, 'data.a.selector': '[[' }, 'invalid_option', /selector/],
  ])('refuses %j', async (query, code, detail) => {
    const { get } = await serviceOn(LANTERN)
    expect((await problemIn(get('/v1/preview', query), 400, code)).detail).toMatch(detail)
  })

  test('a hundred requests at once make one fetch', async () => {
    const [site, { json }] = [await changingSite(), await service()]
    const previews = await Promise.all(Array.from({ length: 100 }, () => json('/v1/preview', { url: site.url })))
    expect(new Set(previews.map(({ title }) => title))).toEqual(new Set(['Visit 1']))
    expect(site.requests).toHaveLength(1)
  })
})

describe('/v1/previews', () => {
  test('gives a result for each link in order, and one failure does not stop the rest', async () => {
    const { post } = await serviceOn(LANTERN)
    const urls = [FILM, `${HOME}/gone`, 'not a link', ARTICLE]
    expect(await (await post('/v1/previews', { urls, maxDescriptionLength: 10 })).json()).toMatchObject([
      { url: FILM, preview: { title: 'The bore' } },
      { url: urls[1], error: { code: 'http_status', status: 404 } },
      { url: urls[2], error: { code: 'invalid_url' } },
      { url: ARTICLE, preview: { description: expect.stringMatching(/^When.{0,6}$/) } },
    ])
  })

  test('finds the links in a text, up to the limit, and skips code in Markdown', async () => {
    const { post } = await serviceOn(LANTERN, { maxLinks: 2 })
    const linksIn = async (body) => (await (await post('/v1/previews', body)).json()).map(({ url }) => url)
    const text = `See \`${FILM}\` and ${ARTICLE}, or ${HOME}/ebb.`
    expect(await linksIn({ text })).toEqual([FILM, ARTICLE])
    expect(await linksIn({ text, markdown: true })).toEqual([ARTICLE, `${HOME}/ebb`])
    expect(await linksIn({ text: 'No links' })).toEqual([])
    await problemIn(post('/v1/previews', { urls: [FILM, FILM, FILM] }), 413, 'too_large')
  })

  test('refuses a body that it cannot use', async () => {
    const { get, post, calls } = await serviceOn(LANTERN)
    for (const body of [{}, [ARTICLE], null, { urls: [1] }, { urls: [FILM], text: '' }, { urls: [FILM], ttl: 1 }]) {
      await problemIn(post('/v1/previews', body), 400, 'invalid_option')
    }
    expect((await problemIn(post('/v1/previews?ttl=1h', { urls: [FILM] }), 400, 'invalid_option')).detail).toMatch(
      /in the body/,
    )
    const send = (body, type) => get('/v1/previews', {}, { method: 'POST', body, headers: { 'content-type': type } })
    await problemIn(send('{', 'application/json'), 400, 'invalid_request')
    expect((await problemIn(send('<a/>', 'text/xml'), 415, 'invalid_request')).detail).toMatch(/send application\/json/)
    const mistyped = await problemIn(post('/v1/previews', { urls: [FILM], timout: 5 }), 400, 'invalid_option')
    expect(mistyped.detail).toMatch(/did you mean "timeout"/)
    await problemIn(post('/v1/previews', { text: 'a'.repeat(2 ** 20) }), 413, 'too_large')
    expect(calls).toEqual([])
  })
})

describe('/v1/extract', () => {
  const upload = ({ get }, body, query, headers) => get('/v1/extract', query, { method: 'POST', body, headers })

  test('reads bytes as they are, in a form or in JSON, and makes no request', async () => {
    const client = await serviceOn(LANTERN)
    const form = new FormData()
    form.set('url', ARTICLE)
    form.set('file', new Blob([LANTERN[ARTICLE]]), 'a.html')
    const replies = [
      upload(client, LANTERN[ARTICLE], { url: ARTICLE }, { 'content-type': 'text/html' }),
      upload(client, LANTERN[ARTICLE], { url: ARTICLE }, { 'content-type': 'application/x-www-form-urlencoded' }),
      upload(client, form),
      client.post('/v1/extract', { url: ARTICLE, body: LANTERN[ARTICLE] }),
    ]
    for (const reply of replies) {
      expect(await (await reply).json()).toMatchObject({ title: 'Spring tides', image: { url: `${HOME}/pier.png` } })
    }
    expect(client.calls).toEqual([])
  })

  test("detects a file's type from its bytes, and uses the charset of Content-Type", async () => {
    const client = await service()
    const pdf = await upload(client, readFileSync('test/fixtures/files/slides.pdf'))
    expect(await pdf.json()).toMatchObject({ kind: 'document', mime: 'application/pdf' })
    const page = Buffer.from('<title>\xcc\xee\xf0\xe5</title>', 'latin1')
    const reply = await upload(client, page, {}, { 'content-type': 'text/html; charset=windows-1251' })
    expect((await reply.json()).title).toBe('Море')
    expect(await (await client.post('/v1/extract', { tide: 'high' })).json()).toMatchObject({
      mime: 'application/json',
    })
  })

  test('limits concurrent uploads, and frees the permit when a caller disconnects', async () => {
    const [site, client] = [await changingSite(), await service({ maxConcurrent: 2 })]
    site.hold()
    const socket = connect(Number(new URL(client.url).port), '127.0.0.1')
    // The upload waits behind another request of its connection.
    socket.write(`GET /v1/preview?url=${site.url} HTTP/1.1\r\nhost: a\r\n\r\n`)
    socket.write('POST /v1/extract HTTP/1.1\r\nhost: a\r\ncontent-length: 100\r\n\r\n<title>')
    const status = async () => (await upload(client, '<title>Ebb</title>')).status
    await expect.poll(() => site.requests.length, { timeout: 10_000 }).toBe(1)
    await expect.poll(status).toBe(503)
    socket.destroy()
    await expect.poll(status).toBe(200)
  })

  test('refuses no body, no file, a compressed body and one past maxBytes', async () => {
    const client = await service({ maxBytes: 1000 })
    await problemIn(upload(client), 400, 'invalid_option')
    await problemIn(upload(client, new FormData()), 400, 'invalid_option')
    await problemIn(upload(client, gzipSync('<title>Ebb'), {}, { 'content-encoding': 'gzip' }), 415, 'invalid_request')
    await problemIn(upload(client, 'a'.repeat(1001)), 413, 'too_large')
  })
})

import { once } from 'node:events'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { inPieces, jsonLd, meta, PROSE } from '../../support/pages.ts'
import { LOCAL, serve } from '../../support/server.ts'

const html = { 'content-type': 'text/html' }
const SCRIPT = `<script>${'var tide = "<b>";'.repeat(45_000)}</script>`
const TITLE = meta('og:title', 'Spring tides')
const EVERYTHING = [
  TITLE,
  meta('og:description', 'Why the sea rises highest at full moon.'),
  meta('og:image', '/sea.jpg'),
  meta('og:site_name', 'The Lantern'),
  meta('author', 'Ada Moss'),
  meta('article:published_time', '2026-03-14'),
].join('')

/** Sends the start of a page and then nothing, without ever ending it. */
async function stalling(start) {
  const closed = []
  const site = await serve((_, response) => {
    closed.push(once(response, 'close'))
    response.writeHead(200, html).write(start)
  })
  return { ...site, closed }
}

describe('reading stops', () => {
  test.each([
    ['once the head has settled every field', `<head>${EVERYTHING}</head>`, undefined],
    ['once the fields asked for are settled', `<head>${TITLE}</head>`, ['title']],
    [
      'once a heading confirms the title',
      `${meta('og:title', 'Spring tides - Quay Gazette')}</head><h1>Spring tides</h1><p>`,
      ['title'],
    ],
    ['after tags that come late in the body', `<title>Loading</title><body>${SCRIPT}${EVERYTHING}<div>`, undefined],
  ])('%s', async (_, start, fields) => {
    const site = await stalling(start)
    expect(await preview(site.url, { ...LOCAL, fields, timeout: 5000 })).toMatchObject({
      title: 'Spring tides',
      warnings: [],
    })
    await site.closed[0]
  })

  test('after the head if more tags are still needed', async () => {
    const body = `<head><title>The Lantern</title></head><body>${SCRIPT}${PROSE}${EVERYTHING}`
    const site = await serve({ '/tides': body })
    expect(await preview(`${site.url}/tides`, LOCAL)).toMatchObject({
      title: 'Spring tides',
      authors: ['Ada Moss'],
      size: body.length,
    })
  })

  test('with the same values as a full read, however the bytes are chunked', async () => {
    const late = jsonLd({ '@type': 'Article', author: 'Bo Reed', dateModified: '2026-04-01', keywords: 'late' })
    const bytes = Buffer.from(`<head>${EVERYTHING}</head><h1>Marée</h1>${PROSE}${late}`)
    const url = 'https://a.example/tides'
    const { size: _, raw, ...whole } = await extract({ url, body: bytes }, { include: ['raw'] })
    expect(raw.jsonLd).toHaveLength(1)
    for (const size of [1, 13, 100_000]) expect(await extract({ url, body: inPieces(bytes, size) })).toEqual(whole)
  })
})

describe('a read that is cut short', () => {
  test('at maxBytes, counted after decompression, gives what was found', async () => {
    const packed = gzipSync(`<title>Spring tides</title>${' '.repeat(20_000_000)}${meta('description', 'Too late.')}`)
    const site = await serve((_, response) =>
      response.writeHead(200, { ...html, 'content-encoding': 'gzip' }).end(packed),
    )
    const result = await preview(site.url, LOCAL)
    expect(result).toMatchObject({
      title: 'Spring tides',
      warnings: [{ code: 'too_large', message: expect.stringContaining('8388608') }],
    })
    expect(result.description).toBeUndefined()
    expect(result.size).toBeUndefined()
  })

  test('is not reported for a page of exactly maxBytes', async () => {
    const body = '<title>Spring tides</title>'
    expect((await extract({ url: 'a.example', body }, { maxBytes: body.length })).warnings).toEqual([])
  })

  test('at the deadline gives the usable part, or else a timeout', async () => {
    const options = { allowPrivate: true, timeout: 700 }
    expect(await preview((await stalling('<title>Marée</title>')).url, options)).toMatchObject({
      title: 'Marée',
      warnings: [{ code: 'timeout' }],
    })
    await expect(preview((await stalling('<!doctype html><html><head>')).url, options)).rejects.toMatchObject({
      code: 'timeout',
    })
  })

  test('by a broken connection gives the usable part, compressed or not', async () => {
    const page = `<title>Spring tides</title>${PROSE}`
    for (const [headers, start] of [
      [{}, page],
      [{ 'content-encoding': 'gzip' }, gzipSync(page).subarray(0, -8)],
    ]) {
      const site = await serve((request, response) => {
        response.writeHead(200, { ...html, ...headers }).write(start)
        setTimeout(() => request.socket.destroy(), 200)
      })
      expect(await preview(site.url, LOCAL)).toMatchObject({ title: 'Spring tides', warnings: [{ code: 'network' }] })
    }
  })
})

describe('extract', () => {
  const page = '<title>Spring tides</title>'
  const url = 'https://a.example/'

  test('takes text, bytes, streams and responses', async () => {
    const bytes = new TextEncoder().encode(page)
    for (const body of [page, bytes, bytes.buffer, new Blob([page]), new Blob([page]).stream(), new Response(page)]) {
      expect((await extract({ url, body })).title).toBe('Spring tides')
    }
    const site = await serve({ '/': page })
    expect(await extract(await fetch(site.url))).toMatchObject({ url: `${site.url}/`, title: 'Spring tides' })
    expect(site.requests).toHaveLength(1)
  })

  test.each([
    [url, /call preview/],
    [{ body: page }, /no address/],
    [{ url, body: new Blob([page]).stream().pipeThrough(new TextDecoderStream()) }, /must give bytes, not text/],
    [{ url, body: page, contentType: 5 }, /contentType must be a string/],
    [{ url, body: 5 }, /must be a string, bytes/],
    [{ url, body: new Response('', { status: 500 }) }, /status 500/],
  ])('names what is wrong with input %#', async (input, cause) => {
    await expect(extract(input)).rejects.toThrow(cause)
  })

  test('a local file needs allowFiles', async () => {
    await expect(preview('./examples/article.html')).rejects.toMatchObject({ code: 'invalid_url' })
    expect((await preview('./examples/article.html', { allowFiles: true })).image.url).toBe(
      'https://lantern.example/images/lens.jpg',
    )
  })

  test.each([
    [{ timeout: '5' }, /"timeout" must be a whole number/],
    [{ timeOut: 5 }, /Did you mean "timeout"/],
    [{ timout: 5 }, /Did you mean "timeout"/],
    [{ fields: ['titel'] }, /"fields" must be a list of names from .*title/],
    [{ headers: { 'x-key': 'a\r\nb: c' } }, /"headers" must be .* Check "x-key"/],
    [{ headers: ['x-key: a'] }, /"headers" must be an object/],
    ['fast', /must be an object/],
  ])('names what is wrong with options %j', async (options, cause) => {
    await expect(extract({ url, body: page }, options)).rejects.toMatchObject({
      code: 'invalid_option',
      message: expect.stringMatching(cause),
    })
  })
})

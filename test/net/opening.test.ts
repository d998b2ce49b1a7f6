import { describe, expect, test } from 'vitest'
import { createPreviewer, preview } from '../../src/index.ts'
import { LOCAL, mockFetch, serve } from '../support/server.ts'

const PAGE = '<title>Tides</title>'
const failing = (code) => () => Promise.reject(new TypeError('fetch failed', { cause: { code } }))

describe('headers', () => {
  test.each([
    [undefined, 'en'],
    ['de', 'de'],
    ['pt_BR', 'pt-BR,pt;q=0.9'],
    ['fr, en;q=0.5', 'fr, en;q=0.5'],
  ])('the language %s is asked for as %s', async (language, header) => {
    const { fetch, calls } = mockFetch(() => PAGE)
    await preview('a.example', { fetch, language })
    expect(calls.map(({ headers }) => headers['accept-language'])).toEqual([header, header])
  })

  test('each language has its own entry in the cache, and a wrong one is refused', async () => {
    const { fetch } = mockFetch((_, { headers }) => `<title>In ${headers['accept-language']}</title>`)
    const previewer = createPreviewer({ fetch })
    expect((await previewer.preview('a.example')).title).toBe('In en')
    expect((await previewer.preview('a.example', { language: 'de' })).title).toBe('In de')
    await expect(previewer.preview('a.example', { language: 'de\r\nx: y' })).rejects.toThrow(/language tag/)
  })

  test.each([
    ['/a.PNG', {}, /^image\/\*,/],
    ['/a.jpg:large', {}, /^image\/\*,/],
    ['/media/a?format=jpg&name=small', {}, /^image\/\*,/],
    ['/a.png', { Accept: 'text/x-own' }, /^text\/x-own$/],
    ['/png', {}, /^text\/html,/],
    ['/a.png/comments', {}, /^text\/html,/],
  ])('%s with %j accepts %s', async (path, headers, accept) => {
    const { fetch, calls } = mockFetch(() => PAGE)
    await preview(`https://a.example${path}`, { fetch, headers })
    expect(calls[0].headers.accept).toMatch(accept)
  })
})

describe('a link typed with no scheme', () => {
  test('falls back on http where the port speaks no TLS', async () => {
    const site = await serve({ '/a': PAGE })
    const url = `${site.url}/a`
    expect(await preview(url.slice('http://'.length), LOCAL)).toMatchObject({ title: 'Tides', url, requestedUrl: url })
  })

  test('falls back where https never answers', async () => {
    const site = await serve({ '/': PAGE })
    site.server.on('clientError', () => {})
    expect((await preview(`127.0.0.1:${site.port}`, { ...LOCAL, timeout: 2400 })).title).toBe('Tides')
  })

  test.each([
    ['that says https', 'https://a.example', 'ECONNREFUSED', {}],
    ['that names the port of https', 'a.example:443', 'ECONNREFUSED', {}],
    ['after a certificate error', 'a.example', 'CERT_HAS_EXPIRED', {}],
    ['whose name is unknown', 'a.example', 'ENOTFOUND', {}],
    ['with a cookie', 'a.example', 'ECONNREFUSED', { Cookie: 'a=1' }],
    ['with a key', 'a.example', 'ECONNREFUSED', { 'x-key': 'k' }],
  ])('does not fall back for a link %s', async (_, link, code, headers) => {
    const { fetch, calls } = mockFetch({ 'https://a.example/': failing(code), 'http://a.example/': PAGE })
    await expect(preview(link, { fetch, headers })).rejects.toMatchObject({ code: 'network' })
    expect(calls.map(({ url }) => url)).toEqual(['https://a.example/'])
  })

  test('does not fall back if the target of a redirect fails', async () => {
    const { fetch, calls } = mockFetch({
      'https://a.example/': Response.redirect('https://b.example/'),
      'https://b.example/': failing('ECONNREFUSED'),
    })
    await expect(preview('a.example', { fetch })).rejects.toThrow('b.example')
    expect(calls).toHaveLength(2)
  })

  test('keeps its retries over https', async () => {
    const replies = [failing('ECONNREFUSED'), failing('ECONNREFUSED'), () => PAGE]
    const { fetch } = mockFetch({
      'https://a.example/': () => replies.shift()(),
      'http://a.example/': failing('ECONNREFUSED'),
    })
    const options = { fetch, retries: 1, retryDelay: 1, sideRequests: false }
    expect((await preview('a.example', options)).requestedUrl).toBe('https://a.example/')
  })

  test('a cached http fallback is not served for an https link', async () => {
    const { fetch } = mockFetch({ 'https://a.example/': failing('ECONNREFUSED'), 'http://a.example/': PAGE })
    const previewer = createPreviewer({ fetch })
    expect((await previewer.preview('a.example')).url).toBe('http://a.example/')
    await expect(previewer.preview('https://a.example')).rejects.toMatchObject({ code: 'network' })
  })
})

import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createPreviewer, preview } from '../../src/index.ts'
import { LOCAL, mockFetch, redirect, serve } from '../support/server.ts'

const PAGE = '<title>Spring tides</title>'
const html = { 'content-type': 'text/html' }

describe('redirects', () => {
  const hops = (request, response) => {
    const left = Number(request.url.slice(1))
    return left > 0 ? redirect(`/${left - 1}`)(request, response) : response.writeHead(200, html).end(PAGE)
  }

  test('ten are followed, and the eleventh is not', async () => {
    const site = await serve(hops)
    expect((await preview(`${site.url}/10`, { ...LOCAL, include: ['raw'] })).raw.redirects).toHaveLength(10)
    await expect(preview(`${site.url}/11`, LOCAL)).rejects.toMatchObject({ code: 'too_many_redirects' })
    await expect(preview(`${site.url}/1`, { ...LOCAL, maxRedirects: 0 })).rejects.toMatchObject({
      code: 'too_many_redirects',
    })
  })

  test('keep cookies for one chain, and no longer', async () => {
    const site = await serve((request, response) =>
      request.headers.cookie === 'seen=1'
        ? response.writeHead(200, html).end(PAGE)
        : redirect('/', 302, { 'set-cookie': 'seen=1; Path=/' })(request, response),
    )
    await preview(site.url, LOCAL)
    await preview(site.url, LOCAL)
    expect(site.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, 'seen=1', undefined, 'seen=1'])
  })

  test('drop secrets and cookies when the origin changes, even on the way back', async () => {
    const to = (location, headers) => () => new Response(null, { status: 302, headers: { location, ...headers } })
    const { fetch, calls } = mockFetch({
      'https://a.example/': to('/2', { 'set-cookie': 'own=1' }),
      'https://a.example/2': to('https://b.example/'),
      'https://b.example/': to('https://a.example/3'),
      'https://a.example/3': PAGE,
    })
    const headers = { Authorization: 'Bearer t', 'X-Api-Key': 'k', Cookie: 'id=1', 'Accept-Language': 'de' }
    await preview('a.example', { fetch, headers, sideRequests: false })
    expect(calls[1].headers).toMatchObject({ authorization: 'Bearer t', 'x-api-key': 'k', cookie: 'id=1; own=1' })
    expect(Object.keys(calls[2].headers).sort()).toEqual(['accept', 'accept-language', 'user-agent'])
    expect(calls[3].headers.cookie).toBe('own=1')
    expect(calls[3].headers.authorization).toBeUndefined()
  })

  test('understand raw UTF-8 in Location', async () => {
    const site = await serve({ '/': redirect(Buffer.from('/marée').toString('latin1')), '/mar%C3%A9e': PAGE })
    expect((await preview(site.url, LOCAL)).url).toBe(`${site.url}/mar%C3%A9e`)
  })

  test('never lead to a file', async () => {
    const site = await serve({ '/': redirect(import.meta.url) })
    await expect(preview(site.url, { ...LOCAL, allowFiles: true })).rejects.toMatchObject({ code: 'invalid_url' })
  })

  test.each([
    ['<meta http-equiv="Refresh" content="0; URL=\'/next\'">', 'Spring tides'],
    ['<meta http-equiv=refresh content="1,/next">', 'Spring tides'],
    ['<meta http-equiv=refresh content="60; url=/next">', 'First'],
    ['<meta http-equiv=refresh content="0">', 'First'],
    ['<meta http-equiv=refresh content="0; url=">', 'First'],
    ['<meta http-equiv=refresh content=".5; url=/next">', 'Spring tides'],
    ['<noscript><meta http-equiv=refresh content="0; url=/next"></noscript>', 'First'],
  ])('%s gives %s', async (tag, title) => {
    const site = await serve({ '/': `<title>First</title>${tag}`, '/next': PAGE })
    expect((await preview(site.url, LOCAL)).title).toBe(title)
  })

  test.each([
    ['0; url=/next', 'Spring tides'],
    ['60; url=/next', 'First'],
  ])('the header Refresh: %s gives %s', async (refresh, title) => {
    const first = (_, response) => response.writeHead(200, { ...html, refresh }).end('<title>First</title>')
    expect((await preview((await serve({ '/': first, '/next': PAGE })).url, LOCAL)).title).toBe(title)
  })

  test('carry validators to the address that gave them, and to no other', async () => {
    const site = await serve({
      '/': redirect('/page'),
      '/page': ({ headers }, response) =>
        response.writeHead(headers['if-none-match'] ? 304 : 200, { ...html, etag: '"1"' }).end(PAGE),
    })
    const previewer = createPreviewer({ ...LOCAL, ttl: '1h' })
    await previewer.preview(site.url)
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_601_000)
    onTestFinished(() => clock.mockRestore())
    expect((await previewer.preview(site.url)).title).toBe('Spring tides')
    await previewer.close()
    const sent = site.requests.slice(2).map(({ url, headers }) => [url, headers['if-none-match']])
    expect(sent).toEqual([
      ['/', undefined],
      ['/page', '"1"'],
    ])
  })

  test('count meta refreshes too', async () => {
    const refresh = (to) => `<meta http-equiv=refresh content="0;url=${to}">`
    const site = await serve({ '/a': refresh('/b'), '/b': refresh('/a') })
    await expect(preview(`${site.url}/a`, LOCAL)).rejects.toThrow(/form a loop/)
  })
})

import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { meta, PROSE, previewOf } from '../../support/pages.ts'
import { IN_CHROMIUM, paths, script, sharedPreviewer, shell, typed } from '../../support/render.ts'
import { LOCAL, redirect, serve } from '../../support/server.ts'

const NO_BROWSER = { ...LOCAL, browserPath: '/no/such/chromium' }

describe('no browser is started', () => {
  test.each([
    ['an article', { render: 'auto' }, shell('', PROSE)],
    [
      'an article in a wrapper that is marked as a menu',
      { render: 'auto' },
      shell('', `<nav>${PROSE.repeat(5)}</nav>`),
    ],
    ['an empty page with no script', { render: 'auto' }, '<title>App</title>'],
    [
      'a shell whose card is filled in',
      { render: 'auto' },
      shell('', meta('og:title', 'Neap tides') + meta('og:image', '/a.png')),
    ],
    ['a page with an image of its own', { include: ['screenshot'] }, meta('og:image', '/a.png')],
    ['a file', { render: true }, typed('text/plain', 'Tides')],
    ['a wall', { render: true }, typed('text/html', shell(''), { 'cf-mitigated': 'challenge' })],
  ])('for %s', async (_, options, page) => {
    const site = await serve({ '/': page })
    expect((await preview(site.url, { ...NO_BROWSER, ...options })).warnings).toEqual([])
  })

  test('by extract, which says so', async () => {
    expect((await previewOf(shell(''), { render: true })).warnings).toMatchObject([{ code: 'render' }])
  })

  test('where there is none, and the error says how to get one', async () => {
    const site = await serve({ '/': shell('') })
    const refusal = {
      code: 'missing_dependency',
      message: expect.stringMatching(/no\/such\/chromium.*apt-get install/),
    }
    await expect(preview(site.url, { ...NO_BROWSER, render: 'auto' })).rejects.toMatchObject(refusal)
  })
})

describe('in Chromium', IN_CHROMIUM, () => {
  const previewer = sharedPreviewer()

  test.each([true, 'auto'])('render: %s reads the tags that a script sets', async (render) => {
    const site = await serve({
      '/': redirect('/app/'),
      '/app/': shell('', '<script type=module src=/latest.js></script>'),
      '/latest.js': redirect('/v2/main.js'),
      '/v2/main.js': script(`import { get } from './get.js'; tell(await get())`),
      '/v2/get.js': script(
        `export const get = async () => (await fetch('/api', { method: 'POST', body: 'Marée' })).text()`,
      ),
      '/api': (request, response) => setTimeout(() => request.pipe(response), 200),
    })
    expect(await previewer.preview(`${site.url}/#top`, { render })).toMatchObject({
      url: `${site.url}/app/#top`,
      title: 'Marée',
      description: 'Drawn by script.',
      image: { url: `${site.url}/card.png` },
      warnings: [],
    })
    expect(paths(site)).toEqual(['/', '/app/', '/latest.js', '/v2/main.js', '/v2/get.js', '/api'])
    expect(new Set(site.requests.map(({ headers }) => headers['user-agent'])).size).toBe(1)
  })

  test('follows a script to another page, and keeps a legacy encoding', async () => {
    const site = await serve({
      '/': shell(`location = '/on'`),
      '/on': redirect('/end'),
      '/end': typed('text/html; charset=windows-1252', Buffer.from(shell(`tell('Caf\xe9')`), 'latin1')),
    })
    expect(await previewer.preview(site.url)).toMatchObject({ url: `${site.url}/end`, title: 'Café' })
    expect(await previewer.preview(`${site.url}/end`)).toMatchObject({ title: 'Café', charset: 'windows-1252' })
  })

  test('skips fonts and media, and gives each page a fresh context', async () => {
    const body = `<style>@font-face{font-family:f;src:url(/f.woff2)}p{font-family:f}</style><p>Text</p>
      <video src=/v.mp4 autoplay muted></video><audio src=/a.mp3 preload=auto></audio><img src=/i.jpg>`
    const visit = `tell('Seen ' + (localStorage.seen ?? 'never') + document.cookie); localStorage.seen = document.cookie = 'a=1'`
    const site = await serve({ '/': shell(visit, body) })
    for (const force of [false, true]) expect((await previewer.preview(site.url, { force })).title).toBe('Seen never')
    expect(paths(site)).toEqual(['/', '/'])
  })

  test('the caller can abort', async () => {
    const aborter = new AbortController()
    const site = await serve({ '/': shell(`fetch('/now')`), '/now': () => aborter.abort(new Error('Enough')) })
    await expect(previewer.preview(site.url, { signal: aborter.signal })).rejects.toThrow('Enough')
  })

  test('a screenshot stands in for a missing image, and only for that', async () => {
    const site = await serve({
      '/': `<title>Tides</title>${PROSE}<p style="background:url(/back.jpg)">.`,
      '/own': shell(`tell('Own')`),
    })
    const options = { render: false, include: ['screenshot', 'sources'] }
    const { image, sources } = await previewer.preview(site.url, options)
    expect(sources.image.source).toBe('screenshot')
    const picture = await previewer.extract({ url: site.url, body: Buffer.from(image.url.split(',')[1], 'base64') })
    for (const each of [image, picture.image])
      expect(each).toMatchObject({ mime: 'image/jpeg', width: 1200, height: 630 })
    expect(paths(site)).toContain('/back.jpg')
    expect((await previewer.preview(`${site.url}/own`, options)).image.url).toBe(`${site.url}/card.png`)
  })
})

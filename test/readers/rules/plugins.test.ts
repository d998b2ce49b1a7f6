import { describe, expect, test } from 'vitest'
import { createPreviewer, preview } from '../../../src/index.ts'
import { fromMetascraper } from '../../../src/readers/rules/plugins/metascraper.ts'
import { meta, previewOf } from '../../support/pages.ts'
import { mockFetch, serve } from '../../support/server.ts'

const PAGE = `${meta('og:title', 'Fish pie')}${meta('Recipe:Cook', 'Ada Moss')}<h2> Keeper’s  pie </h2><img src=/pie.jpg>`
const previewUsing = (plugins, options = {}) => previewOf(PAGE, { plugins: [plugins].flat(), ...options })
const fail = () => {
  throw new Error('no oven')
}

describe('a plugin’s sources', () => {
  test('take priority over the page’s tags, and are cleaned in the same way', async () => {
    const sources = {
      title: async ({ dom }) => (await dom())('h2').text(),
      authors: ({ meta }) => meta('recipe:cook'),
      image: ({ html }) => /src=([^>]+)/.exec(html)[1],
      published: [() => null, () => 'some day', () => '3 March 2024', fail],
      product: () => ({ price: 4.5, currency: 'eur' }),
    }
    const result = await previewUsing(
      { name: 'recipes', sources, data: { serves: () => 4, oven: () => {} } },
      { include: ['sources'] },
    )
    expect(result).toMatchObject({
      title: 'Keeper’s pie',
      authors: ['Ada Moss'],
      image: { url: 'https://www.lantern.example/pie.jpg' },
      published: '2024-03-03',
      product: { price: '4.5', currency: 'EUR' },
      data: { serves: 4, oven: null },
      warnings: [],
    })
    expect(result.sources.title.source).toBe('plugin:recipes')
  })

  test('lose to rules and to earlier plugins, key by key', async () => {
    const pluginNamed = (name) => ({
      name,
      sources: { title: () => name, siteName: () => name },
      data: { a: () => name, [name]: () => 1 },
    })
    const result = await previewUsing([pluginNamed('first'), pluginNamed('second')], {
      data: { title: { selector: 'h2', attr: 'text' } },
    })
    expect(result).toMatchObject({ title: 'Keeper’s pie', siteName: 'first' })
    expect(result.data).toEqual({ title: 'Keeper’s pie', a: 'first', first: 1, second: 1 })
  })

  test.each([
    [/\/notes\//g, 'Mine'],
    [/\/shop\//, 'Fish pie'],
    [(url) => url.hostname === 'www.lantern.example', 'Mine'],
    [() => false, 'Fish pie'],
  ])('with the test %s, give %s', async (test, title) => {
    const plugin = { name: 'p', test, sources: { title: () => 'Mine' } }
    // The plugin runs twice, because a RegExp with the g flag keeps state between calls.
    expect([(await previewUsing(plugin)).title, (await previewUsing(plugin)).title]).toEqual([title, title])
  })

  test('are ignored if they return a value of the wrong type', async () => {
    const sources = { title: () => ({}), image: () => 7, authors: () => [null], kind: () => 'pie', feeds: () => [3] }
    expect(await previewUsing({ name: 'p', sources })).toEqual(await previewUsing([]))
  })
})

describe('a plugin that fails adds a warning, and the other plugins still run', () => {
  test.each([
    [{ test: fail, sources: { title: () => 'Mine' } }, 'no oven'],
    [{ sources: { title: fail, image: async () => fail() } }, 'no oven'],
    [{ data: { big: () => 1n } }, 'BigInt'],
    [{ sources: { title: ({ fetch }) => fetch('/more') } }, 'needs a request'],
    [{ sources: { title: () => new Promise(() => {}) } }, 'No answer within'],
  ])('case %#', async (plugin, reason) => {
    const result = await previewUsing(
      [
        { name: 'broken', ...plugin },
        { name: 'working', sources: { lang: () => 'cy' } },
      ],
      { timeout: 1000 },
    )
    expect(result).toMatchObject({ title: 'Fish pie', lang: 'cy' })
    expect(result.warnings).toEqual([{ code: 'plugin', message: expect.stringMatching(`"broken".*${reason}`) }])
  })
})

describe('a resolver', () => {
  const tickets = {
    name: 'tickets',
    test: /\/ticket\/\d+$/,
    async resolve({ url, fetch }) {
      const { subject, by } = await (
        await fetch(`/api${url.pathname}`, { headers: { Accept: 'application/json' } })
      ).json()
      return { title: subject, authors: by, image: '/t.png', data: { open: true } }
    },
  }

  test('supplies the preview, and the page is not fetched', async () => {
    const { fetch, calls } = mockFetch(() => Response.json({ subject: ' Lamp &amp; lens', by: 'Ada Moss' }))
    expect(await preview('desk.example/ticket/7', { fetch, sideRequests: false, plugins: [tickets] })).toMatchObject({
      url: 'https://desk.example/ticket/7',
      title: 'Lamp & lens',
      siteName: 'desk.example',
      authors: ['Ada Moss'],
      image: { url: 'https://desk.example/t.png' },
      data: { open: true },
    })
    expect(calls).toMatchObject([{ url: 'https://desk.example/api/ticket/7', headers: { accept: 'application/json' } }])
  })

  test('that returns nothing or throws lets the page be fetched as usual', async () => {
    const plugins = [tickets, { name: 'silent', resolve: () => undefined }, { name: 'broken', resolve: fail }]
    const result = await preview('desk.example', { fetch: mockFetch(() => PAGE).fetch, plugins })
    expect(result).toMatchObject({ title: 'Fish pie', warnings: [{ code: 'plugin' }] })
  })

  test('is subject to the SSRF guard when it fetches', async () => {
    const [site, inner] = [await serve({ '/': PAGE }), await serve({})]
    const plugins = [{ name: 'fetcher', resolve: ({ fetch }) => fetch(inner.url) }]
    const { warnings } = await preview(site.url, { plugins, allowPrivate: [`127.0.0.1:${site.port}`] })
    expect(warnings[0].message).toMatch(/loopback/)
    expect(inner.connections()).toBe(0)
  })
})

test.each([
  [{}, /must be a list/],
  [[{ title: [fail] }], /plugin 1 must be an object with a name.*fromMetascraper/],
  [[{ name: 'p', source: {} }], /"p" does nothing/],
  [[{ name: 'p', sources: { price: fail } }], /"p" has a source for "price"/],
  [[{ name: 'p', sources: { title: 'h1' } }], /"p" needs a function/],
  [[{ name: 'p', test: 'example.com', resolve: fail }], /"p" needs a RegExp/],
])('an invalid plugin is rejected: case %#', (plugins, message) => {
  expect(() => createPreviewer({ plugins })).toThrow(message)
})

describe('a metascraper bundle', () => {
  test('runs unchanged, and metascraper’s field names are mapped to ours', async () => {
    const bundle = {
      pkgName: 'metascraper-pies',
      test: ({ url, htmlDom }) => url.includes('/notes/') && htmlDom('h2').length > 0,
      title: [() => undefined, () => 'Second', fail],
      author: [async ({ htmlDom: $ }) => $('meta[name$=Cook]').attr('content')],
      publisher: () => 'Pies',
      date: [() => '2024-05-05T00:00:00Z'],
      datePublished: [() => '2024-03-03T10:00:00Z'],
      logo: [({ htmlDom }) => htmlDom('img').prop('src')],
      filling: [() => '', () => ['cod']],
    }
    const plugins = [fromMetascraper(bundle)]
    expect(await previewUsing(plugins)).toMatchObject({
      title: 'Second',
      authors: ['Ada Moss'],
      siteName: 'Pies',
      published: '2024-03-03T10:00:00Z',
      icon: { url: 'https://www.lantern.example/pie.jpg' },
      data: { filling: ['cod'] },
      warnings: [],
    })
    expect((await previewUsing(plugins, { url: 'https://www.lantern.example/shop' })).title).toBe('Fish pie')
  })

  test('is rejected if the package’s function is passed without being called', () => {
    expect(() => fromMetascraper(() => ({}))).toThrow(/Call the package/)
  })
})

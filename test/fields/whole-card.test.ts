import { describe, expect, test } from 'vitest'
import { jsonLd, meta, PROSE, previewOf } from '../support/pages.ts'

const LEAD = 'The keeper wrote down the height of every tide for forty years, and never missed one.'
const TITLE = '<title>Forty years of notebooks</title>'
const HEADING = '<h1>Forty years of notebooks</h1>'
const BODY = `<article>${HEADING}<p>${LEAD}</p>${PROSE}</article>`

describe('the site name, when tags are missing or unreliable,', () => {
  const home = (inside) => `<header><a href="/">${inside}</a></header>`
  test.each([
    [
      'the title and the logo',
      `<title>Forty years of notebooks – Harbour Post</title>${home('<img src=/l.png alt="Harbour Post logo">')}`,
      'Harbour Post',
    ],
    [
      'its feed',
      `${TITLE}<link rel=alternate type=application/rss+xml href=/feed title="Harbour Post » Feed">`,
      'Harbour Post',
    ],
    [
      'the home link and the copyright',
      `${TITLE}${home('Harbour Post')}${BODY}<footer>© 2019-2026 Harbour Post. All rights reserved.</footer>`,
      'Harbour Post',
    ],
    [
      'its host, if the only other evidence is one copyright line',
      `${TITLE}${BODY}<footer>© 2026 Theme Works</footer>`,
      'hpost.example',
    ],
    ['its host, where the tag has only punctuation', meta('og:site_name', '/'), 'hpost.example'],
    ['a tag with a slogan', meta('og:site_name', 'Harbour Post | news from the quay'), 'Harbour Post'],
    ['a tag that holds a URL', meta('og:site_name', 'www.hpost.example'), 'hpost.example'],
    ['a tag with the headline first', meta('og:site_name', 'Forty years of notebooks | HPost'), 'HPost'],
    [
      'the title, where the tag has an edition',
      `<title>Tides | HPost</title>${meta('og:site_name', 'Coast')}`,
      'HPost',
    ],
    ['the tag, where the title has it too', `<title>Tides | Quay</title>${meta('og:site_name', 'Quay')}`, 'Quay'],
    ['its host, not from a section in the URL', '<title>Forty years of notebooks | Notes</title>', 'hpost.example'],
    ['a URL before a slogan', meta('og:site_name', 'www.hpost.example | all the news from the quay'), 'hpost.example'],
    ['its host, where the tag says "Blog"', meta('og:site_name', 'Blog'), 'hpost.example'],
    [
      'its host, where the tag is a sentence',
      meta('og:site_name', 'A blog about tides, boats and life on a small rock'),
      'hpost.example',
    ],
    [
      'its host, not from a company that the page is about',
      jsonLd({ '@type': 'Organization', name: 'Notebooks' }),
      'hpost.example',
    ],
  ])('comes from %s', async (_, html, name) => {
    expect((await previewOf(html + BODY, { url: 'https://hpost.example/notes/b' })).siteName).toBe(name)
  })
})

describe('the description', () => {
  const descriptionOf = async (text, more = '', options = {}) =>
    (await previewOf(TITLE + meta('og:description', text) + more + BODY, options)).description
  const BLURB = 'Independent reporting, opinion and recipes from around the coast.'

  test.each([
    ['a blurb for the site', BLURB],
    ['a stub', 'Read the story'],
    ['a blog program’s default', 'Visit the post for more.'],
    ['a legal line', 'Copyright 2026 Lantern Limited. All rights reserved worldwide.'],
  ])('is the first paragraph if the tag holds %s', async (_, text) => {
    expect(await descriptionOf(text)).toBe(LEAD)
  })

  test('comes from a page-specific tag rather than a site-wide one', async () => {
    expect(await descriptionOf(BLURB, meta('description', 'What forty years of notebooks show.'))).toMatch(
      /^What forty/,
    )
  })

  test('comes from another tag if og:description is truncated or advertises the site', async () => {
    const own = 'The notebooks were filled in pencil, and turn out to be a priceless record.'
    const more = meta('description', own) + meta('og:site_name', 'Lantern') + meta('og:type', 'product')
    expect(await descriptionOf('The notebooks were filled in ...', more)).toBe(own)
    expect(await descriptionOf('Discover timeless lamps with Lantern, the home of light.', more)).toBe(own)
  })

  test.each([
    ['Forty years of tide notebooks: ', ''],
    ['Forty years of tide notebooks ', ''],
    ['Forum - Coast - Forty years of tide notebooks - ', ''],
    ['', ' | Forty years of tide notebooks'],
  ])('does not repeat the headline, as in "%s…%s"', async (before, after) => {
    const html = `<title>Forty years of tide notebooks | Lantern</title>${meta('description', before + LEAD + after)}`
    expect((await previewOf(html)).description).toBe(LEAD)
  })

  test.each([
    'Forty years of notebooks show how the sea has risen at the quay.',
    'Forty years of notebooks: A record of how the sea has risen.',
    String.raw`The notebooks of forty years are in C:\notes\new, as text.`,
  ])('stays as it is: %s', async (text) => expect(await descriptionOf(text)).toBe(text))

  test('of a thread is accepted only if most of its words are in the posts', async () => {
    const blurb = 'Height tables, keeper stories and chatter.'
    expect(await descriptionOf(blurb)).toBe(blurb)
    expect(await descriptionOf(blurb, '', { url: 'https://lantern.example/threads/17' })).toBe(LEAD)
  })

  test('is never taken from a row of facts', async () => {
    const facts = '<p>Essay, published 2026.03.14 | tides | lighthouses | keepers | notebooks | weather</p>'
    expect((await previewOf(`${TITLE}${HEADING}${facts}<p>${LEAD}</p>`)).description).toBe(LEAD)
  })

  test('has double-escaped line breaks and quotation marks repaired', async () => {
    expect(await descriptionOf(String.raw`Forty years of \&quot;notebooks\&quot; are found.`)).toBe(
      'Forty years of "notebooks" are found.',
    )
    expect(await descriptionOf(String.raw`Forty years at sea.\n The notebooks tell.`)).toBe(
      'Forty years at sea. The notebooks tell.',
    )
  })

  test('of an article may be a summary in other words, unless it starts with the site name', async () => {
    const teaser =
      'Pencil, lamplight, stubborn habit: nothing missed, every single morning, before anyone thought of science.'
    const asArticle = meta('og:type', 'article') + meta('og:site_name', 'The Lantern')
    expect(await descriptionOf(teaser, asArticle)).toBe(teaser)
    expect(await descriptionOf(`The Lantern: ${teaser}`, asArticle)).toBe(LEAD)
    expect(await descriptionOf(BLURB, asArticle)).toBe(LEAD)
  })

  test('comes from the tag if that is about the page, on a home page, or if there is no paragraph', async () => {
    const own = 'Pencilled notebooks turn out to be a priceless scientific record.'
    expect(await descriptionOf(own)).toBe(own)
    expect(await descriptionOf(BLURB, '', { url: 'https://lantern.example/' })).toBe(BLURB)
    expect((await previewOf(TITLE + meta('description', 'Tide tables'))).description).toBe('Tide tables')
  })

  test.each([
    ['… Continue reading Forty years of notebooks →', '…'],
    [' [&hellip;]', '…'],
    ['. Weiterlesen »', '.'],
    [', and wished to read more.', ', and wished to read more.'],
  ])('with the ending "%s" is cleaned to end in "%s"', async (tail, end) => {
    const start = 'For forty years the keeper filled notebooks'
    expect(await descriptionOf(start + tail)).toBe(start + end)
  })

  test('is never taken from a hatnote', async () => {
    const hatnote = '<p>"Notebooks" redirects here. For the computers of that name and their makers, see Laptop.</p>'
    expect((await previewOf(`${TITLE}${HEADING}${hatnote}<p>${LEAD}</p>`)).description).toBe(LEAD)
  })
})

describe('the image', () => {
  const OWN = '<img src="/uploads/gauge.jpg" width=900 height=600>'
  const nameOf = async (head, inside = OWN, before = '') =>
    (await previewOf(`${TITLE}${head}${before}<article>${HEADING}${inside}${PROSE}</article>`)).image?.url
      .split('/')
      .at(-1)

  test.each([
    ['a logo', meta('og:image', '/img/site-logo.png')],
    ['the default', meta('og:image', '/og-default.jpg')],
    ['an avatar', meta('og:image', '/avatars/17/a.jpg')],
    [
      'the publisher’s emblem',
      meta('og:image', '/lamp-2020.png') + jsonLd({ '@type': 'Organization', logo: '/lamp-2020-300x300.png' }),
    ],
  ])('in the article is preferred to %s, which is the fallback', async (_, head) => {
    expect(await nameOf(head)).toBe('gauge.jpg')
    expect(await nameOf(head, '')).toEqual(expect.any(String))
  })

  test.each(['/cards/notebooks.png', '/sites/default/files/a.jpg', '/vi/x/hqdefault.jpg', '/catalogo.jpg'])(
    'comes from og:image if that is specific to the page: %s',
    async (url) => {
      expect(await nameOf(meta('og:image', url))).toBe(url.split('/').at(-1))
    },
  )

  test.each([
    ['an advertisement', '<a href="https://shop.example/"><img src="/sale.jpg" width=900 height=600></a>'],
    ['a teaser', '<a href="/notes/other"><img src="/other.jpg" width=900 height=600></a>'],
    ['an avatar', '<span class=author><img src="/ada.jpg" width=200 height=200></span>'],
  ])('is not %s that comes first in the article', async (_, first) => {
    expect(await nameOf('', first + OWN)).toBe('gauge.jpg')
  })

  test('is left out where there is only a banner far down', async () => {
    expect(await nameOf('', `${PROSE.repeat(8)}<img src="/topbanner.jpg">`)).toBeUndefined()
    expect(await nameOf('', `${PROSE.repeat(8)}<img src="/gauge.jpg">`)).toBe('gauge.jpg')
  })

  test('of a product may come before its heading', async () => {
    const gallery = '<img src="/lamp-small.jpg" data-zoom-image="/lamp.jpg" alt="Forty years of notebooks">'
    expect(await nameOf('', `${PROSE}<img src="/maker.jpg">`, gallery)).toBe('lamp.jpg')
  })
})

import { describe, expect, test } from 'vitest'
import { parseNames } from '../../src/text/bylines/names.ts'
import { jsonLd, meta, PROSE, previewOf } from '../support/pages.ts'

const LEAD = 'Spring tides come twice a month, when the sun and the moon pull together and the range is greatest.'
const PAGE = `<title>Spring tides explained</title><h1>Spring tides explained</h1><p>${LEAD}</p>`
const url = 'https://www.lantern.example/p/8812'

describe('description', () => {
  test.each([
    'Hi, all!',
    'Hello fellow sailors, I hope you are all doing well!',
    'Hallo zusammen :)',
    'Lantern is a learning platform that empowers sailors with courses, charts and everything about tides.',
    'Get Spring tides explained at the best prices at Lantern. Free shipping on many products!',
    'Join millions of readers and start your free trial today.',
  ])('the lead replaces “%s”', async (text) => {
    for (const link of [url, 'https://medium.com/@ada/8812']) {
      const site = link === url ? 'Lantern' : 'Medium'
      const html = meta('og:description', text.replace('Lantern', site)) + PAGE
      expect((await previewOf(html, { url: link })).description).toBe(LEAD)
    }
  })

  test.each([
    'Hi all, why are spring tides higher in March than in June?',
    'Lantern explains why spring tides have nothing to do with the season.',
    'Spring tides flood millions of homes, and the moon is to blame.',
  ])('“%s” is kept', async (text) => {
    expect((await previewOf(meta('og:description', text) + PAGE, { url })).description).toBe(text)
  })

  test('a greeting is kept if the page has nothing else', async () => {
    expect((await previewOf(`<title>Tides</title>${meta('og:description', 'Hi, all!')}`)).description).toBe('Hi, all!')
  })

  test('a paragraph that only greets is passed over', async () => {
    const html =
      '<h1>Tides</h1><p>Hello everyone, I hope you are all doing well!<p>When is the next spring tide in the bay?'
    expect((await previewOf(html)).description).toBe('When is the next spring tide in the bay?')
  })

  test('a Reddit post is described by its first paragraph after the greeting', async () => {
    const html = `<shreddit-post id=t3_1abc23 post-title=Tides><div slot=text-body><p>Hi, all!<p>${LEAD}</div>`
    expect((await previewOf(html, { url: 'https://www.reddit.com/r/sailing/comments/1abc23/' })).description).toBe(LEAD)
  })
})

describe('title', () => {
  const tags = (shared, title) => `<title>${title}</title>${meta('og:title', shared)}`

  test.each([
    ['an artist before the song', `${tags('The Keepers', 'The Keepers - Low Water')}<h1>Low Water</h1>`],
    ['an artist after the song', `${tags('The Keepers', 'Low Water, by The Keepers')}<h1>Low Water</h1>`],
    ['a group', `${tags('Harbour Rowing Club', 'Low Water | Lantern')}<h1>Low Water</h1>`],
    ['a site', `${tags('Coastal Notes', 'Low Water')}<main><h1>Low Water</h1></main>`],
  ])('the heading and <title> outvote %s', async (_, html) => {
    expect((await previewOf(html, { url })).title).toBe('Low Water')
  })

  test('reading does not stop before the heading that outvotes og:title', async () => {
    const rest = ['og:site_name', 'og:description', 'author'].map((name) => meta(name, 'Ada Moss')).join('')
    const html = `<head>${tags('Harbour Rowing Club', 'Low Water')}${rest}</head><main><h1>Low Water</h1></main>`
    expect((await previewOf(html, { url, fields: ['title'] })).title).toBe('Low Water')
  })

  test.each([
    ['a class', '<h1 class=logo>Coastal Notes</h1>', url],
    ['a class inside it', '<h1><span class=brand>Coastal Notes</span></h1>', url],
    ['a link to the blog', '<h1><a href=/p/>Coastal Notes</a></h1>', url],
    ['a later heading', '<header><h1>Coastal Notes</h1></header><h2>Low Water</h2>', url],
    ['the URL', '<header><h1>Coastal Notes</h1></header>', 'https://lantern.example/low-water'],
  ])('a logo’s heading, known by %s, does not beat og:title', async (_, body, link) => {
    for (const title of ['Coastal Notes', 'Coastal Notes | Low Water'])
      expect((await previewOf(tags('Low Water', title) + body, { url: link })).title).toBe('Low Water')
    const html = tags('Low Water | Coastal Notes', 'Coastal Notes') + body
    expect((await previewOf(html, { url: link })).title).toBe('Low Water')
  })

  test.each([
    '{{ page.title | escape }}',
    '{{title}} | {{site.name}}',
    '{{ title | default: "Home" }} - Lantern',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the unfilled template
    '${title} | Lantern',
    '%%title%% | %%sitename%%',
    '%s | Lantern',
    '[node:title] | [site:name]',
    '{$title|escape}',
  ])('the template %s is no value', async (template) => {
    const names = ['og:title', 'og:description', 'author']
    const html = names.map((name) => meta(name, template.replaceAll('"', '&quot;'))).join('') + PAGE
    expect(await previewOf(html, { url })).toMatchObject({
      title: 'Spring tides explained',
      description: LEAD,
      authors: [],
    })
  })

  test.each([
    ['How to use {{ value | date }} in Angular | Lantern', 'How to use {{ value | date }} in Angular'],
    ['Le maire : « La mer monte »', 'Le maire : « La mer monte »'],
    ['Le maire : « La mer monte » - Lantern', 'Le maire : « La mer monte »'],
    ['« La mer monte » | Lantern', '« La mer monte »'],
    ['Lantern » « La mer monte »', '« La mer monte »'],
    ['Entretien avec « Lantern »', 'Entretien avec « Lantern »'],
    ['» Das Meer steigt « - Lantern', '» Das Meer steigt «'],
    ['La mer monte »', 'La mer monte'],
  ])('%s gives %s', async (written, title) => {
    expect((await previewOf(meta('og:title', written), { url })).title).toBe(title)
  })
})

describe('authors', () => {
  test.each([
    ['Richard (R.J.) Eskow', ['Richard (R.J.) Eskow']],
    ['By Ada "Addie" Moss and Robert (Bo) Reed | 3 May 2026', ['Ada "Addie" Moss', 'Robert (Bo) Reed']],
    ['Ada Moss (Reuters) London', ['Ada Moss']],
    ['Ada (Staff) on 3 May 2026', ['Ada']],
    ['Jong, Michiel de', ['Michiel de Jong']],
    ['van der Berg, Anna', ['Anna van der Berg']],
    ['Jong, M. de; Moss, Ada B.', ['M. de Jong', 'Ada B. Moss']],
    ['Jong, Michiel de and Moss, Ada', ['Michiel de Jong', 'Ada Moss']],
    ['García Márquez, Gabriel', ['Gabriel García Márquez']],
    ['Moss, Anna Maria', ['Anna Maria Moss']],
    ['Anna Moss, Michiel de Jong', ['Anna Moss', 'Michiel de Jong']],
    ['Anna Moss, Victoria', ['Anna Moss']],
  ])('%s', (byline, names) => {
    expect(parseNames(byline)).toEqual(names)
  })

  test.each([
    meta('author', 'Richard (R.J.) Eskow'),
    jsonLd({ '@type': 'Article', author: { name: 'Richard (R.J.) Eskow' } }),
    '<h1>Tides</h1><p class=byline>By <a rel=author href=/rj>Richard (R.J.) Eskow</a></p>',
    '<h1>Tides</h1><p>By Richard (R.J.) Eskow</p>',
  ])('a nickname is kept in %s', async (html) => {
    expect((await previewOf(html + PROSE)).authors).toEqual(['Richard (R.J.) Eskow'])
  })
})

describe('image', () => {
  const PICTURE = '<img src=/media/boots.jpg width=800 height=600>'

  test.each([
    `<div class="promotedlink">${PICTURE}</div>`,
    `<article><span>Promoted</span><h3>Dry boots</h3>${PICTURE}</article>`,
    `<a rel="sponsored nofollow" href=https://boots.example/>${PICTURE}</a>`,
  ])('a promoted post gives none: %s', async (post) => {
    expect((await previewOf(`<h1>Spring tides</h1>${post}${PROSE}`)).image).toBeUndefined()
  })

  test('a page that is itself sponsored keeps its image', async () => {
    const html = `<article class=sponsored><span>Sponsored</span><h1>Spring tides</h1>${PICTURE}${PROSE}</article>`
    expect((await previewOf(html)).image.url).toContain('boots.jpg')
  })

  test.each([
    '/assets/file-type-icons/fileicon-ogg.png',
    '/icons/content/content-folder-large.png',
    '/theme/application-pdf.png',
    '/img/pdf_icon_256.png',
    '/256/type/application/pdf',
  ])('%s is a file-type icon', async (path) => {
    expect((await previewOf(meta('og:image', path) + PAGE)).image).toBeUndefined()
    expect((await previewOf(`${PAGE}<img src=${path} width=400 height=400>`)).image).toBeUndefined()
  })

  test.each([
    ['/uploads/how-to-edit-a-pdf.png', 'Editing'],
    ['/uploads/image-2.png', 'Tides'],
    ['/img/pdf_icon_256.png', 'PDF icon'],
  ])('%s is kept on a page called %s', async (path, title) => {
    expect((await previewOf(meta('og:image', path) + meta('og:title', title))).image.url).toContain(path)
  })
})

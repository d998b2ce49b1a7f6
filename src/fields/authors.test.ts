import { expect, test } from 'vitest'
import { jsonLd, meta, PROSE, previewOf } from '../../test/support/pages.ts'

const article = (byline, after = '') => `<article><h1>Spring tides</h1>${byline}${PROSE.repeat(8)}</article>${after}`
const ADA = ['Ada Moss']
const BOTH = ['Ada Moss', 'Bo Reed']

test.each([
  [
    jsonLd({
      '@graph': [
        { '@type': 'Article', author: [{ '@id': '#a' }, 'Bo Reed'] },
        { '@type': 'Person', '@id': '#a', name: 'Ada Moss' },
      ],
    }),
    BOTH,
  ],
  [jsonLd({ '@type': 'BlogPosting', author: { givenName: 'Ada', familyName: 'Moss' } }), ADA],
  [
    jsonLd({ '@type': 'Product', name: 'Oilskin', brand: { name: 'Fairwind' }, review: { author: 'Bo Reed' } }),
    ['Fairwind'],
  ],
  [meta('citation_author', 'Moss, Ada') + meta('citation_author', 'van Reed, B. J.'), ['Ada Moss', 'B. J. van Reed']],
  [meta('author', 'By Ada Moss and Bo Reed'), BOTH],
  [meta('author', 'Moss, Ada'), ADA],
  [meta('citation_author', 'Ada ada@lantern.example Moss'), ADA],
  [meta('author', 'Moss, Ada; Reed, Bo'), BOTH],
  [meta('author', 'Board of Lights and Harbour Works'), ['Board of Lights and Harbour Works']],
  [meta('author', '40 Fathoms'), ['40 Fathoms']],
  [article('<p class=byline>Ada Moss in Bergen and Bo Reed in New York</p>'), BOTH],
  [article('<p class=byline>BY ADA MOSS AND BO REED</p>'), ['ADA MOSS', 'BO REED']],
  [article('<p class=author>Di Ada Moss</p>'), ADA],
  [article('<p>By Ji Sun Moss</p>'), ['Ji Sun Moss']],
  [article('<p>作者：林海 王潮 来源：灯塔网</p>'), ['林海', '王潮']],
  [article('<p class=author>海野 潮</p>'), ['海野 潮']],
  [meta('author', 'Dr. Ada Moss, PhD, Senior Editor, Quay Gazette'), ADA],
  [meta('author', 'Ada Moss, Jr. (ada@lantern.example)'), ['Ada Moss Jr.']],
  [meta('article:author', 'https://social.example/ada') + meta('dc.creator', 'Ada Moss'), ADA],
  [
    '<div itemscope itemtype="https://schema.org/Article"><p itemprop=author itemscope><b itemprop=name>Ada Moss</b></p></div>',
    ADA,
  ],
  [article('<a rel="author" href="/a">Ada</a>'), ['Ada']],
  [article('<a href="/author/ada">Ada Moss</a> and <a href="/author/bo">Bo Reed</a>'), BOTH],
  [article('<p class="byline">Von Ada Moss und Bo Reed | 14.03.2026</p>'), BOTH],
  [article('<div class="postAuthor"><b>Ada Moss</b><i>Science Correspondent</i></div>'), ADA],
  [
    article(
      '<div class="byline">By <a href="/author/ada">Ada Moss</a> Reviewed by <a href="/author/bo">Bo Reed</a></div>',
    ),
    ADA,
  ],
  [article('<p>Par Ada Moss le 14 mars 2026</p>'), ADA],
  [article('<p>Posted on March 14, 2026 by ada</p>'), ['ada']],
  [article('<p>14.03.2026 - Ada Moss</p>'), ADA],
  [article('<p>文/林海</p>'), ['林海']],
  [article('<p>Ada Moss</p>', '<p>Ada Moss is a harbour pilot who has written about the sea for many years.</p>'), ADA],
  [
    article(
      '',
      `<div class=author-box><b>Ada Moss</b>${PROSE}</div><h3><a href=/neap>Neap tides and their uses</a></h3>`,
    ),
    ADA,
  ],
  [article('', '<p>Text: Ada Moss</p>'), ADA],
  [
    meta('og:site_name', 'Harbour Post') + meta('author', 'Harbour Post') + article('<p class=author>Ada Moss</p>'),
    ADA,
  ],
  [meta('author', 'amoss') + article('<p class=author>Ada Moss</p>'), ADA],
  [jsonLd({ '@type': 'NewsArticle', author: { '@type': 'Organization', name: 'The Lantern' } }), ['The Lantern']],
])('finds the authors in metadata and bylines (%#)', async (html, authors) => {
  expect((await previewOf(html)).authors).toEqual(authors)
})

test.each([
  ['admin', meta('author', 'admin') + article('<span class=author>by Admin</span>')],
  ['"No Author"', jsonLd({ '@type': 'Article', author: 'No Author' })],
  ['a URL', meta('author', 'https://lantern.example/ada')],
  ['a date', article('<p class=byline>March 14, 2026</p>')],
  ['a job title', article('<p class=byline>Staff Writer</p>')],
  ['the publisher of a page that is not an article', meta('author', 'Lantern')],
  ['a commenter', article('', '<ol class=comment-list><li><cite class=author>Bo Reed</cite></ol>')],
  ['a commenter under a heading', article('', '<h2>3 Comments</h2><cite class=author>Bo Reed</cite>')],
  ['a teaser’s author', article('', '<div class=related><a href=/author/bo>Bo Reed</a></div>')],
  [
    'an unmarked teaser’s author',
    article('', '<h3><a href=/neap>Neap tides and their uses</a></h3><p class=byline>Bo Reed</p>'),
  ],
  ['a photographer', article('<p>Photo by Bo Reed</p>')],
  ['a sentence', article('<p>By morning the quay was dry.</p>')],
  ['a single word in a link to an author page', article('<a href="/author/x">Coast</a>')],
  [
    'a listed article’s author',
    jsonLd(
      ['A', 'B', 'C'].map((headline) => ({ '@type': 'Article', headline, url: `/${headline}`, author: 'Bo Reed' })),
    ),
  ],
])('does not take %s as the author', async (_, html) => {
  expect((await previewOf(html)).authors).toEqual([])
})

const articleEndingWith = (signature) => `<article><h1>Spring tides</h1>${PROSE.repeat(8)}${signature}</article>`

test.each([
  [article('<p>14 March 2026 · 5 min · Ada Moss</p>'), ADA],
  [article('<div>Ada Moss</div><div>14 March 2026</div>'), ADA],
  [article('<div>Marine Life</div><div>14 March 2026</div>'), []],
  [article('<p>Pressemitteilung Nr. 12 vom 14.03.2026</p>'), []],
  [article('<p>This is a guest post by Ada Moss, a harbour pilot.</p>'), ADA],
  [article('<p>Eine Kolumne von Ada Moss</p>'), ADA],
  [article('<p>Von unserer Mitarbeiterin Ada Moss</p>'), ADA],
  [article('<p>Propos recueillis par Ada Moss</p>'), ADA],
  [article('<p>di Ada Moss</p>'), ADA],
  [article('<p>입력 2026.03.14.</p><p>김바다 기자</p>'), ['김바다']],
  [article('<p class=byline>Ada Moss CPA</p>'), ADA],
  [article('<a href=/u/tidewatch>tidewatch</a>'), ['tidewatch']],
  [article('<p class=teaser>Von Ada Moss</p>'), ADA],
  [articleEndingWith('<p>— Ada Moss</p>'), ADA],
  [articleEndingWith('<p>Ada Moss, Quay Rope Works</p>'), ADA],
  [articleEndingWith('<p>Further Reading</p>'), []],
  [articleEndingWith('<p>Autoren Ada Moss und Bo Reed</p>'), BOTH],
  [articleEndingWith('<p>(Reporting by Ada Moss and Bo Reed; Editing by Cy Dunn)</p>'), BOTH],
  [articleEndingWith('<h3>About the Author: Ada Moss</h3>'), ADA],
  [articleEndingWith('<p>Ada Moss is a harbour pilot.</p>'), ADA],
  [articleEndingWith('<p>Published by Quay Papers Ltd</p>'), []],
  [`<title>Spring tides | Ada Moss's notes</title>${article('<p>14 March 2026</p>')}`, ADA],
  [meta('og:site_name', 'Ada Moss Boats') + article('<p>14 March 2026</p>'), []],
  [
    meta('og:type', 'article') + meta('og:site_name', 'Ebb + Flow') + meta('author', 'Ebb + Flow, Bergen'),
    ['Ebb + Flow'],
  ],
])('finds unmarked authors by wording or position (%#)', async (html, authors) => {
  expect((await previewOf(html)).authors).toEqual(authors)
})

test.each([
  'Stand',
  'Stand vom',
  'Veröffentlicht',
  'Pubblicato il',
  'Community',
  'wordpressadmin',
  'site_admin2',
  'wp-user',
  'Quay Admin',
  'Developed By Ada Moss',
  'Creative Commons Attribution',
])('rejects "%s" as a name, in a tag and in a byline', async (word) => {
  expect((await previewOf(meta('author', word) + article(`<p class=author>${word}</p>`))).authors).toEqual([])
})

test.each([
  ['Padmini', 'Padmini'],
  ['Stanley Standish', 'Stanley Standish'],
  ['Political Editor Ada Moss', 'Ada Moss'],
  ['Middle East Correspondent Ada Moss', 'Ada Moss'],
  ['Rechtsanwältin Dr. Ada Moss', 'Ada Moss'],
  ['Harbour Reporter Oddny Moss', 'Oddny Moss'],
  ['Ada Moss Senior Editor Quay Gazette', 'Ada Moss'],
  ['Ada Moss For Lantern.Com', 'Ada Moss'],
  ['Ada Moss, Harbour Safety Expert', 'Ada Moss'],
])('the byline "%s" names %s', async (byline, name) => {
  expect((await previewOf(article(`<p class=byline>${byline}</p>`))).authors).toEqual([name])
})

const CONTENTS = '<li>On the height of the tides'.repeat(50)

test.each([
  [
    'splits co-authors that only tags separate',
    article('<p class=byline><b>Ada Moss</b><b>Anna Reed</b>'),
    ['Ada Moss', 'Anna Reed'],
  ],
  ['accepts a writer who also took the photos', article('<p>Text & Fotos: Ada Moss</p>'), ADA],
  ['prefers a credit to a login name', article('<p class=author>amoss</p><p>By Ada Moss</p>'), ADA],
  ['expands a given name to the full name', article('<p class=author>Ada</p><p>Ada Moss</p><p>Tech Writer</p>'), ADA],
  [
    'finds a byline far below the heading, right above the text',
    article(`<ul>${CONTENTS}</ul><p>14 March 2026, by Ada Moss</p>`),
    ADA,
  ],
  [
    'finds a byline in an article that is marked as a teaser but holds the main text',
    `<nav>${CONTENTS}</nav><h1>Spring tides</h1><article class=promo><p class=byline>Ada Moss${PROSE.repeat(4)}</article>`,
    ADA,
  ],
  ['rejects a legal company name', jsonLd({ '@type': 'TechArticle', author: 'Lantern Works Inc' }), []],
])('%s', async (_, html, authors) => {
  expect((await previewOf(html)).authors).toEqual(authors)
})

test('the author of a thread is its first poster, even if that post is marked as a comment', async () => {
  const post = (name, day) =>
    `<div class=comment><b class=username>${name}</b> <time>${day}</time>${PROSE.repeat(3)}</div>`
  const html = `<h1>Spring tides</h1>${post('tidewatch', '14.03.2026')}${post('oarsman', '15.03.2026')}`
  const at = (path) => previewOf(html, { url: `https://a.example/${path}/spring-tides` })
  expect(await at('threads')).toMatchObject({ authors: ['tidewatch'], published: '2026-03-14' })
  expect((await at('notes')).authors).toEqual([])
})

test('a home page does not take the byline of a teaser', async () => {
  const html = article('<p class=byline>Ada Moss</p>')
  expect((await previewOf(html, { url: 'https://a.example/' })).authors).toEqual([])
})

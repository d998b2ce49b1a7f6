import { describe, expect, test } from 'vitest'
import { addedBy, articleWith, contentOf, PARAGRAPHS, pageWith, paragraphs } from '../../support/articles.ts'

const endingWith = async (last, above = '') => {
  const body = `${paragraphs(PARAGRAPHS)}${paragraphs(PARAGRAPHS.map((text) => `Again. ${text}`))}${last}`
  const { text } = await contentOf(
    pageWith(`<article><h1>Forty years of tides</h1>${above}<div>${body}</div></article>`),
  )
  return text.slice(text.lastIndexOf(PARAGRAPHS[3]) + PARAGRAPHS[3].length).trim()
}

describe('the end of an article', () => {
  test.each([
    ['a wire credit', '<p>(Reporting by Ada Moss; Editing by Bo Reed)</p>'],
    ['a contributor', '<p>Lantern writer Bo Reed in Leith contributed to this report.</p>'],
    ['a biography', '<p><em>Ada Moss is a reporter who covers the coast. She lives in Hull.</em></p>'],
    ['a biography under its heading', '<h3>About the author</h3><p>She has lived by the sea for years, and sails.</p>'],
    ['a contact line', '<p>Ada Moss can be reached at ada@l.example on weekdays.</p>'],
    ['tags', '<p>Tags: <a href="/t/a">tides</a>, <a href="/t/b">sea</a></p>'],
    ['a copyright line', '<p>Copyright © 2026 The Lantern, LLC.</p>'],
    ['a disclaimer', '<p>Disclaimer: this text is no substitute for a tide table, or for a pilot.</p>'],
  ])('%s is left out', async (_, html) => expect(await endingWith(html)).toBe(''))

  test('a biography is known by the name in the byline', async () => {
    const biography = '<p>Ada Moss is a reporter who covers the coast. She lives in Hull.</p>'
    expect(await endingWith(biography, '<p>By Ada Moss</p>')).toBe('')
  })

  test.each([
    'Bo Reed is a director of the harbour board, and he declined to comment.',
    'The gauge can be reached by a ladder from the quay, but only at low water.',
    'The views here are worth the climb, on a clear day at least.',
    'Writing by hand, he filled a book every year until he retired.',
    'Correction: an earlier version of this story gave the wrong year for the flood.',
  ])('"%s" is kept', async (text) => expect(await endingWith(`<p>${text}</p>`, '<p>By Ada Moss</p>')).toBe(text))
})

describe('the middle of an article', () => {
  const headline = (at) => `<a href="/news/${at}">Harbour master ${at} quits after a row over dredging</a>`
  test.each([
    ['a headline in brackets', `<p>[ Also read ${headline(1)} ]</p>`],
    ['headlines under a label in any language', `<p>Soma pia: ${headline(1)}</p><p>Soma pia: ${headline(2)}</p>`],
    ['the label of an advertisement', '<p>Advertisement. Scroll to continue reading.</p>'],
    ['a pull quote', '<blockquote class="pull-quote">“high water now stands a hand higher”</blockquote>'],
  ])('%s is left out', async (_, html) => expect(await addedBy(html)).toBe(''))

  test('a heading is kept even if its word is also a label', async () => {
    const section = (title) => `<h2>${title}</h2><p>${title} paid for the gauge in the years before the war.</p>`
    expect(await addedBy(section('Fishing') + section('Advertising'))).toContain('## Advertising')
  })

  test('a labelled link to another site is kept', async () => {
    const line = (at) => `<p>Source: <a href="https://o.example/${at}">the survey of the estuary, part ${at}</a></p>`
    expect(await addedBy(line(1) + line(2))).toContain('part 2')
  })

  test('a caption without a figure belongs to its image', async () => {
    const caption = 'The keeper at the gauge, in the winter of the flood. (Image: Lantern)'
    const { text, images } = await contentOf(articleWith(`<p><img src="/quay.jpg"></p><p>${caption}</p>`))
    expect(images).toEqual([{ url: 'https://l.example/quay.jpg', caption }])
    expect(text).not.toContain(caption)
  })

  test('a line that follows itself in other markup is written once, but a refrain is not', async () => {
    const line = 'The ledger lists every tide since 1901, in order.'
    expect(await addedBy(`<p class="a">${line}</p><p class="b">${line}</p>`)).toBe(line)
    expect(await addedBy(`<p>${line}</p><p>${line}</p>`)).toBe(`${line}\n\n${line}`)
  })
})

test('a byline after the standfirst is left out', async () => {
  const standfirst =
    'A keeper wrote down every tide for forty years, and his books now tell us how fast the sea is rising.'
  expect(await addedBy('', { above: `<p>${standfirst}</p><p>Published June 23, 2025 10:39AM</p>` })).toBe(standfirst)
})

test('a breadcrumb without a name is left out', async () => {
  const trail =
    '<ul><li><a href="/">Home</a></li><li><a href="/notes">Notes</a></li><li>The long record of the quay</li></ul>'
  const { text } = await contentOf(`<title>Tides</title><main>${trail}${paragraphs(PARAGRAPHS)}</main>`)
  expect(text).toBe(PARAGRAPHS.join('\n\n'))
})

test('a manual keeps the links that its last line introduces', async () => {
  const last = '<p>For a full account of how the heights are worked out, see the following pages:</p>'
  const list = '<ul><li><a href="/a">Datums</a></li><li><a href="/b">Surges</a></li></ul>'
  const { text } = await contentOf(pageWith(`<h1>Tides</h1><div>${paragraphs(PARAGRAPHS)}${last}${list}</div>`, ''))
  expect(text).toMatch(/pages:\n\nDatums\nSurges$/)
})

test('a recipe keeps its ingredients, although they look like a form', async () => {
  const names = ['pumpkin', 'onion', 'walnuts', 'butter']
  const data = JSON.stringify({ '@type': 'Recipe', name: 'Dumplings', recipeIngredient: names })
  const items = names.map((name) => `<div><input type="checkbox"><a href="/shop/${name}">1 ${name}</a></div>`).join('')
  const main = `<h1>Dumplings</h1><div class="sidebar"><h2>You need</h2><div>${items}</div></div><div>${paragraphs(PARAGRAPHS)}</div>`
  expect((await contentOf(pageWith(main, ''))).text).not.toContain('pumpkin')
  const { text } = await contentOf(pageWith(main, `<script type="application/ld+json">${data}</script>`))
  expect(text).toContain(['You need', ...names.map((name) => `1 ${name}`)].join('\n\n'))
})

import { expect, test } from 'vitest'
import { jsonLd, meta, previewOf } from '../../test/support/pages.ts'

const title = (text) => `<title>${text}</title>`
const site = meta('og:site_name', 'Harbour Post')

test.each([
  ['a trailing site name that matches the host', title('Spring tides - Lantern')],
  ['a leading site name', title('The Lantern: Spring tides')],
  ['the whole host', title('Spring tides – lantern.example')],
  ['a declared site name', site + title('Spring tides :: Harbour Post')],
  ['a section trail', title('Spring tides | Coast | Science | Lantern')],
  ['a leading section trail', `${title('Lantern » Coast » Spring tides')}<h1>Spring tides</h1>`],
  ['a slogan after the site', site + title('Spring tides · Harbour Post - News from the quay since 1901')],
  ['an unknown site name, using the heading', `${title('Spring tides - Quay Gazette')}<h1>Spring tides</h1>`],
  [
    'an unknown site name, using JSON-LD',
    title('Spring tides — Quay Gazette') + jsonLd({ '@type': 'Article', headline: 'Spring tides' }),
  ],
  [
    'a site name that JSON-LD repeats',
    title('Spring tides - Lantern') + jsonLd({ '@type': 'Article', headline: 'Spring tides - Lantern' }),
  ],
  [
    'words for search engines',
    `${title('Spring tides explained')}${jsonLd({ '@type': 'Article', headline: 'Spring tides' })}<h1>Spring tides</h1>`,
  ],
  ['a site in brackets', title('Spring tides [Lantern]')],
  ['"on" and the site', `${title('Spring tides on Lantern')}<h1>Spring tides</h1>`],
  ...[
    'Spring tides ⚓ Lantern',
    'Spring tides_Lantern',
    'Spring tides- Lantern',
    'Spring tides @ Lantern',
    'Lantern → Spring tides',
    'Spring tides -',
  ].map((text) => [text, title(text)]),
  ...[
    'Spring tides, Harbour Post',
    'Spring tides Harbour Post',
    'Harbour Post Spring tides',
    'Spring tidesHarbour Post',
  ].map((text) => [text, `${site}${title(text)}<h1>Spring tides</h1>`]),
  [
    'the whole title as the site’s name',
    `${meta('application-name', 'Spring tides - Lantern TV')}${title('Spring tides - Lantern TV')}<h1>Spring tides</h1>`,
  ],
  ['Markdown asterisks', `${meta('og:title', '*Spring* tides')}<h1>Spring tides</h1>`],
  [
    'the site’s name and slogan in both tags',
    `${meta('og:site_name', 'Lantern ::. Lamps and oil')}${meta('og:title', 'Lantern ::. Lamps and oil')}<h1>Spring tides</h1>`,
  ],
  ['a <title> that differs from og:title', title('Tides explained') + meta('OG:Title', 'Spring tides')],
  ['an empty tag before a full one', `${meta('og:title', ' ')}${title('')}${title('Spring tides')}`],
  ['an SVG’s title', `<body><svg><g><title>Menu</title></g></svg>${title('Spring tides')}`],
  ['"Home"', `${title('Home | Lantern')}<h1>Spring tides</h1>`],
  ['a framework’s default', `${title('Create Next App')}<h1>Spring tides</h1>`],
  ['the site’s name on an inner page', site + meta('og:title', 'Harbour Post') + title('Spring tides | Harbour Post')],
  ['a masthead’s heading', `${title('Lantern')}<h1><a href="/">Notes from a rock</a></h1><h1>Spring tides</h1>`],
  [
    'a layout’s tag before the page’s own',
    `<head>${meta('og:title', 'News from the quay')}</head><h1>Spring tides</h1>${meta('og:title', 'Spring tides')}`,
  ],
  [
    'a layout’s tag before the page’s own, in the head',
    `<head>${meta('og:title', 'News from the quay')}${meta('og:title', 'Spring tides')}${title('Spring tides')}</head><p>`,
  ],
])('finds the headline despite %s', async (_, html) => {
  expect((await previewOf(html)).title).toBe('Spring tides')
})

test.each([
  [`${meta('og:site_name', '灯塔网')}${title('大潮的成因_科学_灯塔网')}<h1>大潮的成因</h1>`, '大潮的成因'],
  [title('大潮のしくみ｜灯台新聞'), '大潮のしくみ'],
  [meta('og:site_name', 'Маяк') + title('Приливы — Маяк'), 'Приливы'],
  [`${meta('og:site_name', '灯台新聞')}${title('【灯台新聞】大潮のしくみ')}`, '大潮のしくみ'],
  [`${meta('og:site_name', '灯台新聞')}${title('大潮のしくみ（灯台新聞）')}`, '大潮のしくみ'],
  [title('【速報】大潮のしくみ'), '【速報】大潮のしくみ'],
  [`${title('조수의 비밀 &lt; 과학 &lt; 기사본문 - 등대일보')}<h1>조수의 비밀</h1>`, '조수의 비밀'],
  [meta('og:site_name', 'المنارة') + title('سر المد ـ المنارة'), 'سر المد'],
  [title('Why oars &gt; sails in a calm'), 'Why oars > sails in a calm'],
  [title('Tides - and why they lag - Lantern'), 'Tides - and why they lag'],
  [title('Dover - Calais by rowing boat'), 'Dover - Calais by rowing boat'],
  [title('Lantern-lit night-fishing'), 'Lantern-lit night-fishing'],
  [title('A night at the Lantern'), 'A night at the Lantern'],
  [title('Rope + Lantern'), 'Rope + Lantern'],
  [`${title('Goodbye, Lantern')}<h1>Goodbye, Lantern</h1>`, 'Goodbye, Lantern'],
  [
    `${meta('og:title', 'Press releases')}${title('Harbour wall opens to the public')}<h1>Harbour wall opens to the public</h1>`,
    'Harbour wall opens to the public',
  ],
  [title('Review: the year of the flood'), 'Review: the year of the flood'],
  [title('Il dit « non » à la digue'), 'Il dit « non » à la digue'],
  [`${title('Why the sea rises at full moon | Blog | Lantern')}<h1>Blog</h1>`, 'Why the sea rises at full moon'],
  [title('Salt &amp;amp; spray &#8211;&nbsp;a\n  diary\u0007'), 'Salt & spray – a diary'],
  [meta('og:title', '&lt;b&gt;Salt&lt;/b&gt; and spray'), 'Salt and spray'],
  [title('Vec&lt;T&gt; and the &lt;div&gt; element'), 'Vec<T> and the <div> element'],
])('%s gives %s', async (html, expected) => {
  expect((await previewOf(html)).title).toBe(expected)
})

test.each([
  ['https://lantern.example/', title('Home - The Lantern'), 'The Lantern'],
  ['https://lantern.example/a/b', title('The Lantern'), 'The Lantern'],
  ['https://lantern.example/2026/03/spring-tides_explained.html', '', 'Spring tides explained'],
  ['https://lantern.example/mar%C3%A9e/1234567', title('Untitled'), 'Marée'],
  ['https://nqgazette.example/a', title('Spring tides - The North Quay Gazette'), 'Spring tides'],
  ['https://lantern.example/a', title('Index'), 'Index'],
  ['https://www.lantern.example/', '', 'lantern.example'],
])('at %s, %s gives %s', async (url, html, expected) => {
  expect((await previewOf(html, { url })).title).toBe(expected)
})

import { load } from 'cheerio'
import { expect, test } from 'vitest'
import { toCard } from '../../src/index.ts'
import { TRANSLATIONS } from '../../src/views/card/translations.ts'
import { CARDS } from '../support/cards.ts'
import { serve } from '../support/server.ts'
import { service } from '../support/service.ts'

/** Returns the text of a part of a card. `Intl` writes several kinds of space, which become plain ones. */
const textOf = (part, values, locale?) =>
  load(toCard({ ...CARDS.plain, ...values }, { locale }))(`.descry-${part}`)
    .text()
    .replace(/\s/g, ' ')
const fact = (name, value, label = 'Label') => ({ facts: [{ name, label, value }] })

test.each([
  ['fact', CARDS.article, 'de', 'Coast Desk · 14. März 2026'],
  ['fact', CARDS.article, 'en-US', 'Coast Desk · Mar 14, 2026'],
  ['fact', { published: '2026-09-01' }, undefined, '1 Sep 2026'],
  ['fact', { published: '2026-03' }, 'ja', '2026年3月'],
  ['fact', { published: '2026' }, 'fa', '۲۰۲۶'],
  ['badge', CARDS.product, 'de_DE', '1.299,00 €'],
  ['badge', { product: { price: '12.50' } }, 'de', '12,50'],
  ['fact', CARDS.product, 'de-AT', 'Auf Lager'],
  ['fact', { product: { availability: 'SoldOut' } }, 'es', 'Agotado'],
  ['fact', CARDS.file, 'fr', '12 pages · 2,4 Mo'],
  ['badge', CARDS.archived, 'de', 'Archiviert: 14. März 2009'],
  ['veil', CARDS.sensitive, 'zh-CN', '显示敏感内容'],
  ['veil', CARDS.sensitive, 'zh-TW', '顯示敏感內容'],
  ['description', { wall: 'missing', description: undefined }, 'it', 'Questa pagina non esiste.'],
  ['fact', fact('stars', 1), 'de', '1 Stern'],
  ['fact', fact('stars', 21), 'ru', '21 звезда'],
  ['fact', fact('stars', 3), 'ru', '3 звезды'],
  ['fact', fact('stars', 11), 'ru', '11 звёзд'],
  ['fact', fact('stars', 4121), 'ru', '4,1 тыс. звёзд'],
  ['fact', fact('comments', 3), 'ko', '댓글 3개'],
  ['fact', fact('score', 12), 'de', 'Punkte: 12'],
  ['fact', fact('state', 'closed'), 'de', 'geschlossen'],
  ['fact', fact('rating', 8.7, 'Rating out of 10'), 'de', '★ 8,7/10'],
  ['fact', fact('servings', '4 bis 6'), 'de', 'Portionen: 4 bis 6'],
  ['fact', fact('time', '2 h'), 'de', '2 Std.'],
  ['fact', fact('constructor', 'a'), 'de', 'Label: a'],
  ['fact', CARDS.file, 'fi', '12 pages · 2,4 Mt'],
])('writes the %s in the language (%#)', (part, values, locale, text) => {
  expect(textOf(part, values, locale)).toBe(text)
})

test.each(Object.keys(TRANSLATIONS))('%s has its own words, with every value filled in', (locale) => {
  for (const values of [CARDS.archived, CARDS.sensitive, CARDS.repository, CARDS.product]) {
    expect(textOf('card :is(.descry-facts, .descry-veil), .none', values, locale)).not.toMatch(
      /Archived|Sensitive|stars|In stock|[#|]|undefined|^$/,
    )
  }
})

test('rejects a locale that is no language tag', () => {
  for (const locale of ['', 'German (DE)', 7]) expect(() => toCard(CARDS.plain, { locale })).toThrow(/language tag/)
})

test('/v1/card takes a locale', async () => {
  const site = await serve({ '/': '<title>Ebb</title><meta property="article:published_time" content="2026-03-14">' })
  const descry = await service()
  const $ = load(await (await descry.get('/v1/card', { url: site.url, locale: 'de' })).text())
  expect($('html').attr('lang')).toBe('de')
  expect($('.descry-fact').text()).toBe('14. März 2026')
  expect((await descry.get('/v1/card', { url: site.url, locale: '"><b>' })).status).toBe(400)
})

import { expect, test } from 'vitest'
import { extract } from '../../src/index.ts'
import { json, previewWith } from '../support/providers.ts'

const jsonLd = (data) => `<script type="application/ld+json">${JSON.stringify(data)}</script>`
const HEAD = `<head><title>Kettle</title>
  <meta property="og:title" content="Kettle"><meta property="og:site_name" content="Lantern">
  <meta property="og:description" content="A kettle that holds two litres of water.">
  <meta property="og:image" content="https://example.com/kettle.jpg">
  ${jsonLd({ '@type': 'Article', author: { name: 'Ada Quill' }, datePublished: '2026-01-02T03:04:05Z' })}</head>`
const BODY = `<body><h1>Kettle</h1><p>${'It boils water. '.repeat(200)}</p>
  ${jsonLd({ '@type': 'Product', name: 'Kettle', brand: 'Hob', offers: { price: '24.50', priceCurrency: 'EUR' } })}
  <meta name="keywords" content="tea, water"></body>`
const page = { url: 'https://example.com/kettle', body: HEAD + BODY }

test('by default, reading stops after a complete head', async () => {
  const { product, keywords } = await extract(page)
  expect(product).toBeUndefined()
  expect(keywords).toEqual([])
})

test.each([
  ['product', { price: '24.50', currency: 'EUR' }],
  ['keywords', ['tea', 'water']],
  ['facts', [expect.objectContaining({ name: 'brand', value: 'Hob' })]],
])('asking for %s by name finds it in the body', async (name, value) => {
  expect((await extract(page, { fields: [name] }))[name]).toEqual(value)
})

test('asking for facts adds the facts and the product, and changes nothing else', async () => {
  const { facts, product, ...rest } = await extract(page, { include: ['facts'] })
  expect(facts).toMatchObject([{ name: 'brand' }])
  expect(product?.price).toBe('24.50')
  expect(rest).toEqual(await extract(page))
})

test("an API that is queried for facts fills empty fields, and keeps the page's title", async () => {
  const link = 'https://github.com/ada/tides/issues/12'
  const issue = { title: 'Renamed', user: { login: 'ben' }, state: 'open' }
  const replies = { [link]: '<title>Neap</title>', 'https://api.github.com/repos/ada/tides/issues/12': json(issue) }
  expect(await previewWith(link, replies, { include: ['facts'] })).toMatchObject({
    title: 'Neap',
    authors: ['ben'],
    facts: [{ name: 'state', value: 'open' }],
  })
})

import { describe, expect, test } from 'vitest'
import { createPreviewer, extract, preview } from '../../../src/index.ts'
import { toOEmbed } from '../../../src/views/oembed.ts'
import { previewOf } from '../../support/pages.ts'
import { dataOf, found, SHOP } from '../../support/rules.ts'
import { LOCAL, mockFetch, serve } from '../../support/server.ts'

describe('selectors', () => {
  test.each([
    [{ selector: 'a' }, 'Wick'],
    [{ selectorAll: 'a' }, ['Wick', 'Glass']],
    [{ selector: 'a:last' }, 'Glass'],
    [{ selector: 'td:contains("Glass") + td' }, 'some'],
    [{ selector: 'body > table > tbody > tr:nth-child(2) a' }, 'Wick'],
    [{ selectorAll: 'a', join: ' + ' }, 'Wick + Glass'],
    [{ selectorAll: 'td', type: 'number', join: '' }, '2'],
    [{ selector: '.missing' }, null],
    [{ selectorAll: '.missing' }, null],
    [{ attr: 'lang' }, 'en'],
  ])('%j gives %j', async (rule, value) => expect(await found(SHOP, rule)).toEqual(value))

  test('a rule with no selector covers the whole page', async () => {
    expect(await dataOf('<title>T</title><p>One<p>Two', { html: {}, text: { attr: 'text' } })).toEqual({
      html: '<html><head><title>T</title></head><body><p>One</p><p>Two</p></body></html>',
      text: 'One Two',
    })
  })

  test('the whole page is read, even if the requested fields are found early', async () => {
    const site = await serve({ '/': `${SHOP}${'<p>Filler</p>'.repeat(30_000)}<b id=end>Ebb</b>` })
    const options = { ...LOCAL, fields: ['title'], data: { end: { selector: '#end' } } }
    expect((await preview(site.url, options)).data).toEqual({ end: 'Ebb' })
  })

  test('a page in a legacy encoding is decoded first', async () => {
    const body = Buffer.from('<meta charset=windows-1252><h1>Caf\xe9 \x80</h1>', 'latin1')
    const { data } = await extract({ url: 'lantern.example', body }, { data: { name: { selector: 'h1' } } })
    expect(data).toEqual({ name: 'Café €' })
  })

  test('every rule gives null for a file, and there is no data without rules', async () => {
    const input = { url: 'lantern.example/a.bin', body: new Uint8Array([0, 1, 2, 3]) }
    expect((await extract(input, { data: { name: { selector: 'h1' } } })).data).toEqual({ name: null })
    expect(await previewOf(SHOP)).not.toHaveProperty('data')
  })

  test('__proto__ is a name like any other', async () => {
    const data = await dataOf(
      SHOP,
      JSON.parse('{"__proto__": {"selector": "tr", "attr": {"__proto__": {"selector": "th"}}}}'),
    )
    expect(JSON.stringify(data)).toBe('{"__proto__":{"__proto__":"Part"}}')
  })
})

describe('attr', () => {
  test.each([
    ['h1', undefined, 'Brass <em>storm</em>\n  lantern'],
    ['em', 'outerHTML', '<em>storm</em>'],
    ['em', ['title', ' OuterHtml '], '<em>storm</em>'],
    ['h1', 'text', 'Brass storm lantern'],
    ['#notes', 'text', 'One. Two.'],
    ['#notes script', 'text', 'track()'],
    ['h1', 'markdown', '# Brass *storm* lantern'],
    ['h1', 'data-SKU', 'L-7'],
    ['h1', 'constructor', null],
    ['input', 'val', 'oil'],
    ['textarea', 'val', 'Dear keeper'],
    ['select', 'val', 'l'],
    ['.name', 'tagName', 'H1'],
    ['.price', 'nodeName', 'P'],
  ])('%s@%s gives %j', async (selector, attr, value) => expect(await found(SHOP, { selector, attr })).toBe(value))

  test('nested rules run inside each match, and a match in which they find nothing is dropped', async () => {
    const attr = {
      link: { selector: 'a', attr: { name: { attr: 'text' }, url: { attr: 'href', type: 'url' } } },
      count: { selector: 'td + td', type: 'number' },
    }
    expect(await found(SHOP, { selectorAll: 'tr', attr })).toEqual([
      { link: { name: 'Wick', url: 'https://www.lantern.example/wick' }, count: 2 },
      { link: { name: 'Glass', url: 'https://www.lantern.example/notes/glass' }, count: null },
    ])
  })
})

describe('fallbacks', () => {
  test.each([
    [[{ selector: '.missing' }, { selector: 'em', type: 'number' }, { selector: '.price', type: 'number' }], 1299.5],
    [{ selector: ['.missing', '.empty', 'em', 'a'] }, 'storm'],
    [{ selector: ['em', '.price'], type: 'number' }, 1299.5],
    [{ selectorAll: ['.missing', 'th'] }, ['Part', 'Count']],
    [{ selector: 'h1', attr: ['title', 'data-sku', 'text'] }, 'L-7'],
    [{ selector: 'h1', attr: ['text', 'data-sku'], type: 'number' }, 7],
    [{ selectorAll: 'td + td', type: ['number', 'string'] }, [2, 'some']],
    [[{ selector: '.missing' }, { selector: 'em', type: 'date' }], null],
  ])('%j gives %j', async (rule, value) => expect(await found(SHOP, rule)).toEqual(value))
})

describe('a rule named after a field', () => {
  test('overrides it, and is named as the source', async () => {
    const result = await previewOf(SHOP, { data: { title: { selector: 'h1' } }, include: ['sources'] })
    expect(result.title).toBe('Brass storm lantern')
    expect(result.sources.title.source).toBe('rule:title')
  })

  test('leaves the field unchanged if it finds no valid value', async () => {
    const names = ['published', 'kind', 'product', 'embed', 'feeds', 'image']
    const data = Object.fromEntries(names.map((name) => [name, { selector: 'form', attr: { html: {} } }]))
    const { data: _, ...fields } = await previewOf(SHOP, { data: { ...data, title: { selector: '.missing' } } })
    expect(fields).toEqual(await previewOf(SHOP))
  })

  test('overrides it in the oEmbed view too, where text and htmlText are extra keys', async () => {
    const data = {
      title: { selector: 'h1' },
      text: { selectorAll: '#notes p', attr: 'text', join: '\n' },
      htmlText: { selector: 'em', attr: 'outerHTML' },
      other: { selector: 'em' },
    }
    const reply = toOEmbed(await previewOf(SHOP, { data }))
    expect(reply).toMatchObject({ title: 'Brass storm lantern', text: 'One.\nTwo.', htmlText: '<em>storm</em>' })
    expect(reply).not.toHaveProperty('other')
  })

  test('sets embed to a sandboxed frame if it finds a URL, but not if it finds markup', async () => {
    const embedBy = async (attr) =>
      (await previewOf('<iframe src=/play></iframe>', { data: { embed: { selector: 'iframe', attr } } })).embed
    expect((await embedBy('src')).html).toMatch(/^<iframe src="https:\/\/www.lantern.example\/play".* sandbox=/)
    expect(await embedBy('outerHTML')).toBeUndefined()
  })

  test('may use Microlink’s name for the field, and may give a list or an object', async () => {
    const html = `${SHOP}<address>By Ada Moss and Ben Reed</address><time>3 March 2024</time>`
    const data = {
      author: { selector: 'address' },
      date: { selector: 'time' },
      publisher: { selector: 'title' },
      keywords: { selectorAll: 'a' },
      description: { selectorAll: '#notes p', attr: 'text', join: ' ' },
      product: { attr: { price: { selector: '.price' } } },
    }
    expect(await previewOf(html, { data })).toMatchObject({
      authors: ['Ada Moss', 'Ben Reed'],
      published: '2024-03-03',
      siteName: 'Lantern shop',
      keywords: ['Wick', 'Glass'],
      description: 'One. Two.',
      product: { price: '1299.50', currency: 'GBP' },
    })
  })
})

describe('an invalid rule is rejected by name before any request', () => {
  const nest = (depth) => (depth === 0 ? {} : { attr: { in: nest(depth - 1) } })
  const loop = { attr: {} }
  loop.attr.in = loop

  test.each([
    [{ selector: 'p[' }, /"price" has a bad selector, "p\["/],
    [{ selector: ['p', 'p:nonsense'] }, /"price" has a bad selector/],
    [{ selector: 'q:first b:nonsense' }, /"price" has a bad selector/],
    [{ selector: '//div[@id="a"]' }, /"price" has a bad selector.*XPath/],
    [{ selector: '.absent', attr: { net: { selectorAll: 'a,' } } }, /"price.net" has a bad selector/],
    [{ type: 'money' }, /"price" has the unknown type "money"/],
    [{ selecter: 'p' }, /"price" has the unknown key "selecter"/],
    [{ evaluate: '() => 1' }, /"price" has "evaluate", but rules run no code/],
    [{ selector: () => 'p' }, /"price" has an invalid selector/],
    [{ selector: 'p'.repeat(1001) }, /"price" has an invalid selector.*1 to 1000/],
    [{ selector: 'p', selectorAll: 'p' }, /"price" has both/],
    [{ selector: 'p', join: ',' }, /"price" has join/],
    [{ attr: 'json' }, /"price" asks for "json"/],
    ['.price', /"price" must be an object/],
    [null, /"price" must be an object/],
    [[], /"price" is an empty list/],
    [nest(5), /"price.in.in.in.in.in" is nested more than 5/],
    [loop, /is nested more than 5/],
    [Array(201).fill({}), /"price" exceeds the limit of 200/],
  ])('case %#', async (price, message) => {
    const { fetch, calls } = mockFetch({})
    const refusal = { code: 'invalid_option', message: expect.stringMatching(message) }
    await expect(preview('lantern.example', { fetch, data: { price } })).rejects.toMatchObject(refusal)
    await expect(dataOf(SHOP, { price })).rejects.toMatchObject(refusal)
    expect(calls).toEqual([])
  })

  test('rules exactly at the limits are accepted, and changing them afterwards has no effect', async () => {
    const data = { deep: nest(4), many: Array(195).fill({ selector: 'em' }) }
    const previewer = createPreviewer({ data })
    data.many = { selector: 'p[' }
    expect((await previewer.extract({ url: 'lantern.example', body: SHOP })).data.many).toBe('storm')
  })
})

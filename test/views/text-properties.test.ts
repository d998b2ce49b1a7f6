// Any text from a page or a user must stay plain text in cards, app-link pages and CSV.
import { load } from 'cheerio'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FORMATS } from '../../src/cli/batch/formats.ts'
import { builtInTable } from '../../src/readers/sites/table/table.ts'
import { brokenLinkMarkup, headMarkup, redirectPageMarkup } from '../../src/views/app-links/markup.ts'
import { parseAppLinkPath } from '../../src/views/app-links/path.ts'
import { cardDocument } from '../../src/views/card/document.ts'
import { runs, trickyText } from '../support/arbitraries.ts'

const text = fc.oneof(trickyText, trickyText, fc.string({ unit: 'binary', maxLength: 12 }))
const texts = (...names) => fc.record(Object.fromEntries(names.map((name) => [name, text])))

/** Returns the visible characters of a text, because spaces and control characters may be normalised. */
const visible = (written = '') => written.replace(/[\s\p{Cc}\p{Cs}\u202d\u202e\ufffd]/gu, '')

/** Lists the nodes in a document, including comments, with the names of their attributes. */
function partsOf($) {
  const nodes = [...$.root().contents(), ...$('*').contents()].filter(({ type }) => type !== 'text')
  return nodes.flatMap(({ type, name = type, attribs = {} }) => [
    name,
    ...Object.keys(attribs).map((key) => `${name} ${key}`),
  ])
}

const CARD_PARTS =
  `!doctype, html, html lang, head, meta, meta charset, meta name, meta content, title, body, body style,
  style, bdi, div, div class, div dir, div style, div lang, div aria-hidden, div data-letter, div data-title,
  a, a class, a dir, a href, a target, a rel, img, img src, img alt, img class, img loading, img referrerpolicy,
  img data-letter, svg, svg viewBox, svg width, svg height, svg aria-hidden, path, path d`.split(/,\s+/)

test('any text comes out of a card as text', () => {
  const address = fc
    .tuple(fc.constantFrom('', 'https://a.example/', 'data:image/png,'), text)
    .map((parts) => parts.join(''))
  const shape = fc.oneof(
    fc.record({ product: texts('price', 'currency', 'availability') }),
    fc.record({ archive: fc.record({ name: text, capturedAt: text, originalUrl: address, originalIcon: address }) }),
    texts('kind', 'mime', 'ext', 'size', 'pages', 'wall', 'published'),
    fc.record({ kind: fc.constant('video'), video: texts('duration') }),
  )
  const media = fc.option(fc.record({ url: address }), { nil: undefined })
  const common = fc.record({ url: address, image: media, icon: media, authors: fc.array(text, { maxLength: 2 }) })
  const words = texts('title', 'description', 'siteName', 'lang', 'themeColor')
  const layout = fc.constantFrom('compact', 'large')
  const property = fc.property(words, common, shape, layout, (given, rest, more, layout) => {
    const $ = load(cardDocument({ ...given, ...rest, ...more }, { layout }))
    expect(partsOf($).filter((part) => !CARD_PARTS.includes(part))).toEqual([])
    expect($('style')).toHaveLength(1)
    expect($('a')).toHaveLength(1)
    expect($('body').contents()).toHaveLength(2)
    expect(visible($('title').text())).toBe(visible(given.title))
    if (visible(given.title)) expect(visible($('a').text())).toBe(visible(given.title))
    expect(visible($('.descry-description').text())).toBe(visible(given.description))
    expect(visible($('.descry-name').text())).toBe(visible(given.siteName))
    expect($('a').attr('href') ?? 'https://').toMatch(/^https?:\/\//)
    for (const { attribs } of $('img')) expect(attribs.src).toMatch(/^(?:https?:\/\/|data:image\/|\.{0,2}\/)/)
    expect($('.descry-card').attr('style')).toMatch(/^width:560px;max-height:\d+px(?:;--descry-tint:#?\w+)?$/)
  })
  fc.assert(property, runs(200))
})

test('any text comes out of an app-link page as text', () => {
  const pageOf = ({ title, description, siteName, name, icon, color, path }) => {
    const target = { entry: { name, icon, color }, appUrl: `tide://${path}`, webUrl: `https://tide.example/${path}` }
    const image = { url: `https://tide.example/${path}`, alt: title }
    const head = headMarkup({ title, description, siteName, image }, target.webUrl)
    return load(`<head>${head}</head><body>${redirectPageMarkup(target, title)}${brokenLinkMarkup(description, path)}`)
  }
  const names = ['title', 'description', 'siteName', 'name', 'icon', 'color', 'path']
  const plain = pageOf(Object.fromEntries(names.map((name) => [name, 'plain'])))
  // An empty value would produce no tag, so all values are non-empty.
  const filled = fc.record(Object.fromEntries(names.map((name) => [name, text.filter(Boolean)])))
  const property = fc.property(filled, (given) => {
    const $ = pageOf(given)
    expect(partsOf($)).toEqual(partsOf(plain))
    const og = (name) => $(`meta[property="og:${name}"]`).attr('content')
    const found = [$('title').text(), og('title'), og('description'), og('site_name'), $('.subject').text()]
    const { title, description, siteName, name, path } = given
    expect(found.map(visible)).toEqual([title, title, description, siteName, title + description].map(visible))
    expect(visible($('h1').first().text())).toBe(visible(`Open in ${name}`))
    expect(visible($('#app').attr('href'))).toBe(visible(`tide://${path}`))
  })
  fc.assert(property, runs(200))
})

test("an app link with any id leads to its platform's own site or is refused", () => {
  const entries = Object.entries(builtInTable().platforms).filter(([, { webLink }]) => webLink)
  const property = fc.property(
    fc.constantFrom(...entries),
    text,
    fc.nat(),
    fc.nat(),
    ([key, entry], added, pick, at) => {
      const ids = Object.values(entry.samples).filter((id) => typeof id === 'string')
      const id = ids[pick % ids.length]
      const cut = at % (id.length + 1)
      const target = parseAppLinkPath(builtInTable(), `${key}/${id.slice(0, cut)}${added}${id.slice(cut)}`)
      if (typeof target === 'string') return
      for (const [link, template] of [
        [target.webUrl, entry.webLink],
        [target.appUrl ?? '', entry.deepLink ?? ''],
      ]) {
        expect(link.startsWith(template.split(/\{id\d?\}/)[0])).toBe(true)
        expect(link).not.toMatch(/[\s\p{Cc}<>"\\]/u)
      }
      const filled = entry.webLink.replace(/\{id(\d?)\}/g, (_, part) => (part ? id.split('/')[part - 1] : id))
      const [found, own] = [target.webUrl, filled].map((link) => new URL(link))
      expect(found.origin).toEqual(own.origin)
      expect([...found.searchParams.keys()]).toEqual([...own.searchParams.keys()])
    },
  )
  fc.assert(property, runs(1000))
})

test('any text comes out of CSV as text, in its own cell, and its link can be parsed back', () => {
  const { header, formatLine, parseLine } = FORMATS.csv
  const FORMULA = /^\s*[=+\-@]/
  const property = fc.property(texts('url', 'title', 'description', 'author', 'message'), (given) => {
    const { url, title, description, author, message } = given
    const line = formatLine({ url, preview: { title, description, authors: [author] }, error: { message } })
    expect(line).toMatch(/^[^\p{Cc}\u2028\u2029]*\r\n$/u)
    const rows = parse(header + line, { columns: true })
    expect(rows).toHaveLength(1)
    for (const [name, value] of Object.entries({ url, title, description, authors: author, message })) {
      expect(rows[0][name]).not.toMatch(FORMULA)
      const [found, wanted] = [rows[0][name], value].map(visible)
      if (/[=+\-@＝＋－＠]/.test(value)) expect(found.replaceAll("'", '')).toBe(wanted.replaceAll("'", ''))
      else expect(found).toBe(wanted)
    }
    // In locales whose list separator is a semicolon, a spreadsheet splits the line there.
    expect(line).not.toMatch(/;"*[=+\-@]/)
    expect(visible(parseLine(line).url)).toBe(visible(url))
  })
  fc.assert(property, runs(500))
})

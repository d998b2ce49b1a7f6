import { deflateSync } from 'node:zlib'
import fc from 'fast-check'
import MarkdownIt from 'markdown-it'
import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { contentOfPages } from '../../../src/readers/files/pdf/pdfjs/content.ts'
import { groupIntoBlocks } from '../../../src/readers/files/pdf/pdfjs/layout.ts'
import { groupIntoLines } from '../../../src/readers/files/pdf/pdfjs/lines.ts'
import { codesOf, fileRoute, fixture, previewOfBytes } from '../../fixtures/files/index.ts'
import { bytes, pageOf, pdfOf } from '../../fixtures/files/made.ts'
import { runs } from '../../support/arbitraries.ts'
import { LOCAL } from '../../support/server.ts'

const KB = 1024
const CONTENT = { include: ['content'] }
const LEAD = 'Spring tides follow the new and the full moon by about two days, as the harbour master has long observed.'
const FIRST_PAGE = pageOf(
  ['Harbour Board', 8, 780],
  ['Tides of the', 24, 720],
  ['Cornish coast', 24, 692],
  ['Ada Moss, Newlyn Tidal Observatory, United Kingdom.', 11, 660],
  ['Spring tides follow the new and the full moon by about two days, as the har-', 11, 620],
  ['bour master has long observed.', 11, 606],
  ['Neap tides fall between them.', 11, 592],
)
const OPENING = { title: 'Tides of the Cornish coast', description: LEAD, warnings: [] }
const previewRoute = (route, options) =>
  preview('https://files.example/a.pdf', { ...LOCAL, fetch: route.fetch, ...options })

describe('a PDF’s first page', () => {
  test.each([
    '',
    'Microsoft Word - tides.docx',
    'Untitled',
    'tides_v2.indd',
    'PowerPoint Presentation',
    'C:\\\\Work\\\\tides',
  ])('replaces the placeholder title "%s"', async (title) => {
    expect(await previewOfBytes(pdfOf([FIRST_PAGE], `/Title(${title})`))).toMatchObject(OPENING)
  })

  test.each([
    ['/Title(Learning Node.js)', { title: 'Learning Node.js', description: LEAD }],
    ['/Subject(Low water)', { title: OPENING.title, description: 'Low water' }],
  ])('does not override %s', async (info, expected) => {
    expect(await previewOfBytes(pdfOf([FIRST_PAGE], info))).toMatchObject(expected)
  })

  test.each([
    ['a bold first line', pageOf(['Tide table', 11, 700, 'B'], ['The gauge was read at noon.', 11, 670]), 'Tide table'],
    ['only prose', pageOf(['The gauge was read at noon.', 11, 700]), 'a.pdf'],
    [
      'its text on its side',
      `0 1 -1 0 800 0 cm ${pageOf(['Tide table', 20, 700], ['The gauge was read at noon.', 11, 670])}`,
      'Tide table',
    ],
  ])('with %s', async (_, page, title) => {
    const result = await previewOfBytes(pdfOf([page]), { name: 'a.pdf' })
    expect(result).toMatchObject({ title, description: 'The gauge was read at noon.' })
  })

  test('of a large file is read without its picture or the other pages', async () => {
    const others = Array(60).fill({ content: '', picture: Buffer.alloc(80 * KB) })
    const route = fileRoute([pdfOf([{ content: FIRST_PAGE, picture: Buffer.alloc(1500 * KB) }, ...others])])
    expect(await previewRoute(route)).toMatchObject({ ...OPENING, pages: 61 })
    expect(route.sent).toBeLessThan(256 * KB)
  })
})

test.each([
  ['entries a byte short', (pdf) => pdf.replaceAll(' n \n', ' n\n').replace(' f \n', ' f\n')],
  ['every offset wrong', (pdf) => pdf.replace('\n', '\n%a comment\n')],
  ['a table that counts from 1', (pdf) => pdf.replace('xref\n0 ', 'xref\n1 ')],
  ['a wrong start', (pdf) => pdf.replace(/startxref\n\d+/, 'startxref\n3')],
  ['padding after its end', (pdf) => pdf + '\0'.repeat(5000)],
])('a PDF with %s is read as viewers read it', async (_, change) => {
  const pdf = bytes(change(pdfOf([FIRST_PAGE, ''], '/Title(Ebb)/Author(Ada Moss)').toString('latin1')))
  expect(await previewOfBytes(pdf)).toMatchObject({ title: 'Ebb', authors: ['Ada Moss'], pages: 2, warnings: [] })
})

describe('the content of a PDF', () => {
  test('has its headings and paragraphs, and not its running heads or page numbers', async () => {
    const page = (number, text) => pageOf(['Harbour Board', 8, 780], [text, 11, 700], [`${number}`, 11, 30])
    const pdf = pdfOf([FIRST_PAGE, page(2, '# See <b>[this](javascript:x)</b>'), page(3, 'The end.')])
    const { content } = await previewOfBytes(pdf, CONTENT)
    const middle = ['Ada Moss, Newlyn Tidal Observatory, United Kingdom.', LEAD, 'Neap tides fall between them.']
    expect(content.text.split('\n\n')).toEqual([
      OPENING.title,
      ...middle,
      '# See <b>[this](javascript:x)</b>',
      'The end.',
    ])
    expect(content.markdown).toMatch(/^# Tides of the Cornish coast\n\nAda/)
    expect(content.markdown).toContain('\\# See \\<b>\\[this\\](javascript:x)')
    expect((await previewOfBytes(pdf)).content).toBeUndefined()
  })

  test.each([
    ['no text', 'slides.pdf', ['no_text']],
    ['a password', 'locked.pdf', ['encrypted']],
  ])('is left out for %s', async (_, name, codes) => {
    const result = await previewOfBytes(fixture(name), CONTENT)
    expect(result.content).toBeUndefined()
    expect(codesOf(result)).toEqual(codes)
  })

  test('is returned up to maxBytes', async () => {
    const pages = [FIRST_PAGE, { content: 'BT ET\n'.repeat(200_000) }]
    const result = await previewRoute(fileRoute([pdfOf(pages)]), { ...CONTENT, maxBytes: 512 * KB })
    expect(result.content.text).toContain(LEAD)
    expect(codesOf(result)).toEqual(['too_large'])
  })

  test('is never interpreted as markup, whatever the page layout', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab A1.-#*_`[]()<>&!|\\:\n'), maxLength: 12 })
    const place = fc.oneof(fc.nat(60), fc.double())
    const size = fc.constantFrom(0, 10, 20)
    const piece = fc.record({
      text,
      size,
      font: fc.constant('F'),
      isMonospaced: fc.boolean(),
      left: place,
      right: place,
      y: place,
      endsLine: fc.boolean(),
    })
    const property = fc.property(fc.array(fc.array(piece), { maxLength: 3 }), (pages) => {
      const blocks = pages.map((items) => groupIntoBlocks(groupIntoLines(items), 60))
      const { text = '', markdown = '' } = contentOfPages(blocks) ?? {}
      const tokens = new MarkdownIt({ html: true }).parse(markdown, {}).flatMap((token) => token.children ?? token)
      const isWritten = ({ type }) => /^(?:paragraph|heading|text|fence|\w*list|table|t[hrd]|tbody)/.test(type)
      expect(tokens.filter((token) => !isWritten(token))).toEqual([])
      const shown = tokens.map(({ content }) => content).join('')
      expect(shown.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''))
    })
    fc.assert(property, runs(200))
  })
})

describe('a PDF crafted to exhaust resources', () => {
  const deflateBomb = (unit, length) => ({
    content: deflateSync(Buffer.alloc(length, unit), { level: 1 }),
    filter: '/Filter/FlateDecode',
  })

  test('running out of memory gives a warning and the earlier pages', async () => {
    const result = await previewOfBytes(pdfOf([FIRST_PAGE, deflateBomb('\0', 140e6)]), { ...CONTENT, timeout: 60_000 })
    expect(result.warnings).toEqual([{ code: 'limit', message: 'The PDF takes too much memory to read.' }])
    expect(result.content.text).toContain(LEAD)
  })

  test('reading stops at the deadline and keeps the metadata', async () => {
    const pdf = pdfOf(Array(100).fill(deflateBomb('q Q ', 8e6)), '/Title(Ebb)')
    const result = await previewOfBytes(pdf, { ...CONTENT, timeout: 700 })
    expect(result.title).toBe('Ebb')
    expect(result.pages).toBe(100)
    expect(codesOf(result)).toEqual(['timeout'])
  })
})

describe('the content of a text file', () => {
  const contentIn = async (text, name) => (await previewOfBytes(text, { name, ...CONTENT })).content

  test('Markdown is kept as written, without its front matter', async () => {
    const markdown = 'Tides\n=====\n\n* Open at [low](https://a.example/) _water_\n\n```js\n<b>\n```'
    const content = await contentIn(
      `\ufeff---\r\ntitle: Ebb\r\n---\r\n\r\n${markdown.replaceAll('\n', '\r\n')}\r\n`,
      'a.md',
    )
    expect(content).toMatchObject({ markdown, text: expect.stringMatching(/^Tides\s+.*Open at low water\s+<b>$/) })
  })

  test.each([
    ['See [the map](map.png).', 'See [the map](https://files.example/map.png).'],
    ['See [this](javascript:alert(1)).', 'See this.'],
    ['See <b onclick="x()">this</b>.<script>x()</script>', 'See **this**.'],
  ])('Markdown with HTML or an unportable link is rewritten: %s', async (written, markdown) => {
    expect((await contentIn(written, 'a.md')).markdown).toBe(markdown)
  })

  test('plain text does not become markup', async () => {
    const text = '# 1 *buoy*\n\n<b>ahoy</b>'
    expect(await contentIn(`${text}\n`, 'a.txt')).toMatchObject({
      text,
      markdown: '\\# 1 \\*buoy\\*\n\n\\<b>ahoy\\</b>',
    })
  })

  test.each([
    [{}, 200, 200, []],
    [{ maxBytes: 100 * KB }, 200, 100, ['too_large']],
    [{}, 2100, 2048, ['limit']],
  ])('with %o, a file of %i KB gives %i KB', async (options, length, given, codes) => {
    const result = await previewOfBytes(`${'é'.repeat(511)}.\n`.repeat(length), { ...CONTENT, ...options })
    expect(result.content.words).toEqual(given)
    expect(codesOf(result)).toEqual(codes)
  })
})

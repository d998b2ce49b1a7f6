import { gunzipSync, strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../../src/index.ts'
import { withMemoryLimit } from '../../../src/readers/files/office/memory-limit.ts'
import { explainMissingContent } from '../../../src/views/markdown.ts'
import * as web from '../../../src/web.ts'
import { codesOf, fileRoute, fixture, previewOfBytes } from '../../fixtures/files/index.ts'
import { compoundOf } from '../../fixtures/files/made.ts'
import { LOCAL } from '../../support/server.ts'

const CONTENT = { include: ['content'] }
const read = (body, name, options) => previewOfBytes(body, { name, ...CONTENT, ...options })
const markdownOf = async (...input) => (await read(...input)).content?.markdown

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const relationships = (...entries) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${entries.join('')}</Relationships>`
const paragraph = (text) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`

function docxOf(body, link = 'https://a.example/') {
  const parts = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    '_rels/.rels': relationships(`<Relationship Id="d" Type="${OFFICE}/officeDocument" Target="word/document.xml"/>`),
    'word/_rels/document.xml.rels': relationships(
      `<Relationship Id="l" Type="${OFFICE}/hyperlink" Target="${link}" TargetMode="External"/>`,
    ),
    'word/document.xml': `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="${OFFICE}"><w:body>${body}</w:body></w:document>`,
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])))
}

describe('the content of a document', () => {
  test.each(['docx', 'doc', 'odt', 'rtf', 'epub'])('%s has its headings, lists and tables', async (ending) => {
    const { content, warnings } = await read(fixture(`guide.${ending}`), 'download')
    expect(content.markdown).toMatch(/^# Harbour guide\n\nSpring tides follow the \*\*new\*\* moon/)
    expect(content.markdown).toContain('- Rope\n- Flares\n  - Red\n')
    expect(content.markdown).toContain('1. Check the gauge.\n2. Call.')
    expect(content.markdown).toContain('a. Moor.\n- b. Pay.')
    expect(content.markdown).toContain('| --- | --- | --- |\n| Dover |  | 0.8 |')
    expect(content.text).toContain('It is called the age of the tide.')
    expect(content.headings.map(({ text }) => text)).toEqual(['Harbour guide', 'Heights'])
    expect(warnings).toEqual([])
  })

  test('a footnote becomes a Markdown footnote', async () => {
    expect(await markdownOf(fixture('guide.docx'))).toMatch(/moon\.\[\^1\]\n.*\n\[\^1\]: It is called/s)
  })

  test.each([
    ['pptx', fixture('guide.pptx')],
    ['odp', fixture('guide.odp')],
    ['ppt', gunzipSync(fixture('guide.ppt.gz'))],
  ])('%s has the text of its slides', async (_, body) => {
    expect((await read(body)).content.text).toMatch(/^Harbour guide.*Check the gauge.*Dover\s+0\.8/s)
  })

  test.each(['xlsx', 'xls', 'ods'])('%s is a table', async (ending) => {
    expect(await markdownOf(fixture(`tides.${ending}`))).toBe(
      '| Port | Morning | Note |\n| --- | --- | --- |\n| Dover |  | \\<b>calm\\</b> \\| \\[x\\](javascript:y) |',
    )
  })

  test.each([
    ['https://a.example/', {}, '[map](https://a.example/)'],
    ['https://a.example/', { contentLinks: false }, 'map'],
    ['javascript:alert(1)', {}, 'map'],
    ['file:///etc/passwd', {}, 'map'],
  ])('a link to %s with %o', async (link, options, markdown) => {
    const body = '<w:p><w:hyperlink r:id="l"><w:r><w:t>map</w:t></w:r></w:hyperlink></w:p>'
    expect(await markdownOf(docxOf(body, link), 'a.docx', options)).toBe(markdown)
  })

  test('text does not become markup', async () => {
    expect(await markdownOf(docxOf(paragraph('# &lt;script&gt;*x*')))).toBe('\\# \\<script>\\*x\\*')
  })

  test('a very long document is cut, and says so', async () => {
    const result = await read(docxOf(paragraph('tide '.repeat(2000)).repeat(250)), 'a.docx', { timeout: 25_000 })
    expect(result.content.truncated).toBe(true)
    expect(codesOf(result)).toEqual(['limit'])
  })

  test.each([
    ['xlsx', 'xl/worksheets/sheet1.xml', '</sheetData>', '<row><c><v>1</v></c><c><v>2</v></c></row>'],
    [
      'ods',
      'content.xml',
      '</table:table>',
      `<table:table-row>${'<table:table-cell><text:p>1</text:p></table:table-cell>'.repeat(2)}</table:table-row>`,
    ],
  ])('a very long %s gives its first rows, and says so', async (ending, name, end, row) => {
    const parts = unzipSync(fixture(`tides.${ending}`))
    parts[name] = strToU8(strFromU8(parts[name]).replace(end, row.padEnd(4000).repeat(1500) + end))
    const result = await read(zipSync(parts, { level: 1 }), `a.${ending}`, { timeout: 25_000 })
    expect(result.content.text).toMatch(/^Port.*\nDover.*\n1\t/)
    expect(result.content.truncated).toBe(true)
    expect(codesOf(result)).toEqual(['limit'])
  })

  test('an RTF file that is cut off gives the text before the cut', async () => {
    const result = await read('{\\rtf1\\ansi Spring tides\\par Neap', 'a.rtf')
    expect(result.content).toMatchObject({ text: 'Spring tides\n\nNeap', truncated: true })
    expect(codesOf(result)).toEqual(['damaged'])
  })

  test('is read from a server without ranges, beyond the budget for metadata', async () => {
    const padded = Buffer.concat([fixture('guide.doc'), Buffer.alloc(3 * 1024 * 1024)])
    const { fetch } = fileRoute([padded], { ranges: false })
    const { content } = await preview('https://files.example/download', { ...LOCAL, ...CONTENT, fetch })
    expect(content.text).toContain('Spring tides')
  })
})

describe('a document without content names the cause', () => {
  const cut = fixture('guide.docx').subarray(0, 5000)
  test.each([
    [
      'a password',
      Buffer.concat(compoundOf({ EncryptedPackage: Buffer.alloc(4096) }).filter(Boolean)),
      {},
      'encrypted',
      /needs a password, so its text/,
    ],
    ['no text', docxOf('<w:p/>'), {}, 'no_text', /has no text/],
    ['only a picture', fixture('scan.docx'), {}, 'no_text', /may be a scan/],
    ['a missing end', cut, {}, 'damaged', /cut off/],
    ['more than maxBytes', fixture('guide.docx'), { maxBytes: 6000 }, 'too_large', /over the limit of 6000/],
    [
      'endless nesting',
      docxOf(`${'<w:sdt>'.repeat(9000)}${'</w:sdt>'.repeat(9000)}`),
      {},
      'limit',
      /too deeply nested/,
    ],
  ])('%s', async (_, body, options, code, message) => {
    const result = await read(body, 'a.docx', options)
    expect(result.content).toBeUndefined()
    expect(codesOf(result)).toEqual([code])
    expect(explainMissingContent(result)).toMatch(message)
  })

  test('a runtime without threads', async () => {
    const result = await web.extract({ url: 'https://files.example/a.docx', body: fixture('guide.docx') }, CONTENT)
    expect(explainMissingContent(result)).toMatch(/needs worker threads/)
  })
})

test('a WebAssembly module cannot grow beyond its memory limit', () => {
  // The module exports a memory of one page as "m".
  const module = Buffer.from('0061736d010000000503010001070501016d0200', 'hex')
  const { m } = new WebAssembly.Instance(new WebAssembly.Module(withMemoryLimit(module, 200 * 65_536))).exports
  expect(m.grow(199)).toBe(1)
  expect(() => m.grow(1)).toThrow(RangeError)
})

describe('the content of a CSV file', () => {
  const CSV = 'Port;Höhe;Note\r\nDover;;"a; b"\r\nSète;0,8;café\r\n'
  const TABLE = '| Port | Höhe | Note |\n| --- | --- | --- |\n| Dover |  | a; b |\n| Sète | 0,8 | café |'

  test.each([
    ['semicolons', CSV],
    ['commas', 'Port,Höhe,Note\nDover,,a; b\nSète,"0,8",café'],
    ['tabs in UTF-16', Buffer.from('\ufeffPort\tHöhe\tNote\nDover\t\ta; b\nSète\t0,8\tcafé', 'utf16le')],
    ['windows-1252', Buffer.from(CSV, 'latin1')],
    ['a code fence', `\`\`\`csv\n${CSV}\`\`\`\n`],
    ['a sep= line', `sep=;\r\n${CSV}`],
    ['trailing separators and empty rows', `${CSV.replaceAll('\r\n', ';\r\n')};;;\r\n\r\n`],
  ])('with %s', async (_, body) => expect(await markdownOf(body, 'a.csv')).toBe(TABLE))

  test.each(['text/plain', 'application/vnd.ms-excel', 'application/octet-stream', 'text/csv; charset=utf-8'])(
    'served as %s',
    async (contentType) => expect(await markdownOf(Buffer.from(CSV, 'latin1'), 'a.csv', { contentType })).toBe(TABLE),
  )

  test.each(['Tides, 2026\n\n', 'Tides, 2026;;\n;;\n'])('with the title row %j', async (title) => {
    expect(await markdownOf(title + CSV, 'a.csv')).toBe(`Tides, 2026\n\n${TABLE}`)
  })

  test.each([
    ['a header without its first name', ',a\n0,x', '|  | a |\n| --- | --- |\n| 0 | x |'],
    ['a labelled note', 'Year:,2026,\na,b,c', 'Year: 2026\n\n| a | b | c |\n| --- | --- | --- |'],
    ['one column', 'Port\nLooe\nHull', '| Port |\n| --- |\n| Looe |\n| Hull |'],
    ['markup and a line break', 'a,b\n"<i>\n|",*', '| a | b |\n| --- | --- |\n| \\<i> \\| | \\* |'],
    ['a quotation mark that is never closed', 'a,b\n"1,2\n3,4', '```csv\na,b\n"1,2\n3,4\n```'],
  ])('with %s', async (_, body, markdown) => expect(await markdownOf(body, 'a.csv')).toBe(markdown))

  test('a long file is read whole', async () => {
    const { content } = await read(`a,b\n${'1,2\n'.repeat(20_000)}`, 'a.csv')
    expect(content.markdown.split('\n')).toHaveLength(20_002)
  })
})

test.each([
  [
    'a.json',
    '{"id":12345678901234567890,"2":["caf\\u00e9```",{}]}',
    '````json\n{\n  "id": 12345678901234567890,\n  "2": [\n    "café```",\n    {}\n  ]\n}\n````',
  ],
  ['a.json', '{"a":1}\n{"a":2}\n', '```json\n{"a":1}\n{"a":2}\n```'],
  ['a.yaml', 'a:\n  - 1\n', '```yaml\na:\n  - 1\n```'],
])('the content of %s is a code block', async (name, body, markdown) => {
  expect(await markdownOf(body, name)).toBe(markdown)
})

describe('a link with no article text', () => {
  const video = (head) =>
    extract(
      {
        url: 'https://www.youtube.com/watch?v=abcdefghijk',
        body: `<title>Ebb</title>${head}<script src=a.js></script>`,
      },
      CONTENT,
    )

  test('a video gives its description', async () => {
    const { content } = await video(
      '<meta property="og:description" content="The *harbour* at low water, from the quay.">',
    )
    expect(content.markdown).toBe('The \\*harbour\\* at low water, from the quay.')
  })

  test('a video without a description does not advise rendering', async () => {
    expect(explainMissingContent(await video(''))).toMatch(/video that has no description/)
  })

  test('an empty page does not pass its description off as its content', async () => {
    const body = '<meta name=description content="The harbour at low water, from the quay."><script src=a.js></script>'
    expect((await extract({ url: 'https://a.example/app', body }, CONTENT)).content).toBeUndefined()
  })
})

test('a document that unpacks beyond the memory limit is outsize, and not corrupt', async () => {
  const body = docxOf(paragraph('The tide rises and falls twice a day here.').repeat(1_500_000))
  const { content, warnings } = await read(body, 'a.docx', { timeout: 25_000 })
  expect(content).toBeUndefined()
  expect(warnings).toMatchObject([{ code: 'limit', message: expect.stringMatching(/too large/) }])
})

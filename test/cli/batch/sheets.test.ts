import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { strToU8, unzipSync, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { DescryError } from '../../../src/model/errors.ts'
import { runs } from '../../support/arbitraries.ts'
import { linksIn, readList } from '../../support/lists.ts'

const FILES = ['links.xlsx', 'libreoffice.xlsx', 'libreoffice.ods']
const fixture = (name) => readFileSync(`test/fixtures/batch/${name}`)
const READING = [
  'https://tides.example/log?year=1987&port=Brest',
  'https://wiki.example/Gezeiten#Ursache',
  'https://maps.example/@52.5,13.4,9z',
  'https://tides.example/moon',
]
const [A, B] = ['https://a.example/x', 'https://b.example/x']

const zipOf = (parts) => zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])))
/** Builds a workbook the way other programs than Excel do: with prefixes, absolute targets and no cell addresses. */
const workbookOf = (rows, more) =>
  zipOf({
    'xl/workbook.xml': '<x:workbook><x:sheets><x:sheet name="One" r:id="a"/></x:sheets></x:workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="t/worksheet" Target="/xl/One.xml"/></Relationships>',
    'xl/one.xml': `<x:worksheet>${rows.map((cells) => `<x:row>${cells.join('')}</x:row>`).join('')}</x:worksheet>`,
    ...more,
  })
const text = (value) => `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`
const formula = (written, shown = 'Open', attributes = '') =>
  `<x:c t="str"><x:f ${attributes}>${written.replaceAll('&', '&amp;')}</x:f><x:v>${shown}</x:v></x:c>`
const odsOf = (body) =>
  zipOf({ 'content.xml': `<office:document-content><office:body>${body}</office:body></office:document-content>` })

describe.each(FILES)('%s', (name) => {
  test('gives one column of each sheet, with the links behind cells and in formulas', async () => {
    expect(await readList(fixture(name), {}, 500)).toMatchObject({
      links: [...READING, A, B],
      skipped: ['without a link', 'without a link'],
      notes: [expect.stringMatching(/"Reading".*column "Link"/), expect.stringMatching(/"Old" is hidden/)],
    })
  })

  test('--column takes a header, a number or a letter', async () => {
    for (const column of ['link', '2', 'B']) expect(await linksIn(fixture(name), { column })).toEqual(READING)
    expect(await linksIn(fixture(name), { column: 'Note' })).toEqual(['https://note.example/a'])
    await expect(linksIn(fixture(name), { column: 'Source' })).rejects.toThrow('Give one of "Title", "Link"')
  })
})

test.each([
  ['HYPERLINK(B1)', A],
  ['HYPERLINK( CONCATENATE($B$1,"/",C1,"?q=""a"""), "a, b")', `${A}/7?q=%22a%22`],
  ['IF(C1>0,HYPERLINK(_xlfn._LONGTEXT("https://b.","example/x"),"Open"),"")', B],
])('=%s', async (written, link) => {
  expect(await linksIn(workbookOf([[formula(written), text(A), '<x:c><x:v>7</x:v></x:c>']]), { column: 'A' })).toEqual([
    link,
  ])
})

test('a formula that was filled down moves with its row, and one that cannot be evaluated is counted as skipped', async () => {
  const rows = [
    [text('a'), formula('HYPERLINK("https://"&A1&".example/x")', 'Open', 't="shared" si="0"')],
    [text('b'), formula('', 'Open', 't="shared" si="0"')],
    [text('c'), formula('HYPERLINK(VLOOKUP(A3,D:E,2))')],
    [text('d'), formula(`IF(A4="",HYPERLINK("${A}"),"")`, '')],
  ]
  const { links, skipped } = await readList(workbookOf(rows))
  expect(links).toEqual([A, B])
  expect(skipped[0]).toContain('formula')
})

test('a shared string is joined from its runs, without its phonetic reading', async () => {
  const shared = '<sst><si><r><t>https://a.</t></r><r><t>example/x_x000D_</t></r><rPh><t>reading</t></rPh></si></sst>'
  expect(await linksIn(workbookOf([['<x:c t="s"><x:v>0</x:v></x:c>']], { 'xl/sharedStrings.xml': shared }))).toEqual([
    A,
  ])
})

test('links are found after many rows without one, and past the rows that choose the column', async () => {
  const rows = Array.from({ length: 1500 }, (_, at) => [text('Row'), text(at < 700 ? '' : `${A}${at}`)])
  const links = await linksIn(workbookOf(rows))
  expect(links).toHaveLength(800)
  expect(links.at(-1)).toEqual(`${A}1499`)
})

test('a cell that is repeated a billion times is not expanded', async () => {
  const cell = `<table:table-cell table:number-columns-repeated="999999999"><text:p>${A}</text:p></table:table-cell>`
  const row = `<table:table-row table:number-rows-repeated="999999999">${cell}</table:table-row>`
  expect(await linksIn(odsOf(`<office:spreadsheet><table:table>${row}</table:table></office:spreadsheet>`))).toEqual([
    A,
  ])
})

test.each([
  ['is a zip archive or a document', () => zipOf({ 'word/document.xml': '<a/>' })],
  ['is a document, not a spreadsheet', () => odsOf('<office:text/>')],
  [
    'has a password',
    () => zipOf({ 'META-INF/manifest.xml': '<m><manifest:encryption-data/></m>', 'content.xml': 'x' }),
  ],
  ['is cut off', () => fixture('links.xlsx').subarray(0, 3000)],
  ['unpacks to more', () => workbookOf([[' '.repeat(12_000_000)]])],
])('a file that %s is refused', (cause, make) => expect(linksIn(make())).rejects.toThrow(cause))

test('damage to the zip or to a part gives links or a DescryError', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 255, ...strToU8('<>"/ 09AZ&'))), { minLength: 1 })
  const damage = (bytes, changed) => {
    for (const [at, byte] of changed) bytes[at % bytes.length] = byte
    return bytes
  }
  const property = fc.asyncProperty(
    fc.constantFrom(...FILES),
    changes,
    fc.option(fc.nat()),
    async (name, changed, pick) => {
      const parts = unzipSync(fixture(name), { filter: (part) => /sheet|work|shared|content/.test(part.name) })
      const bodies = Object.values(parts)
      if (pick !== null) damage(bodies[pick % bodies.length], changed)
      const bytes = pick === null ? damage(fixture(name), changed) : zipSync(parts, { level: 0 })
      const outcome = await linksIn(bytes).catch((error) => error)
      if (!(outcome instanceof DescryError))
        expect(outcome).toSatisfy((links) => links.every((link) => link.length > 0))
    },
  )
  await fc.assert(property, runs(60))
})

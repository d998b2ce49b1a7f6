import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { linksIn, readList, SAVED } from '../../support/lists.ts'

const LOG = 'https://tides.example/log?year=1987&port=Brest'
const MAP = 'https://maps.example/@52.5,13.4,9z'
const WIKI = 'https://wiki.example/wiki/Gezeiten_(Übersicht)'
const [A, B, C] = ['a', 'b', 'c'].map((name) => `https://${name}.example/x`)

describe.each([
  ['links.txt', [LOG, MAP.replace('https://', ''), WIKI]],
  ['notes.md', [LOG, WIKI, MAP]],
  ['links.csv', [LOG, MAP, WIKI]],
  ['links.tsv', [LOG, MAP, WIKI]],
  ['bookmarks.html', [LOG, MAP, WIKI]],
])('%s', (name, links) => {
  const text = readFileSync(new URL(`../../fixtures/batch/${name}`, import.meta.url), 'utf8')

  test.each(Object.keys(SAVED))('%s', async (how) => {
    expect(await linksIn(SAVED[how](text), { name })).toEqual(links)
    // A pipe has no file name, and its chunks can end anywhere.
    for (const size of [1, 7]) expect(await linksIn(SAVED[how](text), {}, size)).toEqual(links)
  })
})

test.each([
  ['prose', `See ${A}, and (${B}).\nThen: ${C}!`, [A, B, C]],
  ['bullets and numbers', `- ${A}\n2. b.example/x\n* ${C} (the best)`, [A, 'b.example/x', C]],
  ['links with commas', `${MAP}\n${MAP}1`, [MAP, `${MAP}1`]],
  ['links side by side', `${A},${B}\n${C},${A}`, [A, B, C, A]],
  ['quoted items', `[\n  "${A}",\n  "${B}"\n]`, [A, B]],
  ['titles that look like names', `links.txt\nv1.2\n~~~~~~\nann@mail.example\n${A}`, [A]],
  ['mistyped links', 'htp://a.example\nftp://b.example/x', ['htp://a.example', 'ftp://b.example/x']],
  ['prose with commas', `First, ${A}\nWell, see ${B} too\nLast, ${C}`, [A, B, C]],
  ['semicolons under a title', `Export, March;;\n\nNr;Adresse;Preis\n1;${MAP};3,5\n2;${B};4,5\nSumme;;8`, [MAP, B]],
  ["Excel's sep= line", `sep=|\nname|where\nA|${A}`, [A]],
  ['a table with no header', `${A},The first one\n${B},Second`, [A, B]],
  ['bare domains', 'user,site\nann.lee,a.example\nbo.ek,www.b.example', ['a.example', 'www.b.example']],
  ['a column of images first', `image,page\n${A}.png,${A}\n${B}.png,${B}`, [A, B]],
  ['a note of several lines', `url,note\n${A},"see\n${C}"\n${B},`, [A, B]],
  ['empty and odd cells', `n,url\n1,\n2,none\n3,${A}\n4,a b.example\nn,url\n5,${B} (new)`, [A, 'a b.example', B]],
  ['formulas', `n;url\n1;"=HYPERLINK(""${A}"";""A"")"`, [A]],
  ['a file name with spaces', `n,url\n1,${A}/tide table.pdf`, [`${A}/tide table.pdf`]],
  ['a sitemap', `<?xml version="1.0"?><urlset xmlns="${C}"><url><loc>${A}?a&amp;b</loc></url></urlset>`, [`${A}?a&b`]],
  ["Firefox's backup", `{"children":[{"iconUri":"${C}","uri":"${A}"},{"uri":"place:x"},{"uri":"${B}"}]}`, [A, B]],
])('%s', async (_, content, links) => {
  expect(await linksIn(content)).toEqual(links)
})

test('a file named .csv with one column keeps the commas of its links', async () => {
  for (const content of [`url\n${MAP}\n${MAP}1`, `Quelle\n${MAP}\n${MAP}1`, `"${MAP}"\n"${MAP}1"`]) {
    expect(await linksIn(content, { name: 'a.csv' })).toEqual([MAP, `${MAP}1`])
  }
})

test('if several columns hold links, the choice is reported and --column overrides it', async () => {
  const content = `Old,New\n${A},${B}`
  const notes = []
  expect(await linksIn(content, { onNotice: (note) => notes.push(note) })).toEqual([A])
  expect(notes).toEqual([expect.stringContaining('column "Old"')])
  for (const column of ['new', '2']) expect(await linksIn(content, { column })).toEqual([B])
  await expect(linksIn(content, { column: 'url' })).rejects.toThrow('Give one of "Old", "New", or a number from 1 to 2')
  await expect(linksIn(`<dl><a href="${A}">url</a>`, { column: 'url' })).rejects.toThrow('is not a table')
})

test('links after the part used for format detection are read too', async () => {
  const rows = Array.from({ length: 5000 }, (_, at) => `"row\n${at}",${A}${at}\n`).join('')
  const links = await linksIn(Buffer.from(`name,url\n${rows}last,${WIKI}\n`, 'latin1'))
  expect(links).toHaveLength(5001)
  expect(links.at(-1)).toEqual(WIKI)
  expect(await linksIn(`name,url\n${'none,\n'.repeat(9000)}a,${MAP.split(',')[0]},b`)).toEqual([MAP.split(',')[0]])
  expect(await linksIn(`${'word '.repeat(500_000)}${A} ${'x'.repeat(3_000_000)} ${B}`)).toEqual([A, B])
})

test.each([
  ['PK\x03\x04\x14\0', 'cut off or damaged'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'has a password'],
  ['mozLz40\0', 'Import and Backup'],
  ['\x01\x02\x03\0\0\0', 'not text'],
  ['SQLite format 3\0', 'an SQLite database'],
  [Buffer.from('377abcaf271c0004', 'hex'), 'a .7z file'],
  [Buffer.from('425a68393141592653590102', 'hex'), 'a .bz2 file'],
  [`BEGIN:VCALENDAR\r\nURL:${A}\r\n y\r\n`, 'an iCalendar file'],
  [`From ada@a.example Thu Mar 12 09:05:00 2026\nSubject: Tides\n\n${A}\n`, 'a mailbox'],
  ['MIME-Version: 1.0\nContent-Type: image/png\n\nAAAA', 'neither HTML nor text'],
  [`n,url\n1,${A}\n"2,${B}\n3,${C}\n`, 'never closed, in row 3'],
])('%j is refused with the cause', async (content, cause) => {
  await expect(linksIn(content)).rejects.toThrow(cause)
})

describe('a MIME message', () => {
  const WATCH = 'https://video.example/watch?v=abc&t=1'
  const MHTML = `From: <Saved by Blink>
Snapshot-Content-Location: https://own.example/
MIME-Version: 1.0
Content-Type: multipart/related;
\ttype="text/html";
\tboundary="cut"

--cut
Content-Type: text/html
Content-Transfer-Encoding: quoted-printable

<a href=3D"https://video.example/wat=
ch?v=3Dabc&amp;t=3D1">A</a><a href=3D"https://wiki.example/wiki/Gezeiten_(=C3=9Cbersicht)">B</a>
--cut
Content-Type: text/html

<a href="https://advert.example/">In a frame</a>
--cut--
`
  const { 'with blank lines': _, ...savedForms } = SAVED

  test.each(Object.keys(savedForms))('that is a saved page, %s, gives the decoded links of the page', async (form) => {
    for (const size of [7, 65_536]) expect(await linksIn(SAVED[form](MHTML), {}, size)).toEqual([WATCH, WIKI])
  })

  test('that is cut off says so', async () => {
    const { links, notes } = await readList(MHTML.slice(0, MHTML.indexOf('<a href=3D"https://wiki')))
    expect(links).toEqual([WATCH])
    expect(notes).toEqual([expect.stringContaining('cut off')])
  })

  test('that is a mail gives the links of its text', async () => {
    const headers = 'To: ada@a.example\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: base64'
    expect(await linksIn(`${headers}\n\n${btoa(`See ${WATCH} today.`)}`)).toEqual([WATCH])
  })

  test('is not assumed for notes that begin with a label', async () => {
    expect(await linksIn(`Read: ${A}\nWatch: ${B}\n`)).toEqual([A, B])
  })
})

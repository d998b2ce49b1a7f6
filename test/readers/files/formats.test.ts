import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseDocument } from 'htmlparser2'
import { describe, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { codesOf, fixture, pathOf, previewOfBytes } from '../../fixtures/files/index.ts'
import { descry, scratchFolder } from '../../support/command.ts'

const OFFICE = 'application/vnd.openxmlformats-officedocument'
const TAGGED = { title: 'Marée & <tides>', authors: ['Zoë Marsh'], warnings: [] }
const ABOUT = 'The harbour at low water.'
const bytesIn = ({ url }) => Buffer.from(url.split(',')[1], 'base64')

describe('an image', () => {
  test.each([
    ['exif.jpg', 'image/jpeg', 'jpg', 64, 96],
    ['iptc.jpg', 'image/jpeg', 'jpg', 96, 64],
    ['xmp.jpg', 'image/jpeg', 'jpg', 96, 64],
    ['xmp.png', 'image/png', 'png', 96, 64],
    ['xmp.gif', 'image/gif', 'gif', 96, 64],
    ['xmp.webp', 'image/webp', 'webp', 96, 64],
    ['xmp.jp2', 'image/jp2', 'jp2', 96, 64],
    ['xmp.psd', 'image/vnd.adobe.photoshop', 'psd', 96, 64],
    ['xmp.avif', 'image/avif', 'avif', 96, 64],
    ['exif.heic', 'image/heic', 'heic', 96, 64],
    ['exif.tiff', 'image/tiff', 'tif', 64, 96],
  ])('%s gives its tags and its size as displayed', async (name, mime, ext, width, height) => {
    const size = fixture(name).length
    expect(await previewOfBytes(fixture(name))).toMatchObject({
      ...TAGGED,
      ...{ kind: 'image', mime, ext, size, description: ABOUT, keywords: ['sea', 'harbour'] },
      published: '2021-03-04T05:06:07+01:00',
      image: { url: 'https://files.example/download', mime, width, height, size },
    })
  })

  test.each([
    ['text.png', { ...TAGGED, description: ABOUT }],
    ['big.tiff', { mime: 'image/tiff', image: { width: 96, height: 64 }, warnings: [] }],
    ['turned.avif', { image: { width: 64, height: 96 } }],
    ['icon.ico', { mime: 'image/x-icon', ext: 'ico', image: { width: 48, height: 48 } }],
  ])('%s', async (name, expected) => {
    expect(await previewOfBytes(fixture(name))).toMatchObject(expected)
  })

  test.each([
    ['width="2in" height="72pt"', 192, 96],
    ['viewBox="0 0 90 60"', 90, 60],
    ['width="300" viewBox="0,0,90,60"', 300, 200],
    ['width="100%" height="100%" viewBox="0 0 90 60"', 90, 60],
  ])('an SVG with %s', async (attributes, width, height) => {
    const svg = `<?xml version="1.0"?><!-- a map --><svg ${attributes}><g><title>A buoy</title></g><title>Harbour</title><desc>From above.</desc></svg>`
    expect(await previewOfBytes(svg, { contentType: 'text/plain' })).toMatchObject({
      ...{ kind: 'image', mime: 'image/svg+xml', ext: 'svg', title: 'Harbour', description: 'From above.' },
      image: { width, height },
      warnings: [],
    })
  })

  test('gives its thumbnail in the same orientation as the image', async () => {
    const { thumbnail } = await previewOfBytes(fixture('exif.jpg'))
    expect(thumbnail).toMatchObject({ mime: 'image/jpeg', width: 32, height: 48 })
    expect(await previewOfBytes(bytesIn(thumbnail))).toMatchObject({ image: { width: 32, height: 48 }, warnings: [] })
  })
})

describe('audio and video', () => {
  test.each([
    ['song.mp3', 'audio/mpeg', 'mp3', 2.16, true],
    ['song.m4a', 'audio/mp4', 'm4a', 2, true],
    ['song.flac', 'audio/flac', 'flac', 2, true],
    ['song.ogg', 'audio/ogg', 'ogg', 2, true],
    ['song.opus', 'audio/ogg', 'opus', 2, true],
    ['song.oga', 'audio/ogg', 'oga', 2, false],
    ['song.wav', 'audio/wav', 'wav', 2, false],
    ['adpcm.wav', 'audio/wav', 'wav', 2, false],
    ['mp3.wav', 'audio/wav', 'wav', 2.138125, false],
    ['rf64.wav', 'audio/wav', 'wav', 2, false],
    ['song.aiff', 'audio/aiff', 'aif', 2, true],
    ['song.aac', 'audio/aac', 'aac', 2.176, false],
    ['song.wma', 'audio/x-ms-wma', 'wma', 2.048, false],
    ['song.wv', 'audio/wavpack', 'wv', 2, false],
    ['song.webm', 'audio/webm', 'weba', 2.008, false],
    ['film.mp4', 'video/mp4', 'mp4', 2, true],
    ['film.mov', 'video/quicktime', 'mov', 2, false],
    ['film.webm', 'video/webm', 'webm', 2.008, false],
    ['film.mkv', 'video/matroska', 'mkv', 2.128, true],
    ['film.ogv', 'video/ogg', 'ogv', 2, false],
    ['film.avi', 'video/vnd.avi', 'avi', 2, false],
    ['film.wmv', 'video/x-ms-wmv', 'wmv', 2, false],
    ['film.flv', 'video/x-flv', 'flv', 2, false],
    ['fragments.mp4', 'video/mp4', 'mp4', 2, false],
  ])('%s', async (name, mime, ext, duration, hasCover) => {
    const result = await previewOfBytes(fixture(name))
    const kind = mime.split('/')[0]
    expect(result).toMatchObject({ ...TAGGED, kind, mime, ext, published: '2021-03-04' })
    const sides = kind === 'video' && { width: 96, height: 64 }
    expect(result[kind]).toEqual({ url: result.url, mime, duration, size: result.size, ...sides })
    const cover = result.image && (await previewOfBytes(bytesIn(result.image))).image
    expect(cover?.width).toBe(hasCover ? 64 : undefined)
  })

  test('a video filmed upright is upright', async () => {
    expect(await previewOfBytes(fixture('turned.mp4'))).toMatchObject({ ...TAGGED, video: { width: 64, height: 96 } })
  })

  test.each(['wide.mov', 'wide.ogv', 'wide.wmv'])('%s has pixels that are not square', async (name) => {
    expect(await previewOfBytes(fixture(name))).toMatchObject({ video: { width: 128, height: 64 }, warnings: [] })
  })

  test('an older ID3 tag, with a slash in a name', async () => {
    expect(await previewOfBytes(fixture('older.mp3'))).toMatchObject({
      title: '日本語',
      authors: ['AC/DC'],
      published: '1999',
    })
  })

  test('a FLAC file is recognised after a leading ID3 tag', async () => {
    const tag = Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\x40\0'), Buffer.alloc(8192)])
    const result = await previewOfBytes(Buffer.concat([tag, fixture('song.flac')]))
    expect(result).toMatchObject({ ...TAGGED, ext: 'flac', audio: { duration: 2 } })
  })
})

describe('a document', () => {
  test.each([
    ['slides.pdf', 'application/pdf', 3],
    ['packed.pdf', 'application/pdf', 3],
    ['linear.pdf', 'application/pdf', 3],
    ['no-copying.pdf', 'application/pdf', 3],
    ['report.doc', 'application/msword', undefined],
    ['sheet.xls', 'application/vnd.ms-excel', undefined],
    ['report.rtf', 'application/rtf', undefined],
    ['report.docx', `${OFFICE}.wordprocessingml.document`, undefined],
    ['sheet.xlsx', `${OFFICE}.spreadsheetml.sheet`, undefined],
    ['slides.pptx', `${OFFICE}.presentationml.presentation`, 3],
    ['report.odt', 'application/vnd.oasis.opendocument.text', 1],
    ['report.epub', 'application/epub+zip', undefined],
  ])('%s', async (name, mime, pages) => {
    const result = await previewOfBytes(fixture(name))
    expect(result).toMatchObject({ ...TAGGED, kind: 'document', mime, ext: name.split('.')[1] })
    expect(result.pages).toBe(pages)
    expect(result.embed).toBeUndefined()
    if (!/pdf|epub/.test(name)) expect(result.published).toMatch(/^2021-03-04T05:06/)
  })

  test('a revised PDF gives its latest revision, even behind stray bytes', async () => {
    const expected = { title: 'Second thoughts', published: '2021-03-04T05:06:07+01:00', pages: 3, warnings: [] }
    expect(await previewOfBytes(fixture('revised.pdf'))).toMatchObject(expected)
    expect(await previewOfBytes(Buffer.concat([Buffer.from('\r\n'), fixture('revised.pdf')]))).toMatchObject(expected)
  })

  test('a password-protected PDF uses its file name as the title', async () => {
    const result = await previewOfBytes(fixture('locked.pdf'), { name: 'Tide%20table.pdf' })
    expect(result).toMatchObject({ kind: 'document', title: 'Tide table.pdf', authors: [], pages: 3 })
    expect(codesOf(result)).toEqual(['encrypted'])
  })

  test('a PDF without a cross-reference table is scanned for objects', async () => {
    const pdf = `%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Count 7>>endobj
3 0 obj<</Title(Tides \\(spring\\) \\204 caf\\351)/CreationDate(D:202103)>>endobj\ntrailer<</Root 1 0 R/Info 3 0 R>>`
    const result = await previewOfBytes(pdf)
    expect(result).toMatchObject({ title: 'Tides (spring) — café', published: '2021-03', pages: 7 })
    expect(codesOf(result)).toEqual(['damaged'])
  })

  test('an RSS feed gives its own metadata and ignores its entries', async () => {
    const rss = `<?xml version="1.0" encoding="ISO-8859-1"?><rss><channel><item><title>Monday</title></item>
      <title>Marées</title><description><![CDATA[<p>Twice a <b>day</b>.</p>]]></description><language>fr-fr</language>
      <managingEditor>zoe@example.com (Zoë Marsh)</managingEditor><pubDate>Thu, 04 Mar 2021 05:06:07 +0100</pubDate>
      <image><title>Logo</title><url>/logo.png</url></image></channel></rss>`
    expect(await previewOfBytes(Buffer.from(rss, 'latin1'), { contentType: 'text/xml' })).toMatchObject({
      ...{ kind: 'document', mime: 'application/rss+xml', ext: 'rss', title: 'Marées', description: 'Twice a day.' },
      ...{ lang: 'fr-FR', authors: ['Zoë Marsh'], published: '2021-03-04T05:06:07+01:00', warnings: [] },
      image: { url: 'https://files.example/logo.png' },
      feeds: [{ url: 'https://files.example/download', title: 'Marées' }],
    })
  })

  test('an Atom feed, whose own entities are not expanded', async () => {
    const atom = `<!DOCTYPE feed [<!ENTITY x "boom">]><feed xmlns="http://www.w3.org/2005/Atom"><title>Tides &x;</title>
      <subtitle>Twice a day.</subtitle><author><name>Zoë Marsh</name></author><icon>/i.png</icon>
      <updated>2021-03-04T05:06:07Z</updated></feed>`
    expect(await previewOfBytes(atom)).toMatchObject({
      ...{ mime: 'application/atom+xml', title: 'Tides &x;', description: 'Twice a day.', authors: ['Zoë Marsh'] },
      ...{ modified: '2021-03-04T05:06:07Z', icon: { url: 'https://files.example/i.png' } },
    })
  })

  const MARKDOWN = '[![Build](b.svg)](ci)\n\n# The *café*\n\n```\ncode\n```\n\nOpen at [low](l) `water`,\ndaily.\n'
  test.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('Markdown and text in %s', async (_, saved) => {
    expect(await previewOfBytes(saved(MARKDOWN), { name: 'README.md', contentType: 'text/plain' })).toMatchObject({
      ...{ kind: 'document', mime: 'text/markdown', ext: 'md' },
      ...{ title: 'The café', description: 'Open at low water, daily.' },
    })
    expect(await previewOfBytes(saved('BMW NOTES\n\nThe café\nis shut.\n\nMore.'), { name: 'a.exe' })).toMatchObject({
      ...{ kind: 'document', mime: 'text/plain', ext: 'txt', title: 'a.exe', description: 'The café is shut.' },
    })
  })

  test('a log with colours and a stray NUL is text', async () => {
    const result = await previewOfBytes('\x1b[32mThe gauge was read at six, and again at noon.\x1b[0m\0\n')
    expect(result).toMatchObject({ mime: 'text/plain', description: 'The gauge was read at six, and again at noon.' })
  })

  test.each([
    '---\ntitle: "Tides: a log"\nauthor:\n  - Zoë Marsh\ndate: 2021-03-04\ntags: [sea, "harbour"]\n---\n# Other\n\nText.',
    '+++\ntitle = "Tides: a log"\nauthors = ["Zoë Marsh"]\ndate = 2021-03-04\ntags = ["sea", "harbour"]\n+++\nText.',
  ])('front matter %#', async (text) => {
    expect(await previewOfBytes(text, { contentType: 'text/markdown' })).toMatchObject({
      ...{ title: 'Tides: a log', authors: ['Zoë Marsh'], published: '2021-03-04', keywords: ['sea', 'harbour'] },
      description: 'Text.',
    })
  })
})

describe('the type and the name', () => {
  const BINARY = '\x01\x02\x03\x04'
  test.each([
    [fixture('xmp.png'), 'a.exe', 'text/html', 'image', 'image/png', 'png'],
    [fixture('slides.pdf'), 'a.jpg', 'image/jpeg', 'document', 'application/pdf', 'pdf'],
    [BINARY, 'a.%2F..%2Fsh', undefined, 'file', 'application/octet-stream', 'bin'],
    [BINARY, 'a', 'application/x-tar', 'file', 'application/x-tar', 'tar'],
    [BINARY, 'a.tide', 'application/x-tide', 'file', 'application/x-tide', undefined],
    ['{"a":1}', 'a.json', undefined, 'file', 'application/json', 'json'],
    [`PK\x03\x04${'\0'.repeat(60)}`, 'a', undefined, 'file', 'application/zip', 'zip'],
  ])('case %#', async (bytes, name, contentType, kind, mime, ext) => {
    const result = await previewOfBytes(bytes, { name, contentType })
    expect(result.kind).toEqual(kind)
    expect(result.mime).toEqual(mime)
    expect(result.ext).toEqual(ext)
    expect(result.size).toEqual(bytes.length)
    expect(result.warnings).toEqual([])
  })

  test.each([
    [undefined, 'Marée haute.mp3'],
    ['inline', 'Marée haute.mp3'],
    ['attachment; filename="a \\"b\\"; c.mp3"', 'a "b"; c.mp3'],
    ["attachment; FILENAME*=UTF-8''%E2%82%AC%20rates.mp3; filename=rates.mp3", '€ rates.mp3'],
    ["attachment; filename=x.mp3; filename*=iso-8859-1'en'%A3.mp3", '£.mp3'],
    ['attachment; filename="caf\xc3\xa9.mp3"', 'café.mp3'],
    ['attachment; filename="=?UTF-8?B?Y2Fmw6kubXAz?="', 'café.mp3'],
    ['attachment; filename=../../tides.mp3', 'tides.mp3'],
  ])('Content-Disposition: %s', async (disposition, title) => {
    const headers = disposition ? { 'content-disposition': disposition } : {}
    const at = (name) => ({
      url: 'https://a.example/Mar%C3%A9e%20haute.mp3?x=1',
      body: new Response(fixture(name), { headers }),
    })
    expect((await extract(at('bare.mp3'))).title).toBe(title)
    expect((await extract(at('song.mp3'))).title).toBe(TAGGED.title)
  })
})

test.each([
  ['exif.jpg', 'img', { alt: TAGGED.title, width: '64', height: '96' }],
  ['film.mp4', 'video', { controls: '', preload: 'metadata', 'aria-label': TAGGED.title, width: '96', height: '64' }],
  ['song.mp3', 'audio', { controls: '', preload: 'metadata', 'aria-label': TAGGED.title }],
])('the markup for %s is one escaped element', async (name, tag, attributes) => {
  const { embed, url } = await previewOfBytes(fixture(name), { name: `a'b?c=1&copy=2#"><script>` })
  const nodes = parseDocument(embed.html).children
  expect(nodes.map((node) => [node.name, node.attribs, node.children])).toEqual([
    [tag, { src: url, ...attributes }, []],
  ])
})

test('the command previews a local file, and takes overrides', async () => {
  const path = join(scratchFolder(), 'low water #1.bin')
  copyFileSync(pathOf('film.mp4'), path)
  const { stdout } = await descry([path, '--overrides', '{"description":" Mine "}'])
  expect(JSON.parse(stdout)).toMatchObject({ ...TAGGED, ext: 'mp4', description: 'Mine', video: { width: 96 } })
})

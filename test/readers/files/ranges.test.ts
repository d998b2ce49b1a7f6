import { randomBytes } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { codesOf, fileRoute, fixture, previewOfBytes } from '../../fixtures/files/index.ts'
import { LOCAL, redirect, serve } from '../../support/server.ts'

const KB = 1024
const GB = 1024 ** 3
const TITLE = 'Marée & <tides>'
const text = (written) => Buffer.from(written, 'latin1')
const u32 = (number) => Buffer.from(Uint32Array.of(number).buffer).reverse()

/** The MP4 fixture, padded with zeros in `mdat` and in `moov`, which comes last. */
function largeFilm(data = GB, table = 8 * KB * KB) {
  const film = fixture('film.mp4')
  const [mdat, moov, udta] = ['mdat', 'moov', 'udta'].map((type) => film.lastIndexOf(type) - 4)
  return [
    ...[film.subarray(0, mdat), u32(1), text('mdat'), u32(Math.floor((data + 16) / 2 ** 32)), u32(data + 16), data],
    ...[u32(film.length - moov + table + 8), film.subarray(moov + 4, udta), u32(table + 8), text('free'), table],
    film.subarray(udta),
  ]
}

/** The PDF fixture, followed by a large gap and an incremental update. */
function largePdf(gap = 50 * KB * KB) {
  const pdf = fixture('slides.pdf')
  const trailer = /trailer\s*<<([\s\S]*)>>\s*startxref\s*(\d+)/.exec(pdf.toString('latin1'))
  const revision = `xref\n0 1\n0000000000 65535 f \ntrailer<<${trailer[1]}/Prev ${trailer[2]}>>`
  return [pdf, gap, text(`${revision}\nstartxref\n${pdf.length + gap}\n%%EOF`)]
}

function largeBook(order) {
  const parts = {
    mimetype: text('application/epub+zip'),
    film: new Uint8Array(3 * KB * KB),
    'META-INF/container.xml': text('<container><rootfile full-path="a/book.opf"/></container>'),
    'a/book.opf': Buffer.from(`<package><metadata><dc:title>Marée &amp; &lt;tides></dc:title><dc:date>2021</dc:date>
      <meta name="cover" content="c"/></metadata><item id="c" href="../the%20cover.png"/></package>`),
    'the cover.png': fixture('xmp.png'),
  }
  const names = Object.keys(parts).sort((a, b) => (order === 'film last' ? (a === 'film') - (b === 'film') : 0))
  return [zipSync(Object.fromEntries(names.map((name) => [name, parts[name]])), { level: 0 })]
}

function largeOgg() {
  const song = fixture('song.opus')
  const last = song.lastIndexOf('OggS')
  return [song.subarray(0, last), 9 * KB * KB, song.subarray(last)]
}

function largeWebp() {
  const webp = fixture('xmp.webp')
  const [xmp, gap] = [webp.indexOf('XMP '), 4 * KB * KB]
  const start = [text('RIFF'), u32(webp.length + gap).reverse(), webp.subarray(8, xmp)]
  return [...start, text('JUNK'), u32(gap).reverse(), gap, webp.subarray(xmp)]
}

function largePng() {
  const png = fixture('text.png')
  const [texts, data, end] = ['tEXt', 'IDAT', 'IEND'].map((type) => png.indexOf(type) - 4)
  return [png.subarray(0, texts), u32(KB * KB), text('IDAT'), KB * KB + 4, png.subarray(texts, data), png.subarray(end)]
}

const previewRoute = (route, options) =>
  preview('https://files.example/download', { ...LOCAL, fetch: route.fetch, ...options })

describe('with ranges', () => {
  test.each([
    [1, '/film.mp4'],
    [5, '/film.mp4'],
    [1, '/get?file=film.mp4&v=2'],
    [1, '/play?mime=video%2Fmp4'],
  ])('a video of %i GB at %s costs its server under 256 KB', async (gigabytes, path) => {
    const route = fileRoute(largeFilm(gigabytes * GB))
    const site = await serve(route)
    expect(await preview(site.url + path, LOCAL)).toMatchObject({
      ...{ title: TITLE, size: route.size, warnings: [] },
      ...{ video: { width: 96, height: 64, duration: 2 }, image: { width: 64 } },
    })
    expect(route.sent).toBeLessThan(256 * KB)
  })

  test('a video with no extension is requested whole, and the download is cancelled early', async () => {
    const route = fileRoute(largeFilm(), { headers: { 'accept-ranges': 'bytes' } })
    const openAtEachRequest = []
    const fetch = (url, init) => {
      openAtEachRequest.push(route.open)
      return route.fetch(url, init)
    }
    expect(await previewRoute({ fetch })).toMatchObject({ title: TITLE, warnings: [] })
    expect(openAtEachRequest).toEqual([0, 0, 0])
    expect(route.sent).toBeLessThan(256 * KB)
  })

  test.each([
    ['MP4', largeFilm(), { video: { duration: 2 } }],
    ['PDF', largePdf(), { pages: 3 }],
    ['EPUB', largeBook(), { image: { mime: 'image/png', width: 96 } }],
    ['Opus', largeOgg(), { audio: { duration: 2 } }],
    ['WebP', largeWebp(), { image: { width: 96 } }],
    ['PNG', largePng(), { image: { width: 96 } }],
  ])('the end of a large %s is read, and not its middle', async (_, parts, expected) => {
    const route = fileRoute(parts)
    expect(await previewRoute(route)).toMatchObject({ title: TITLE, size: route.size, warnings: [], ...expected })
    expect(route.sent).toBeLessThan(128 * KB)
  })

  test.each([
    ['MP4 with its index last', largeFilm().slice(0, 6)],
    [
      'MP4 with its index first',
      [fixture('turned.mp4').subarray(0, fixture('turned.mp4').indexOf('mdat') - 4), u32(GB), text('mdat'), KB * KB],
    ],
    ['PDF', largePdf().slice(0, 2)],
    ['Opus file', largeOgg().slice(0, 2)],
    ['WebP', largeWebp().slice(0, 6)],
    ['PNG', largePng().slice(0, 4)],
  ])('a large %s that is cut off gives a warning', async (_, parts) => {
    expect(codesOf(await previewRoute(fileRoute(parts)))).toEqual(['damaged'])
  })

  test('cover art that is too large is skipped', async () => {
    const song = fixture('song.mp3')
    const art = 3 * KB * KB
    const tagLength = song[8] * 128 + song[9] + 10 + art
    const size = Buffer.from([21, 14, 7, 0].map((shift) => (tagLength >> shift) & 127))
    const route = fileRoute([song.subarray(0, 6), size, text('APIC\x01\x40\0\0\0\0'), art, song.subarray(10)])
    const result = await previewRoute(route)
    expect(result).toMatchObject({ title: TITLE, audio: { duration: 2.16 } })
    expect(result.warnings).toEqual([{ code: 'limit', message: expect.stringContaining('picture') }])
    expect(route.sent).toBeLessThan(128 * KB)
  })

  test('an oversized cover in the headers of an Ogg file is skipped', async () => {
    const song = fixture('song.opus')
    const sound = song.indexOf('OggS', song.indexOf('OpusTags'))
    const page = [text('OggS\0\x01'), Buffer.alloc(8, 0xff), song.subarray(14, 26), Buffer.alloc(256, 0xff), 255 * 255]
    const result = await previewRoute(
      fileRoute([song.subarray(0, sound), ...Array(30).fill(page).flat(), song.subarray(sound)]),
    )
    expect(result).toMatchObject({ title: TITLE, audio: { duration: 2 }, warnings: [{ code: 'limit' }] })
  })

  test('an MP3 with no header gets its duration from the bitrate and its title from ID3v1', async () => {
    const oldTag = text(`TAG${'Tides'.padEnd(30, '\0')}${'Zoë Marsh'.padEnd(60, '\0')}1999`.padEnd(128, '\0'))
    const result = await previewRoute(fileRoute([...Array(100).fill(fixture('bare.mp3')), oldTag]))
    expect(result).toMatchObject({ title: 'Tides', authors: ['Zoë Marsh'], published: '1999' })
    expect(result.audio.duration).toBeCloseTo(216, 0)
  })

  test('a page that is named like a file is read whole', async () => {
    const page = Buffer.from(`<html><script>${' '.repeat(300 * KB)}</script><title>About the film</title>`)
    const site = await serve({ '/File:Tides.mp4': fileRoute([page], { headers: { 'content-type': 'text/html' } }) })
    const result = await preview(`${site.url}/File:Tides.mp4`, LOCAL)
    expect(result).toMatchObject({ kind: 'page', title: 'About the film', size: page.length, warnings: [] })
  })

  test('a page is asked for whole and compressed', async () => {
    const page = gzipSync(`<html><!--${randomBytes(300 * KB).toString('hex')}--><title>Tides</title>`)
    const site = await serve(
      fileRoute([page], { headers: { 'content-type': 'text/html', 'content-encoding': 'gzip' } }),
    )
    expect(await preview(site.url, LOCAL)).toMatchObject({ title: 'Tides', warnings: [] })
    expect(site.requests.map(({ headers }) => 'range' in headers)).toEqual([false])
    expect(site.requests[0].headers['accept-encoding']).toContain('gzip')
  })

  test.each(['/gone', '/gone.mp4'])(
    'an error page at %s fails even if a range request for it returns 206',
    async (path) => {
      const page = '<title>Tides</title>'
      const site = await serve(({ headers }, response) => {
        const range = headers.range && { 'content-range': `bytes 0-${page.length - 1}/${page.length}` }
        response.writeHead(range ? 206 : 404, { 'content-type': 'text/html', ...range }).end(page)
      })
      await expect(preview(site.url + path, LOCAL)).rejects.toMatchObject({ status: 404 })
    },
  )

  test('a server that refuses a range is asked again, with the cookies that led there', async () => {
    const site = await serve({
      '/a.pdf': redirect('/page', 302, { 'set-cookie': 'seen=1' }),
      '/page': ({ headers }, response) =>
        response.writeHead(headers.range ? 400 : 200).end(`<title>${headers.cookie}</title>`),
    })
    expect((await preview(`${site.url}/a.pdf`, LOCAL)).title).toBe('seen=1')
  })

  test('a server may send less of a range than it is asked for', async () => {
    const route = fileRoute(largePdf())
    const shorter = (range) => range?.replace(/(\d+)-(\d+)/, (_, from, to) => `${from}-${Math.min(to, +from + 5000)}`)
    const fetch = (url, { headers }) => route.fetch(url, { headers: { range: shorter(headers.range) } })
    expect(await previewRoute({ fetch })).toMatchObject({ title: TITLE, pages: 3, warnings: [] })
  })

  test('an empty file, which has no range', async () => {
    const site = await serve((request, response) => response.writeHead(request.headers.range ? 416 : 200).end())
    expect(await preview(`${site.url}/a.mp4`, LOCAL)).toMatchObject({
      kind: 'file',
      size: 0,
      warnings: [{ code: 'damaged' }],
    })
  })

  test('a reply that is compressed still gives the whole size', async () => {
    const parts = largePdf(4 * KB * KB)
    const route = fileRoute(parts)
    const packed = gzipSync(Buffer.concat([parts[0], Buffer.alloc(parts[1]), parts[2]]))
    const site = await serve((request, response) =>
      request.headers['accept-encoding'] === 'identity'
        ? route(request, response)
        : response.writeHead(200, { 'content-encoding': 'gzip' }).end(packed),
    )
    expect(await preview(site.url, LOCAL)).toMatchObject({ title: TITLE, size: route.size, warnings: [] })
  })

  test('parts of two versions of a file are never mixed', async () => {
    const versions = ['"1"', '"2"'].map((etag) => fileRoute(largeFilm(), { headers: { etag } }))
    let count = 0
    const result = await previewRoute({ fetch: (url, init) => versions[count++ && 1].fetch(url, init) })
    expect(result.video.duration).toBeUndefined()
    expect(codesOf(result)).toEqual(['limit'])
  })

  test('maxBytes counts the ranges too', async () => {
    const result = await previewRoute(fileRoute(largeFilm()), { maxBytes: 8 * KB })
    expect(result).toMatchObject({ kind: 'video', title: 'download' })
    expect(codesOf(result)).toEqual(['too_large'])
  })
})

describe('without ranges', () => {
  const plain = (parts) => fileRoute(parts, { ranges: false })

  test.each([
    ['video', largeFilm(), 384, 'duration, dimensions, title, author, date'],
    ['audio', largeOgg(), 1024, 'duration'],
    ['document', largeBook(), 2048, 'title, author, date'],
  ])('the budget for %s is enforced, and a warning says what is missing', async (kind, parts, budget, missing) => {
    const route = plain(parts)
    const result = await previewRoute(route)
    expect(result).toMatchObject({ kind, size: route.size })
    expect(result.warnings).toEqual([{ code: 'limit', message: expect.stringContaining(`Not found: ${missing}`) }])
    expect(route.sent).toBeLessThanOrEqual((budget + 32) * KB)
  })

  test.each([
    ['an index within the budget', largeFilm(200 * KB, 0)],
    ['a PDF with its objects first', largePdf()],
    ['a book with its metadata first', largeBook('film last')],
  ])('%s is found', async (_, parts) => {
    expect(await previewRoute(plain(parts))).toMatchObject({ title: TITLE, warnings: [] })
  })

  test('a server that offers ranges and ignores them is read from the start again', async () => {
    const route = fileRoute([...largeFilm(200 * KB, 0), GB], { ranges: false, headers: { 'accept-ranges': 'bytes' } })
    expect(await previewRoute(route)).toMatchObject({ title: TITLE, warnings: [] })
  })

  test('a file of no known type costs its first bytes only', async () => {
    const route = plain([GB])
    expect(await previewRoute(route)).toMatchObject({ kind: 'file', size: GB, warnings: [] })
    expect(route.sent).toBe(16 * KB)
  })

  test.each([
    ['network', (response) => response.destroy()],
    ['timeout', () => {}],
  ])('an interrupted response gives a partial preview and a %s warning', async (code, stop) => {
    const song = fixture('song.mp3')
    const site = await serve((_, response) => {
      response.writeHead(200, { 'content-length': song.length })
      response.write(song.subarray(0, 2500), () => setTimeout(stop, 50, response))
    })
    const result = await preview(site.url, { ...LOCAL, timeout: 1500 })
    expect(result).toMatchObject({ kind: 'audio', title: TITLE, size: song.length })
    expect(codesOf(result)).toEqual([code])
  })
})

describe('a file crafted to exhaust resources', () => {
  test.each([
    ['countless boxes', Buffer.concat([fixture('film.mp4').subarray(0, 32), Buffer.alloc(4e6, '\0\0\0\bfree')])],
    ['a PDF that leads back to itself', '%PDF-1.4\nxref\ntrailer<</Prev 9/Root 1 0 R>>\nstartxref\n9\n%%EOF'],
    ['a deeply nested PDF', `%PDF-1.4\n1 0 obj${'['.repeat(1e5)}\nstartxref\n9\n%%EOF`],
    ['a deeply nested SVG', `<svg>${'<g>'.repeat(20_000)}`],
  ])('%s ends in a warning', async (_, bytes) => {
    expect(codesOf(await previewOfBytes(bytes))).toEqual([expect.stringMatching(/damaged|limit/)])
  })

  test('an entry that inflates to a great size is read in part', async () => {
    const core = Buffer.concat([text('<p><title>Tides</title>'), Buffer.alloc(4e6, ' '), text('<creator>Z</creator>')])
    const result = await previewOfBytes(zipSync({ 'word/document.xml': text('<a/>'), 'docProps/core.xml': core }))
    expect(result).toMatchObject({ ext: 'docx', title: 'Tides', authors: [] })
  })
})

import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { codesOf, fileRoute, fixture, previewOfBytes } from '../../fixtures/files/index.ts'
import * as made from '../../fixtures/files/made.ts'
import { LOCAL } from '../../support/server.ts'

const { be32, box, bytes, chunk, element, id3, id3Frame, le16, le32 } = made
const KB = 1024
const previewRoute = (route, name = 'download') =>
  preview(`https://files.example/${name}`, { ...LOCAL, fetch: route.fetch })

describe('an ID3 tag', () => {
  const song = (...tags) => previewOfBytes(bytes(tags, fixture('bare.mp3')))
  const text = (id, value) => id3Frame(id, '\0', value)

  test.each([
    ['AC/DC feat. Ann Moss', ['AC/DC feat. Ann Moss']],
    ['Ada Moss/Ann Marsh', ['Ada Moss', 'Ann Marsh']],
  ])('with the artist %s', async (written, authors) => {
    expect(await song(id3(3, [text('TPE1', written)]))).toMatchObject({ authors })
  })

  test.each([
    ['a year and a day apart', id3(3, [text('TYER', '2021'), text('TDAT', '0403')]), { published: '2021-03-04' }],
    ['an invalid day', id3(3, [text('TYER', '2021'), text('TDAT', '0000')]), { published: '2021' }],
    [
      'names of version 2.2',
      id3(3, [text('TP1\0', 'Ada'), text('TAL\0', 'Sea'), text('TIT2', 'Ebb')]),
      { title: 'Ebb', authors: ['Ada'] },
    ],
    ['lengths of 2.3 in 2.4', id3(4, [id3Frame('PRIV', '\x01'.repeat(300)), text('TIT2', 'Ebb')]), { title: 'Ebb' }],
    [
      'every 0xff escaped',
      id3(3, ['TIT2', be32(9), '\0\0\x01\xff\0\xfeE\0b\0b\0', text('TPE1', 'Ada')], 0x80),
      { title: 'Ebb', authors: ['Ada'] },
    ],
    ['padding after it', [id3(3, [text('TIT2', 'Ebb')]), Buffer.alloc(20 * KB)], { title: 'Ebb' }],
  ])('with %s', async (_, tag, expected) => {
    expect(await song(tag)).toMatchObject({ ...expected, audio: { duration: 2.16 }, warnings: [] })
  })

  test('with only a year does not replace the full date in the FLAC tags after it', async () => {
    const result = await previewOfBytes(bytes(id3(3, [text('TYER', '2021')]), fixture('song.flac')))
    expect(result.published).toBe('2021-03-04')
  })

  test('gives the front cover, though another picture comes first', async () => {
    const picture = (type, name) => id3Frame('APIC', '\0image/png\0', type, '\0', fixture(name))
    expect((await song(id3(3, [picture('\x04', 'iptc.jpg'), picture('\x03', 'xmp.png')]))).image.mime).toBe('image/png')
  })
})

describe('audio', () => {
  test('an MP3 that starts mid-frame is recognised by its file name', async () => {
    const result = await previewOfBytes(fixture('bare.mp3').subarray(30), { name: 'radio.mp3' })
    expect(result).toMatchObject({ mime: 'audio/mpeg', audio: { duration: expect.closeTo(2.1, 1) }, warnings: [] })
  })

  test('the APE tag of an MP3 does not count towards its duration', async () => {
    const wavPack = fixture('song.wv')
    const result = await previewOfBytes(bytes(fixture('bare.mp3'), wavPack.subarray(wavPack.indexOf('APETAGEX'))))
    expect(result).toMatchObject({ authors: ['Zoë Marsh'], audio: { duration: 2.16 } })
  })

  test('long raw AAC is sampled', async () => {
    const song = fixture('song.aac')
    const route = fileRoute([song, bytes(Array(1999).fill(song.subarray(song.indexOf('\xff\xf1', 0, 'latin1'))))])
    const { audio } = await previewRoute(route)
    expect(audio.duration / (2.176 * 2000)).toBeCloseTo(1, 1)
    expect(route.sent).toBeLessThan(200 * KB)
  })

  const wave = (...chunks) =>
    previewOfBytes(chunk('RIFF', 'WAVE', chunk('fmt ', le16(1, 1), le32(100, 100), le16(1, 8)), chunks))
  const titled = chunk('LIST', 'INFO', chunk('INAM', 'Ebb\0'))
  test.each([
    ['a length that is left open', ['data', le32(0xffffffff), Buffer.alloc(200)], { audio: { duration: 2 } }],
    ['a length that was never filled in', ['data', le32(0), Buffer.alloc(200)], { audio: { duration: 2 } }],
    ['an odd length and no padding', [chunk('data', Buffer.alloc(201)), titled], { title: 'Ebb' }],
    ['an odd length and its padding', [chunk('data', Buffer.alloc(201)), '\0', titled], { title: 'Ebb' }],
    ['stray bytes at its end', [titled, chunk('data', Buffer.alloc(200)), 'LIST', le32(999)], { title: 'Ebb' }],
  ])('a WAV with %s', async (_, chunks, expected) => {
    expect(await wave(chunks)).toMatchObject({ ...expected, warnings: [] })
  })

  test('a truncated WAV has the duration of the audio that remains', async () => {
    const result = await wave('data', le32(1000), Buffer.alloc(200))
    expect(result.audio.duration).toBe(2)
    expect(codesOf(result)).toEqual(['damaged'])
  })

  test('an AIFF tag that follows the audio is read', async () => {
    const song = fixture('song.aiff')
    const [sound, tag] = [song.indexOf('SSND'), song.indexOf('ID3 ')]
    const route = fileRoute([song.subarray(0, sound + 4), be32(1e8), 1e8, song.subarray(tag)])
    expect(await previewRoute(route)).toMatchObject({ authors: ['Zoë Marsh'], image: { width: 64 }, warnings: [] })
    expect(route.sent).toBeLessThan(128 * KB)
  })

  test('a DSF', async () => {
    const tag = id3(3, [id3Frame('TIT2', '\0Ebb')])
    const format = ['fmt ', le32(52, 0, 1, 0, 1, 1, 2_822_400, 1, 5_644_800, 0, 4096, 0)]
    const result = await previewOfBytes(
      bytes('DSD ', le32(28, 0, 92 + tag.length, 0, 92, 0), format, 'data', le32(12, 0), tag),
    )
    expect(result).toMatchObject({ title: 'Ebb', audio: { duration: 2 }, warnings: [] })
  })

  test('a recording of an Ogg stream, whose last page is not marked', async () => {
    const song = Buffer.from(fixture('song.opus'))
    song[song.lastIndexOf('OggS') + 5] = 0
    expect(await previewOfBytes(song)).toMatchObject({ audio: { duration: 2 }, warnings: [] })
  })
})

test.each([
  ['a song has its own title', [], 'The song'],
  ['a video has the top-level title', element('e0', element('b0', '\x60'), element('ba', '\x40')), 'The album'],
])('in Matroska, %s', async (_, video, title) => {
  const tag = (level, text) =>
    element(
      '7373',
      element('63c0', element('68ca', Buffer.of(level))),
      element('67c8', element('45a3', 'TITLE'), element('4487', text)),
    )
  const tags = element('1254c367', tag(70, 'The collection'), tag(50, 'The album'), tag(30, 'The song'))
  const segment = element('18538067', element('1654ae6b', element('ae', video)), tags)
  const result = await previewOfBytes(bytes('\x1a\x45\xdf\xa3\x8b\x42\x82\x88matroska', segment))
  expect(result).toMatchObject({ title, warnings: [] })
})

describe('an MP4', () => {
  /** Replaces the tags. In the fixture, `moov` is the last box and `udta` is its last child. */
  function filmWith(...tags) {
    const film = fixture('film.mp4')
    const [moov, udta] = ['moov', 'udta'].map((type) => film.lastIndexOf(type) - 4)
    return bytes(film.subarray(0, moov), box('moov', film.subarray(moov + 8, udta), box('udta', tags)))
  }
  const list = (tags) =>
    box(
      'meta',
      be32(0),
      box(
        'ilst',
        Object.entries(tags).map(([name, text]) => box(name, box('data', be32(1, 0), text))),
      ),
    )

  test.each([
    ['a comment before its description', list({ '©cmt': 'A note', desc: 'Low water' }), { description: 'Low water' }],
    ['a voice memo’s date', box('date', '2021-03-04T10:00:00Z'), { published: '2021-03-04T10:00:00Z' }],
    ['a title in Mac Roman', box('©nam', '\0\x05\0\0Mar\x8ee'), { title: 'Marée' }],
    ['a malformed tag after a valid one', [list({ '©nam': 'Ebb' }), be32(999), 'oops'], { title: 'Ebb' }],
  ])('with %s', async (_, tags, expected) => {
    expect(await previewOfBytes(filmWith(tags))).toMatchObject({ ...expected, warnings: [] })
  })

  test('with a note after its last box', async () => {
    expect(codesOf(await previewOfBytes(bytes(fixture('film.mp4'), 'Saved by a downloader')))).toEqual([])
  })

  test('in fragments, with no index of them', async () => {
    const film = fixture('fragments.mp4')
    expect((await previewOfBytes(film.subarray(0, film.indexOf('mfra') - 4))).video.duration).toBe(2)
  })
})

describe('an image', () => {
  test('a sequence with no still image has the size of its track', async () => {
    const frames = Buffer.from(fixture('frames.avif'))
    frames.write('msf1', 8)
    frames.write('free', frames.indexOf('meta'))
    const expected = { mime: 'image/heif-sequence', image: { width: 96, height: 64 }, warnings: [] }
    expect(await previewOfBytes(frames)).toMatchObject(expected)
  })

  test('a DNG has the size of its raw image, and its preview as the thumbnail', async () => {
    const jpeg = fixture('iptc.jpg')
    const first = made.directoryOf([
      [0xfe, 1],
      [0x100, 96],
      [0x101, 64],
      [0x103, 7],
      [0x106, 6],
      [0x111, 300],
      [0x112, 6],
      [0x117, jpeg.length],
      [0x14a, 200],
      [0xc612, 1],
    ])
    const raw = made.directoryOf([
      [0xfe, 0],
      [0x100, 6000],
      [0x101, 4000],
    ])
    const padded = (part, length) => Buffer.concat([part], length)
    expect(await previewOfBytes(bytes('II*\0', le32(8), padded(first, 192), padded(raw, 100), jpeg))).toMatchObject({
      ...{ mime: 'image/x-adobe-dng', ext: 'dng', image: { width: 4000, height: 6000 }, warnings: [] },
      thumbnail: { mime: 'image/jpeg', width: 64, height: 96 },
    })
  })

  const XMP = '<x:xmpmeta><rdf:RDF><rdf:Description dc:title="Marée"/></rdf:RDF></x:xmpmeta>'
  const packet = Buffer.from(XMP)
  test.each([
    ['in UTF-16', bytes('http://ns.adobe.com/xap/1.0/\0', Buffer.from(XMP, 'utf16le').swap16())],
    ['in an extension', bytes('http://ns.adobe.com/xmp/extension/\0', '0'.repeat(32), be32(packet.length, 0), packet)],
  ])('XMP %s', async (_, segment) => {
    const jpeg = bytes(
      '\xff\xd8\xff\xe1',
      be32(segment.length + 2).subarray(2),
      segment,
      fixture('iptc.jpg').subarray(2),
    )
    expect((await previewOfBytes(jpeg)).title).toBe('Marée')
  })

  test('XMP in a PNG, as ImageMagick keeps it', async () => {
    const png = fixture('text.png')
    const text = `Raw profile type xmp\0\nxmp\n  ${packet.length}\n${packet.toString('hex')}\n`
    const result = await previewOfBytes(
      bytes(png.subarray(0, 33), be32(text.length), 'tEXt', text, be32(0), png.subarray(33)),
    )
    expect(result.title).toBe('Marée')
  })
})

describe('a document', () => {
  const text = (id, written) => [id, 30, [le32(written.length + 1), written, '\0']]

  test('a large .ppt is read from its far end, in its own code page', async () => {
    const summary = made.propertiesOf([1, 2, le32(1251)], text(2, '\xcc\xee\xf0\xe5'), text(4, 'Ada Moss'))
    const streams = {
      'PowerPoint Document': 'slides',
      '\x05SummaryInformation': summary,
      '\x05DocumentSummaryInformation': made.propertiesOf([7, 3, le32(12)]),
      Pictures: 'more',
    }
    const route = fileRoute(made.compoundOf(streams, 20_000))
    expect(await previewRoute(route)).toMatchObject({
      ...{ kind: 'document', mime: 'application/vnd.ms-powerpoint', ext: 'ppt', warnings: [] },
      ...{ title: 'Море', authors: ['Ada Moss'], pages: 12 },
    })
    expect(route.sent).toBeLessThan(128 * KB)
  })

  test.each([
    ['EncryptedPackage', 'a.xlsx', 'xlsx', ['encrypted']],
    ['Catalog', 'a.doc', 'cfb', []],
  ])('a compound file with the stream %s, called %s', async (stream, name, ext, codes) => {
    const result = await previewRoute(fileRoute(made.compoundOf({ [stream]: 'data' })), name)
    expect(result.ext).toEqual(ext)
    expect(codesOf(result)).toEqual(codes)
  })

  test('a book for the Kindle', async () => {
    expect(await previewOfBytes(fixture('book.mobi'))).toMatchObject({
      ...{ kind: 'document', title: 'Marée & <tides>', authors: ['Zoë Marsh'], published: '2021-03-04' },
      ...{ image: { width: 64 }, warnings: [] },
    })
  })

  test.each([
    ['refers to by path', '<meta name="cover" content="a.png"/><item id="a" href="a.png" media-type="image/png"/>'],
    [
      'marks only by its name',
      '<item id="cover" href="cover.xhtml"/><item id="cover-art" href="a.png" media-type="image/png"/>',
    ],
  ])('a cover that an EPUB %s', async (_, items) => {
    const book = zipSync({
      mimetype: bytes('application/epub+zip'),
      'META-INF/container.xml': bytes('<container><rootfile full-path="book.opf"/></container>'),
      'book.opf': bytes(`<package><metadata>${items}</metadata></package>`),
      'a.png': fixture('xmp.png'),
    })
    expect((await previewOfBytes(book)).image.width).toBe(96)
  })

  test.each(['<channel><image rdf:resource="/logo.png"/></channel>', '<channel/><image><url>/logo.png</url></image>'])(
    'RSS 1.0 has its image in %s',
    async (inside) => {
      expect((await previewOfBytes(`<rdf:RDF>${inside}</rdf:RDF>`)).image.url).toBe('https://files.example/logo.png')
    },
  )
})

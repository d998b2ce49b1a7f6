import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { extract, preview } from '../../src/index.ts'
import { readBinaryPlistString } from '../../src/readers/saved/binary-plist.ts'
import { runs } from '../support/arbitraries.ts'
import { scratchFolder } from '../support/command.ts'
import { descryInProcess } from '../support/command-in-process.ts'
import { SAVED } from '../support/lists.ts'
import { inPieces } from '../support/pages.ts'
import { mockFetch } from '../support/server.ts'
import { serviceOn } from '../support/service.ts'

const FOLDER = 'test/fixtures/saved'
const fixture = (name) => readFileSync(`${FOLDER}/${name}`)
const uploaded = (body, options, url = 'file:///saved') => extract({ url, body: Buffer.from(body, 'latin1') }, options)
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const PICTURE = /iVBOR[^-]+/.exec(fixture('utf-8.mhtml'))[0].replace(/\s/g, '')

function savedAs(name, content) {
  const path = join(scratchFolder(), name)
  writeFileSync(path, content)
  return path
}

const part = (headers, body) => `${headers.join('\r\n')}\r\n\r\n${body}`
const multipart = (type, boundary, parts) =>
  part(
    ['MIME-Version: 1.0', `Content-Type: multipart/${type};\r\n\tboundary="${boundary}"`],
    `A preamble.\r\n${parts.map((each) => `--${boundary}\r\n${each}\r\n`).join('')}--${boundary}--\r\n`,
  )
const html = (body, ...headers) => part(['Content-Type: text/html', ...headers], body)
const picture = (header) => part(['Content-Type: image/png', 'Content-Transfer-Encoding: base64', header], PICTURE)
const article = (source) => `<title>Tides</title><h1>Tides</h1><img src="${source}" width=320 height=180>`

describe('MHTML', () => {
  test.each([
    ['utf-8', 'Marées à Brest 🌊', 'Quand la mer monte, 1 + 1 = 2.'],
    ['utf-16le', 'Gezeiten in Büsum', 'Wann das Wasser aufläuft.'],
    ['windows-1251', 'Приливы в Мурманске', 'Когда вода выше всего.'],
    ['shift_jis', '東京湾の潮見表', '満潮と干潮の時刻です。'],
  ])('that Chromium saved of a page in %s, through every kind of input', async (charset, title, description) => {
    const [path, body] = [`${FOLDER}/${charset}.mhtml`, fixture(`${charset}.mhtml`)]
    const image = { url: 'http://tides.example/log/quay.png', alt: 'The quay' }
    const expected = { title, description, charset, image, siteName: 'tides.example', kind: 'page', warnings: [] }
    const url = 'http://tides.example/'
    for (const args of [[path], ['-'], [path, '--url', url], ['-', '--url', url]])
      expect(JSON.parse((await descryInProcess(args, { input: body })).stdout)).toMatchObject(expected)
    for (const form of [String(body), inPieces(body, 3), Buffer.from(`\ufeff${body}`, 'utf16le')])
      expect(await extract({ url, body: form })).toMatchObject(expected)
    const { fetch } = mockFetch(() => new Response(body, { headers: { 'content-type': 'multipart/related' } }))
    expect(await preview(`${url}1`, { fetch, sideRequests: false })).toMatchObject({ ...expected, url: `${url}1` })
  })

  test('from Internet Explorer, single-part or nested, uses the charset in its header', async () => {
    const page = part(
      [
        'Content-Type: text/html;\r\n\tcharset="koi8-r"',
        'Content-Transfer-Encoding: base64',
        'Content-Location: http://tides.example/a/b.asp',
      ],
      btoa(article('quay.jpg').replaceAll('Tides', '\xed\xcf\xd2\xc5')),
    )
    const nested = multipart('related', 'a', [
      multipart('alternative', 'b', [part(['Content-Type: text/plain'], ''), page]),
    ])
    for (const body of [`MIME-Version: 1.0\r\n${page}`, nested, nested.replaceAll('\r\n', '\n')]) {
      expect(await uploaded(`From: "Saved by Windows Internet Explorer 8"\r\n${body}`)).toMatchObject({
        title: 'Море',
        image: { url: 'http://tides.example/a/quay.jpg' },
        warnings: [],
      })
    }
  })

  test('the part that `start` names is the page, and --url says where it came from', async () => {
    const body = multipart('related; start="<b>"', 'x', [
      html('<title>A frame</title>'),
      html(article('quay.jpg'), 'Content-ID: <b>', 'Content-Location: https://old.example/'),
    ])
    const imageAt = async (url) => (await uploaded(body, {}, url)).image.url
    expect(await imageAt('https://new.example/a')).toBe('https://new.example/quay.jpg')
    expect(await imageAt('https://files.example/a.mht')).toBe('https://old.example/quay.jpg')
  })

  test.each([
    ['cid:quay%40sea', 'Content-ID: <quay@sea>'],
    ['Log%20book_files/image001.png', 'Content-Location: file:///C:/1F/Log book_files/image001.png'],
  ])('a picture held as %s becomes a data: URL', async (source, header) => {
    const parts = [html(article(source), 'Content-Location: file:///C:/1F/Log.htm'), picture(header)]
    expect((await uploaded(multipart('related', 'x', parts))).image.url).toBe(`data:image/png;base64,${PICTURE}`)
    expect((await uploaded(multipart('related', 'x', [parts[0]]))).image).toBeUndefined()
  })

  test('an email is not treated as a saved page', async () => {
    expect((await uploaded(`To: ann@mail.example\r\n${multipart('related', 'x', [html('<p>Hi')])}`)).kind).not.toBe(
      'page',
    )
  })

  test('a truncated, empty or oversized archive warns, unless the page itself is complete', async () => {
    const body = fixture('utf-8.mhtml')
    const [inPage, inPicture] = [body.indexOf('<body>'), body.indexOf('iVBOR') + 9]
    const results = [
      await uploaded(body.subarray(0, inPage)),
      await uploaded(body, { maxBytes: inPage }),
      await uploaded(body, { maxBytes: inPicture }),
    ]
    expect(results.map(codesOf)).toEqual([['damaged'], ['too_large'], []])
    for (const { title } of results) expect(title).toBe('Marées à Brest 🌊')
    expect(codesOf(await uploaded(multipart('related', 'x', [])))).toEqual(['damaged'])
  })

  test('any page survives a round trip through any transfer encoding', async () => {
    const quoted = (bytes) =>
      bytes
        .replace(/[^ -<>-~]/g, (byte) => `=${Buffer.from(byte, 'latin1').toString('hex')}`)
        .replace(/(?:=..|[^=]){20}/g, '$&=\r\n')
    const encoders = {
      base64: (bytes) => btoa(bytes).replace(/.{76}/g, '$&\r\n'),
      'quoted-printable': quoted,
      binary: String,
    }
    const property = fc.asyncProperty(
      fc.string({ unit: 'grapheme', size: 'medium' }),
      fc.constantFrom(...Object.keys(encoders)),
      async (text, name) => {
        const page = `<html><p>Marées ${text.replaceAll('\ufffd', '')}`
        const encoded = html(encoders[name](Buffer.from(page).toString('latin1')), `Content-Transfer-Encoding: ${name}`)
        expect((await uploaded(multipart('related', 'a-boundary', [encoded]), { include: ['body'] })).body).toBe(page)
      },
    )
    await fc.assert(property, runs(60))
  })

  test('a damaged archive still gives a preview', async () => {
    const whole = multipart('related', 'x', [html(article('cid:a')), picture('Content-ID: <a>')])
    const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\r\n-=:;"<%\0é'))), { maxLength: 8 })
    const property = fc.asyncProperty(
      fc.constantFrom(whole, fixture('utf-8.mhtml')),
      changes,
      fc.nat(400),
      async (file, changed, cut) => {
        const bytes = Buffer.from(file).subarray(0, file.length - cut)
        for (const [at, byte] of changed) bytes[at % bytes.length] = byte
        const { title, image } = await uploaded(bytes)
        expect(title).not.toBe('')
        expect(image?.url ?? 'http:').toMatch(/^(?:https?|data):/)
      },
    )
    await fc.assert(property, runs(100))
  })
})

describe('a page with a comment on where it came from', () => {
  const MARK = '<!DOCTYPE html>\n<!-- saved from url=(0029)https://tides.example/log/1987 -->\n<html>'
  const SINGLE_FILE =
    '<!DOCTYPE html> <html><!--\n Page saved with SingleFile \n url: https://tides.example/log/1987 \n-->'

  test.each([MARK, SINGLE_FILE])('resolves its links against the original URL: %j', async (mark) => {
    for (const saved of Object.values(SAVED)) {
      const { image, siteName } = await uploaded(Buffer.from(saved(mark + article('quay.jpg'))))
      expect(image.url).toBe('https://tides.example/log/quay.jpg')
      expect(siteName).toBe('Tides')
    }
  })

  test('ignores the comment if the page has a web URL', async () => {
    const [url, body] = ['https://copy.example/a', `\n${MARK}${article('quay.jpg')}`]
    const results = [await extract({ url, body }), await preview(url, { fetch: mockFetch({ [url]: body }).fetch })]
    for (const { image } of results) expect(image.url).toBe('https://copy.example/quay.jpg')
  })

  test.each(['./Old name_files/quay.jpg', 'Ebbe%20und%20Flut-Dateien/quay.jpg'])(
    'has no picture at %s',
    async (source) => {
      const path = savedAs('Ebbe und Flut.html', MARK + article(source))
      expect((await preview(path, { allowFiles: true })).image).toBeUndefined()
    },
  )

  test.each(['about:internet', 'http://localhost'])('%s is a security zone marker and is ignored', async (zone) => {
    expect((await uploaded(`<!-- saved from url=(0014)${zone} --><html>${article('quay.jpg')}`)).image).toBeUndefined()
  })
})

describe('a shortcut', () => {
  const LINK = 'https://tides.example/marées?a=1&b=2'
  const SHORTCUTS = {
    'a.url': `[DOC#4#5]\nURL=https://frame.example/\n[InternetShortcut]\nIconFile=https://icon.example/\nURL=${LINK}\n`,
    'wide.URL': `[InternetShortcut]\nURL=https://tides.example/mar?es\n[InternetShortcut.W]\nURL=${LINK.replace('é', '+AOk-')}`,
    'a.desktop': `# Made by hand\n[Desktop Entry]\nType=Link\nURL[$e] = ${LINK}\n`,
    'a.webloc': `<?xml version="1.0"?>\n<plist><dict>\n<key>URL</key>\n<string>${LINK.replace('&', '&amp;')}</string></dict></plist>`,
    'old.webloc': `{\n URL = "${LINK}";\n}`,
  }
  const FILES = [...Object.entries(SHORTCUTS), ['binary.webloc', fixture('binary.webloc')]]

  test.each(FILES)('%s is previewed as its link, however it is saved', async (name, content) => {
    const options = { allowFiles: true, sideRequests: false, fetch: mockFetch(() => '<title>Tides</title>').fetch }
    const expected = await preview(LINK, options)
    const forms = typeof content === 'string' ? Object.values(SAVED).map((saved) => saved(content)) : [content]
    for (const form of forms) expect(await preview(savedAs(name, form), options)).toEqual(expected)
  })

  test('is not followed from an upload, a fetched link, a path given to the service, or standard input', async () => {
    const content = SHORTCUTS['a.url']
    const { calls, json, get } = await serviceOn(
      { 'https://files.example/a.url': () => new Response(content) },
      { sideRequests: false },
    )
    for (const [name, body] of FILES)
      expect(codesOf(await json('/v1/extract', { url: `file:///${name}` }, { method: 'POST', body }))).toContain(
        'shortcut',
      )
    expect((await json('/v1/preview', { url: 'https://files.example/a.url' })).url).toBe('https://files.example/a.url')
    expect((await get('/v1/preview', { url: savedAs('a.url', content) })).status).toBe(400)
    expect(calls.map(({ url }) => url)).toEqual(['https://files.example/a.url'])
    expect(codesOf(JSON.parse((await descryInProcess(['-'], { input: content })).stdout))).toContain('shortcut')
  })

  test('never leads to a local file, and reports a missing link', async () => {
    const page = savedAs('page.html', '<title>Private</title>')
    for (const target of [page, `file://${page}`, 'javascript:go()', '']) {
      const { status, stderr } = await descryInProcess([savedAs('a.url', `[InternetShortcut]\nURL=${target}`)])
      expect(status).toBe(1)
      expect(stderr).toContain(target ? 'only an http(s) link' : 'holds no link')
    }
    const launcher = savedAs('a.desktop', '[Desktop Entry]\nType=Application\nExec=open https://tides.example/')
    expect((await preview(launcher, { allowFiles: true })).url).toMatch(/^file:/)
  })

  test('a damaged binary plist gives a string or undefined', () => {
    const property = fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(255))), fc.option(fc.nat(120)), (changes, end) => {
      const bytes = fixture('binary.webloc')
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte
      expect(readBinaryPlistString(bytes.subarray(0, end ?? undefined), 'URL')?.length ?? 0).toBeLessThan(bytes.length)
    })
    fc.assert(property, runs(500))
  })
})

import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js'
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js'
import { describe, expect, test } from 'vitest'
import { extract } from '../../../src/index.ts'
import { inPieces } from '../../support/pages.ts'

const url = 'https://a.example/tides'
const encode = (text, encoding) =>
  (/^(?:windows|koi|iso-8859)/.test(encoding) ? createSinglebyteEncoder : createMultibyteEncoder)(encoding)(text)
const latin1 = (text) => Buffer.from(text, 'latin1')
const PADDING = `<script>${'x = 1; '.repeat(2000)}</script>`

/** Reads the bytes whole and in chunks, and checks that the results agree. */
async function read(bytes, contentType = 'text/html', options = {}) {
  const whole = await extract({ url, body: bytes, contentType }, options)
  for (const size of [1, 7, 1500])
    expect(await extract({ url, body: inPieces(bytes, size), contentType }, options)).toEqual(whole)
  return { title: whole.title, charset: whole.charset }
}

describe('what decides the encoding', () => {
  test.each([
    [
      'a BOM, over the header',
      Buffer.from('\ufeff<title>Marée</title>'),
      'text/html; charset=koi8-r',
      'Marée',
      'utf-8',
    ],
    [
      'a UTF-16 BOM',
      Buffer.from('\ufeff<meta charset=utf-8><title>Marée 🌊</title>', 'utf16le'),
      undefined,
      'Marée 🌊',
      'utf-16le',
    ],
    ['big-endian UTF-16', Buffer.from('\ufeff<title>Marée</title>', 'utf16le').swap16(), '', 'Marée', 'utf-16be'],
    [
      'the header, over a meta tag',
      latin1('<meta charset=utf-8><title>Mar\xe9e</title>'),
      'text/html; charset="Latin1"',
      'Marée',
      'windows-1252',
    ],
    [
      'a meta tag, when the header names nothing real',
      latin1('<meta charset=cp1251><title>\xff\xf0</title>'),
      'text/html; charset=none',
      'яр',
      'windows-1251',
    ],
    [
      'http-equiv',
      latin1('<title>\xb1b</title><META content="text/html; charset=ISO_8859-2" HTTP-EQUIV=Content-Type>'),
      undefined,
      'ąb',
      'iso-8859-2',
    ],
    [
      'a tag, not a comment',
      latin1('<!-- <meta charset=koi8-r> --><meta charset=l1><title>\x93Ebb\x94</title>'),
      undefined,
      '“Ebb”',
      'windows-1252',
    ],
    [
      'a late declaration',
      latin1(`<title>\xb1b</title>${PADDING}<meta charset=iso-8859-2>`),
      undefined,
      'ąb',
      'iso-8859-2',
    ],
    [
      'not a late string in a script',
      Buffer.from(`<title>Marée</title>${PADDING}<script>"<meta charset=koi8-r>"</script>`),
      undefined,
      'Marée',
      'utf-8',
    ],
    [
      'UTF-8, when ASCII claims to be UTF-16',
      Buffer.from('<meta charset=utf-16><title>Marée</title>'),
      undefined,
      'Marée',
      'utf-8',
    ],
    [
      'an XML declaration',
      latin1('<?xml version="1.0" encoding="iso-8859-2"?><html><title>\xb1b</title>'),
      undefined,
      'ąb',
      'iso-8859-2',
    ],
    ['valid UTF-8, with nothing declared', Buffer.from('<title>潮汐 🌊</title>'), undefined, '潮汐 🌊', 'utf-8'],
    [
      'the extension of EUC-KR',
      latin1('<meta charset=ks_c_5601-1987><title>\x8c\x63</title>'),
      undefined,
      '똠',
      'euc-kr',
    ],
  ])('%s', async (_, bytes, contentType, title, charset) => {
    expect(await read(bytes, contentType)).toEqual({ title, charset })
  })

  test.each([
    ['windows-1252', 'Les grandes marées d’équinoxe découvrent la grève'],
    ['windows-1251', 'Приливы и отливы происходят дважды в сутки на этом побережье'],
    ['koi8-r', 'Приливы и отливы происходят дважды в сутки на этом побережье'],
    ['shift_jis', '灯台守は四十年のあいだ、毎日かかさず潮の高さを記録していました'],
    ['euc-jp', '灯台守は四十年のあいだ、毎日かかさず潮の高さを記録していました'],
    ['iso-2022-jp', '灯台守は四十年のあいだ、毎日かかさず潮の高さを記録していました'],
    ['gb18030', '这是一个关于大海和潮水的故事，我们在这里生活了很多年'],
    ['euc-kr', '등대지기는 사십 년 동안 하루도 빠짐없이 바다의 높이를 기록했습니다'],
  ])('detection finds %s', async (encoding, title) => {
    expect(await read(encode(`<html><title>${title}</title><p>${title}</p>`, encoding))).toEqual({
      title,
      charset: encoding,
    })
  })

  test('the page’s language guides detection on little text', async () => {
    expect(await read(encode('<html lang=pl><title>Przypływ</title>', 'windows-1250'))).toEqual({
      title: 'Przypływ',
      charset: 'windows-1250',
    })
  })
})

test.each([
  ['utf-8', 'latin1'],
  ['iso-8859-1', 'utf8'],
  ['iso-8859-1', 'latin1'],
])('a saved file that declares %s and is written in %s is decoded as it is written', async (declared, written) => {
  const body = Buffer.from(`<meta charset=${declared}><title>Marée basse à Saint-Rémy</title>`, written)
  expect(await extract({ url: 'file:///page.html', body })).toMatchObject({
    title: 'Marée basse à Saint-Rémy',
    warnings: [],
  })
})

test('a served page is decoded as declared, with a warning if its bytes are invalid', async () => {
  const { warnings } = await extract({ url, body: latin1('<meta charset=utf-8><title>Mar\xe9e</title>') })
  expect(warnings).toEqual([{ code: 'encoding', message: expect.stringMatching(/not valid utf-8.*set charset/) }])
})

describe('the charset option', () => {
  const bytes = latin1('<meta charset=utf-8><title>\xff\xf0</title>')

  test('overrides with a label or a function', async () => {
    expect(await read(bytes, 'text/html; charset=utf-8', { charset: 'CP1251' })).toEqual({
      title: 'яр',
      charset: 'windows-1251',
    })
    expect(await read(bytes, undefined, { charset: (all) => Buffer.from(all).toString('latin1') })).toEqual({
      title: 'ÿð',
      charset: undefined,
    })
  })

  test.each([['klingon'], [() => 5], [() => JSON.parse('{')]])(
    'is named in the error when it is invalid (%#)',
    async (charset) => {
      await expect(extract({ url, body: bytes }, { charset })).rejects.toMatchObject({
        code: 'invalid_option',
        message: expect.stringContaining('"charset"'),
      })
    },
  )

  test('a string is not decoded again', async () => {
    expect((await extract({ url, body: '<meta charset=koi8-r><title>Marée</title>' })).title).toBe('Marée')
  })
})

test.each([
  [undefined],
  ['text/plain'],
  ['application/octet-stream'],
  ['image/jpeg'],
  ['application/json'],
  ['nonsense'],
])('HTML served as %s is a page', async (contentType) => {
  for (const start of [
    '<!DOCTYPE html>',
    '\n\n<!-- built today --><HTML>',
    '',
    'Warning: headers already sent<br /><html>',
  ]) {
    const body = Buffer.from(`${start}<title>Spring tides</title>`)
    expect(await extract({ url, body, contentType }), start).toMatchObject({
      kind: 'page',
      mime: 'text/html',
      title: 'Spring tides',
    })
  }
})

test('a label in the header may have spaces inside its quotes', async () => {
  const body = Buffer.from('<title>\xc3\xa9</title>', 'latin1')
  const { charset } = await extract({ url: 'a.example', body, contentType: 'text/html; charset=" CP1251 "' })
  expect(charset).toBe('windows-1251')
})

import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { dataOf, found } from '../../support/rules.ts'
import { mockFetch, serve } from '../../support/server.ts'

describe('types', () => {
  test.each([
    ['string', ' Salt &amp;amp; <b>spray</b>\u200b ', 'Salt & spray'],
    ['auto', ' 007 ', '007'],
    ['number', '1.299,00 €', 1299],
    ['number', '<b class="x2">0</b> left', 0],
    ['number', 'Low of −3.5 °C', -3.5],
    ['number', '-$20', -20],
    ['number', '.5 l', 0.5],
    ['number', 'No.5', 5],
    ['number', '1.2k stars', 1200],
    ['number', '12km', 12],
    ['number', 'sold out', null],
    ['boolean', 'Yes', true],
    ['boolean', 'false', false],
    ['boolean', '', null],
    ['boolean', 'perhaps', null],
    ['url', '/a?b=1&amp;c=2', 'https://www.lantern.example/a?b=1&c=2'],
    ['url', 'javascript:alert(1)', null],
    ['url', 'Read more', null],
    ['date', 'Posted on 3 March 2024', '2024-03-03'],
    ['date', '2024-03-03T10:00:00+01:00', '2024-03-03T10:00:00+01:00'],
    ['date', 'soon', null],
    ['title', ' Spring\n <i>tides</i>', 'Spring tides'],
    ['author', 'By <a href="/ada">Ada Moss</a>', 'Ada Moss'],
    ['author', 'admin', null],
    ['description', 'a'.repeat(800), `${'a'.repeat(749)}…`],
    ['lang', 'pt_br', 'pt-BR'],
    ['lang', 'unknown', null],
    ['publisher', 'The&nbsp;Lantern', 'The Lantern'],
  ])('%s of %j', async (type, content, value) =>
    expect(await found(`<title>T</title><p>${content}</p>`, { selector: 'p', type })).toEqual(value),
  )

  test('a point before three digits follows the page’s language, but is decimal in an attribute', async () => {
    const data = { text: { selector: 'p', type: 'number' }, attr: { selector: 'p', attr: 'content', type: 'number' } }
    expect(await dataOf('<html lang=de><p content="2.125">2.125', data)).toEqual({ text: 2125, attr: 2.125 })
    expect(await dataOf('<html lang=en><p content="2.125">2.125', data)).toEqual({ text: 2.125, attr: 2.125 })
  })

  test('a boolean attribute is true if it is present', async () => {
    const rule = { selectorAll: 'input', attr: 'checked', type: 'boolean' }
    expect(await found('<input checked><input checked=checked><input>', rule)).toEqual([true, true])
  })

  test('a relative URL is resolved against <base>', async () => {
    const html = '<base href="https://cdn.example/x/"><a href="a b">'
    expect(await found(html, { selector: 'a', attr: 'href', type: 'url' })).toBe('https://cdn.example/x/a%20b')
  })
})

describe('media types', () => {
  const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="480"></svg>'
  const file = (mime, body) => (_request, response) =>
    response.writeHead(200, { 'content-type': mime, 'content-length': body.length }).end(body)

  /** Returns a WAV file with two seconds of silence. */
  function wave() {
    const bytes = Buffer.alloc(44 + 16_000)
    bytes.write('RIFF....WAVEfmt ')
    bytes.write('data', 36)
    const numbers = { 4: bytes.length - 8, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001, 40: 16_000 }
    for (const [at, value] of Object.entries(numbers)) bytes.writeUInt32LE(value, Number(at))
    return bytes
  }

  const PAGE = '<link rel=icon href=/i><img id=dead src=/gone><img id=live src=/chart><a href=/horn>'
  const rule = (selector, type) => ({ selector, attr: ['src', 'href'], type })

  test('give the details read from the file, and skip a file that is missing or of the wrong type', async () => {
    const site = await serve({ '/': PAGE, '/chart': file('image/svg+xml', SVG), '/horn': file('audio/wav', wave()) })
    const chart = { url: `${site.url}/chart`, mime: 'image/svg+xml', width: 640, height: 480, size: SVG.length }
    const result = await preview(site.url, {
      allowPrivate: true,
      data: {
        image: rule(['#dead', 'a', '#live'], 'image'),
        logo: rule('#live', 'logo'),
        horn: rule('a', 'audio'),
        film: rule('#live', 'video'),
      },
    })
    expect(result.data).toEqual({
      image: chart,
      logo: chart,
      horn: { url: `${site.url}/horn`, mime: expect.stringMatching(/^audio\/.*wav/), duration: 2, size: 16_044 },
      film: null,
    })
    expect(result).toMatchObject({ image: chart, icon: chart, warnings: [] })
    expect(site.requests.filter(({ url }) => url === '/chart')).toHaveLength(1)
  })

  test('give only the URL if requests are not allowed', async () => {
    expect(await found(PAGE, rule('#dead', 'video'))).toEqual({ url: 'https://www.lantern.example/gone' })
  })

  test('inspect thirty files at most', async () => {
    const images = Array.from({ length: 40 }, (_, index) => `<img src=/${index}.svg>`).join('')
    const { fetch, calls } = mockFetch((url) =>
      url.endsWith('.svg')
        ? new Response(SVG, { headers: { 'content-type': 'image/svg+xml' } })
        : `${PAGE}<p>${images}`,
    )
    const data = { all: { selectorAll: 'p img', attr: 'src', type: 'image' } }
    const result = await preview('lantern.example', { fetch, data })
    expect(result.data.all.map(({ width }) => width)).toEqual([...Array(30).fill(640), ...Array(10).fill(undefined)])
    expect(calls).toHaveLength(31)
    expect(result.warnings).toMatchObject([{ code: 'limit' }])
  })
})

test('the type `text`, which Microlink’s recipes use, is an alias of `string`', async () => {
  expect(await found('<p>Ada <b>Moss</b>', { selector: 'p', type: 'text' })).toBe('Ada Moss')
})

import { expect, test } from 'vitest'
import { displayHost } from './display-host.ts'
import { parseTypedLink } from './parse.ts'

test.each([
  ['example.com/post', 'https://example.com/post'],
  ['  HTTP://Example.COM/Post \n', 'http://example.com/Post'],
  ['"example.com"', 'https://example.com/'],
  ['<https://example.com/a>', 'https://example.com/a'],
  ['“ <example.com/a> ”', 'https://example.com/a'],
  ['\u200bexample.com\ufeff', 'https://example.com/'],
  ['//example.com/a', 'https://example.com/a'],
  ['example.com:8443/a', 'https://example.com:8443/a'],
  ['localhost:3000', 'https://localhost:3000/'],
  ['[::1]:3000/a', 'https://[::1]:3000/a'],
  ['bücher.example/Mamão#2', 'https://xn--bcher-kva.example/Mam%C3%A3o#2'],
  ['example.com/two words.pdf', 'https://example.com/two%20words.pdf'],
  ['example.com/wiki/Mercury_(planet)', 'https://example.com/wiki/Mercury_(planet)'],
  ['example.com/@ada?to=http://a.example', 'https://example.com/@ada?to=http://a.example'],
  [new URL('https://example.com/a'), 'https://example.com/a'],
])('%j is %s', (typed, href) => {
  expect(parseTypedLink(typed).href).toBe(href)
})

test.each([
  ['', /empty/],
  ['ftp://example.com', /not a web link/],
  ['javascript:alert(1)', /not a web link/],
  ['tel:12345', /not a web link/],
  ['data:text/html,hi', /not a web link/],
  ['ada@example.com', /not a valid link/],
  ['two words', /not a valid link/],
  ['https://', /not a valid link/],
  ['file:///etc/hosts', /local file/],
  ['/etc/hosts', /local file/],
  ['C:\\page.html', /local file/],
  [`example.com/${'a'.repeat(20_000)}`, /longer than/],
  [undefined, /string or a URL/],
])('rejects an invalid link and says why (%#)', (typed, cause) => {
  expect(() => parseTypedLink(typed)).toThrow(
    expect.objectContaining({ code: 'invalid_url', message: expect.stringMatching(cause) }),
  )
})

test('a host is shown in its own script, unless it imitates a Latin one', () => {
  const shown = ['www.bücher.example', 'пример.рф', 'аpple.example', 'асе.example'].map((host) =>
    displayHost(parseTypedLink(host)),
  )
  expect(shown).toEqual(['bücher.example', 'пример.рф', 'xn--pple-43d.example', 'xn--80ak9a.example'])
})

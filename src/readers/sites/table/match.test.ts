import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { fillTemplate, linksFor, matchLink } from './match.ts'
import { builtInTable } from './table.ts'

const table = builtInTable()
const match = (link) => matchLink(table, new URL(link))

test.each([
  'https://youtube.com.evil.example/watch?v=aqz-KE-bpKQ',
  'https://notyoutube.com/watch?v=aqz-KE-bpKQ',
  'https://youtube.com@evil.example/watch?v=aqz-KE-bpKQ',
  'https://evil.example/https://youtu.be/aqz-KE-bpKQ',
  'https://www.youtube.com/watch?v=aqz-KE-bpKQ2',
  'https://www.youtube.com/results?search_query=tides',
  'ftp://youtu.be/aqz-KE-bpKQ',
  'https://x.com/home',
  'https://help.x.com/en',
  'https://www.instagram.com/accounts/login/',
  'https://www.instagram.com/share/p/BAabc',
  'https://docs.github.com/en/actions',
  'https://github.com/topics/tides',
  'https://github.com/nodejs/node/issues',
  'https://soundcloud.com/keeper/likes',
  'https://on.soundcloud.com/a1/b2',
  'https://www.google.com/search?q=tides',
  'https://www.google.com/?q=tides',
  'https://maps.app.goo.gl/AbCd12',
  'https://www.twitch.tv/directory',
])('%s matches no entry', (link) => expect(match(link)).toBeUndefined())

test('a link still matches with capitals, a trailing dot, a port or credentials', () => {
  expect(match('https://me:pw@WWW.YouTube.com.:443/watch?v=aqz-KE-bpKQ').links.webUrl).toBe(
    'https://www.youtube.com/watch?v=aqz-KE-bpKQ',
  )
})

test.each([
  ['?t=90', '90'],
  ['?si=a&t=90s', '90'],
  ['?t=1h2m3s', '3723'],
  ['#t=2m', '120'],
  ['?start=1:30', '90'],
  ['?t=12.5', '12'],
  ['?t=0', undefined],
  ['?t=hms', undefined],
])('the start time of %s is %s', (rest, start) => {
  expect(match(`https://youtu.be/aqz-KE-bpKQ${rest}`).values.start).toBe(start)
})

describe('links from a key and an id', () => {
  const loose = {
    platforms: {
      path: { webLink: 'https://a.example/p/{id}/', deepLink: 'app://open?id={id}' },
      host: { webLink: 'https://{id}.a.example/' },
      unanchored: { idValidator: '\\d+', webLink: 'https://a.example/{id}' },
    },
  }

  test('keep slashes', () => {
    expect(linksFor(table, 'reddit-post', 'sailing/comments/1abc23')).toEqual({
      key: 'reddit-post',
      id: 'sailing/comments/1abc23',
      appUrl: 'reddit://reddit/r/sailing/comments/1abc23',
      webUrl: 'https://www.reddit.com/r/sailing/comments/1abc23/',
    })
  })

  test('escape characters that would end the id', () => {
    expect(linksFor(loose, 'path', `a?b&c=d#"<'\\{id}$&%`).appUrl).toBe(
      'app://open?id=a%3Fb%26c%3Dd%23%22%3C%27%5C%7Bid%7D%24%26%25',
    )
  })

  test.each([
    [table, 'youtube', 'short'],
    [table, 'youtube', 'aqz-KE-bpKQ\n'],
    [table, 'github-repo', 'a/..'],
    [table, 'constructor', 'a'],
    [table, 'amazon-product', 'B01N5IB20Q'],
    [loose, 'path', '%2e%2E/login'],
    [loose, 'path', ''],
    [loose, 'path', 'a'.repeat(2000)],
    [loose, 'host', 'evil.example/'],
    [loose, 'unanchored', '1/evil'],
  ])('are not built for an invalid key or id: case %#', (from, key, id) =>
    expect(linksFor(from, key, id)).toBeUndefined(),
  )
})

test('a missing optional parameter is dropped, and a missing required one selects the next template', () => {
  const template = 'https://a.example/{id}?x={x?}&y={y?}#t={t?}s'
  expect(fillTemplate(template, { id: 'a' })).toBe('https://a.example/a')
  expect(fillTemplate(template, { id: 'a', y: '2', t: '3' })).toBe('https://a.example/a?y=2#t=3s')
  expect(fillTemplate(['https://a.example/{z}', template], { id: 'a', x: '1' })).toBe('https://a.example/a?x=1')
})

test('the matcher imports only types, so a browser can load it alone', () => {
  expect(readFileSync(new URL('match.ts', import.meta.url), 'utf8')).not.toMatch(/^import (?!type )|import\(/m)
})

import { describe, expect, test } from 'vitest'
import { createPreviewer, preview } from '../../src/index.ts'
import { mockFetch } from '../support/server.ts'

const PAGE = '<title>Tides</title>'
const ICON = () => new Response(Buffer.from([0, 0, 1, 0, 1, 0]))
const pathsOf = (calls) => calls.map(({ url }) => new URL(url).pathname)

describe('robots', () => {
  function siteWith(robots, options) {
    const { fetch, calls } = mockFetch((url) => {
      if (url.endsWith('/robots.txt')) return robots
      return url.endsWith('/short') ? Response.redirect('https://a.example/private/b') : PAGE
    })
    const outcome = (path) =>
      preview(`https://a.example${path}`, { fetch, robots: true, sideRequests: false, ...options }).then(
        ({ title }) => title,
        ({ code }) => code,
      )
    return { outcome, calls }
  }
  const RULES =
    '\ufeffUser-agent: *\r\nDisallow: /\r\n\r\nUser-agent: descry\r\nDisallow: /private\r\nAllow: /private/*.html$'

  test('the group for Descry applies to every redirect, and robots.txt is fetched once', async () => {
    const { outcome, calls } = siteWith(RULES)
    const outcomes = await Promise.all(['/a', '/private/a', '/private/a.html', '/short'].map(outcome))
    expect(outcomes).toEqual(['Tides', 'blocked_by_policy', 'Tides', 'blocked_by_policy'])
    expect(pathsOf(calls).sort()).toEqual(['/a', '/private/a.html', '/robots.txt', '/short'])
  })

  test.each([
    ['another agent has its own group', RULES, { userAgent: 'Gull/1.0' }, 'blocked_by_policy'],
    ['a missing file allows all', undefined, {}, 'Tides'],
    ['a refused file allows all', new Response('', { status: 403 }), {}, 'Tides'],
    ['a failing server allows nothing', new Response('', { status: 503 }), {}, 'blocked_by_policy'],
    ['a rule past the limit is not read', `User-agent: *\n#${'x'.repeat(600_000)}\nDisallow: /`, {}, 'Tides'],
  ])('%s', async (_, robots, options, expected) => {
    expect(await siteWith(robots, options).outcome('/a')).toBe(expected)
  })

  test.each([
    [
      'another record does not end a group',
      'User-agent: *\nCrawl-delay: 5\nUser-agent: gull\nDisallow: /',
      '/a',
      false,
    ],
    ['a sitemap does not end a group', 'User-agent: *\n\nSitemap: https://a.example/s\nDisallow: /a', '/a', false],
    ['an empty rule ends a group', 'User-agent: descry\nDisallow:\nUser-agent: *\nDisallow: /', '/a', true],
    ['an empty last group allows all', 'User-agent: *\nDisallow: /\nUser-agent: Descry/1.0', '/a', true],
    ['groups for one agent add up', 'User-agent: descry\nAllow: /b\nUser-agent: DESCRY\nDisallow: /a', '/a', false],
    ['a rule outside a group is ignored', 'Disallow: /\nUser-agent: *\nDisallow: /b', '/a', true],
    ['a longer name is another agent', 'User-agent: descry-news\nDisallow: /', '/a', true],
    ['an escape in the rule is decoded', 'User-agent: *\rDisallow: /%62%61%7a # Comment', '/baz', false],
    ['an escape in the link is decoded', 'User-agent: *\nDisallow: /~ada', '/%7Eada/1', false],
    ['UTF-8 equals its escapes', 'User-agent: *\nDisallow: /ツ', '/%e3%83%84', false],
    ['an escaped slash is no slash', 'User-agent: *\nDisallow: /a/b', '/a%2Fb', true],
    ['a query is decoded', 'User-agent: *\nDisallow: /a?to=https://b', '/a?to=https%3A%2F%2Fb', false],
    ['an escaped star is a star', 'User-agent: *\nDisallow: /a%2A.html', '/a*.html', false],
    ['an escaped star is no wildcard', 'User-agent: *\nDisallow: /a%2A.html', '/ab.html', true],
    ['a dollar ends the path', 'User-agent: *\nDisallow: /a$', '/a/a', true],
    ['wildcards match in order', 'User-agent: *\nDisallow: /*b*.php$', '/a/b/c.php.php', false],
    ['the longest rule wins', 'User-agent: *\nAllow: /%61\nDisallow: /ab', '/ab', false],
    ['Allow wins a tie', 'User-agent: *\nDisallow: /a\nAllow: /a', '/a', true],
  ])('RFC 9309: %s', async (_, robots, path, isAllowed) => {
    expect(await siteWith(robots).outcome(path)).toBe(isAllowed ? 'Tides' : 'blocked_by_policy')
  })

  test('is off by default', async () => {
    const { outcome, calls } = siteWith(RULES, { robots: undefined })
    expect(await outcome('/private/a')).toBe('Tides')
    expect(pathsOf(calls)).toEqual(['/private/a'])
  })
})

describe('the User-Agent', () => {
  test.each([
    [{}, /^Descry\/[\d.]+ \(link preview bot\)$/],
    [{ contact: 'https://quay.example/bot' }, /^Descry\/[\d.]+ \(link preview bot; \+https:\/\/quay\.example\/bot\)$/],
    [{ contact: 'ada@quay.example' }, /bot; mailto:ada@quay\.example\)$/],
    [{ contact: 'mailto:ada@quay.example' }, /bot; mailto:ada@quay\.example\)$/],
    [{ contact: 'ada@quay.example', userAgent: 'Gull/1' }, /^Gull\/1$/],
  ])('with %j, on the page and on side requests', async (options, expected) => {
    const { fetch, calls } = mockFetch(() => PAGE)
    await preview('https://a.example/', { fetch, ...options })
    expect(calls).toHaveLength(2)
    for (const { headers } of calls) expect(headers['user-agent']).toMatch(expected)
  })

  test.each([
    '',
    'Ada',
    'ada@quay.example\r\nX: 1',
    'https://quay.example/) Googlebot',
    'https://ada:key@quay.example',
  ])('the contact %j is refused', async (contact) => {
    const { fetch } = mockFetch(() => PAGE)
    await expect(preview('https://a.example/', { fetch, contact })).rejects.toThrow(/"contact" must be an http/)
  })
})

describe('backoff in a previewer', () => {
  const tooMany = () => new Response('', { status: 429, headers: { 'retry-after': '60' } })
  const VIDEOS = ['a', 'b', 'c'].map((letter) => `https://www.youtube.com/watch?v=${letter.repeat(11)}`)
  const ARTICLES = ['Ebb', 'Flood', 'Neap'].map((name) => `https://en.wikipedia.org/wiki/${name}`)
  const described = () => Response.json({ type: 'link', title: 'Tides' })

  test.each([
    ['pages leaves oEmbed alone', VIDEOS, '/watch', described],
    ['oEmbed leaves pages alone', VIDEOS, '/oembed', () => PAGE],
    ['pages leaves the API alone', ARTICLES, '/wiki/', described],
    ['the API leaves pages alone', ARTICLES, '/api/', () => '<title>Tides - Wikipedia</title>'],
  ])('from %s', async (_, links, limited, other) => {
    const { fetch, calls } = mockFetch((url) => (url.includes(limited) ? tooMany() : other()))
    const previewer = createPreviewer({ fetch, include: ['facts'] })
    for (const link of links) expect((await previewer.preview(link)).title).toBe('Tides')
    expect(pathsOf(calls).filter((path) => path.startsWith(limited))).toHaveLength(1)
  })

  test.each([
    ['a secondary limit', 403, 'You have exceeded a secondary rate limit.', 1],
    ['another 403', 403, 'Repository access blocked', 3],
    ['a reply that only mentions the limit', 200, 'On the secondary rate limit', 3],
  ])("GitHub's API after %s", async (_, status, message, expected) => {
    const reply = () => Response.json({ message }, { status, headers: { 'x-ratelimit-remaining': '41' } })
    const { fetch, calls } = mockFetch((url) => (url.includes('api.github.com') ? reply() : PAGE))
    const previewer = createPreviewer({ fetch, include: ['facts'] })
    for (const name of ['a', 'b', 'c']) await previewer.preview(`https://github.com/ada/${name}`)
    expect(calls.filter(({ url }) => url.includes('api.github.com'))).toHaveLength(expected)
  })
})

describe('siteRate', () => {
  test('fails a request that would have to wait past its timeout, without affecting other sites', async () => {
    const { fetch, calls } = mockFetch(() => PAGE)
    const previewer = createPreviewer({ fetch, siteRate: 0.01, sideRequests: false })
    await previewer.preview('https://a.example/1')
    const error = await previewer.preview('https://www.a.example/2').catch((caught) => caught)
    expect(error.code).toBe('timeout')
    expect(error.retryAfter).toBeGreaterThan(90_000)
    await previewer.preview('https://b.example/3')
    expect(pathsOf(calls)).toEqual(['/1', '/3'])
  })

  test('sends waiting requests in order', async () => {
    const { fetch, calls } = mockFetch(() => PAGE)
    const previewer = createPreviewer({ fetch, siteRate: 100, sideRequests: false })
    await Promise.all([1, 2, 3].map((page) => previewer.preview(`https://a.example/${page}`)))
    expect(pathsOf(calls)).toEqual(['/1', '/2', '/3'])
  })
})

test.each([
  ['is there', ICON, 'https://a.example/favicon.ico'],
  ['is missing', () => undefined, undefined],
  ['cannot be reached', () => Promise.reject(new Error('cut')), undefined],
])('a previewer asks a site once for a /favicon.ico that %s, and again with force', async (_, icon, expected) => {
  const { fetch, calls } = mockFetch((url) => (url.endsWith('.ico') ? icon() : PAGE))
  const previewer = createPreviewer({ fetch })
  const asked = () => pathsOf(calls).filter((path) => path === '/favicon.ico').length
  for (const page of [1, 2, 3]) expect((await previewer.preview(`https://a.example/${page}`)).icon?.url).toBe(expected)
  expect(asked()).toBe(1)
  await previewer.preview('https://a.example/1', { force: true })
  expect(asked()).toBe(2)
})

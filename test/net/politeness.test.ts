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

  test('is off by default', async () => {
    const { outcome, calls } = siteWith(RULES, { robots: undefined })
    expect(await outcome('/private/a')).toBe('Tides')
    expect(pathsOf(calls)).toEqual(['/private/a'])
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

import { describe, expect, test } from 'vitest'
import { createPreviewer } from '../../../src/index.ts'
import { json, status } from '../../support/providers.ts'
import { mockFetch } from '../../support/server.ts'
import { serviceOn } from '../../support/service.ts'

const REPO = 'https://github.com/ada/tides'
const API = 'https://api.github.com/repos/ada/tides'
const PAGE = '<meta property="og:title" content="ada/tides: Tables">'
const REPOSITORY = { full_name: 'ada/tides', private: false, stargazers_count: 4120, forks_count: 7, language: 'Rust' }
const ISSUE = {
  title: 'Neap',
  user: { login: 'ben' },
  created_at: '2026-01-02T03:04:05Z',
  state: 'closed',
  comments: 2,
}
const FACTS = { include: ['facts'] }
const TOKEN = 'ghp_0a1b2c3d'

/** Creates a previewer whose fetch serves `replies`, keyed by URL without the query. Any other URL gets a 403. */
function mockPreviewer(replies, options) {
  const { fetch, calls } = mockFetch((url, init) => {
    const reply = replies[url.split('?')[0]] ?? status(403)
    return typeof reply === 'function' ? reply(url, init) : reply
  })
  const previewer = createPreviewer({ fetch, ...options })
  async function preview(link, given) {
    const { facts = [], ...rest } = await previewer.preview(link, { force: true, ...given })
    return { ...rest, facts: Object.fromEntries(facts.map(({ name, value }) => [name, value])) }
  }
  return { preview, calls, callsTo: (host) => calls.filter(({ url }) => new URL(url).host === host) }
}

describe('if the page is refused', () => {
  test.each([
    [REPO, { [API]: json(REPOSITORY) }, { title: 'ada/tides', facts: { stars: 4120, language: 'Rust', forks: 7 } }],
    [
      `${REPO}/issues/12`,
      { [`${API}/issues/12`]: json(ISSUE) },
      { title: 'Neap', authors: ['ben'], published: ISSUE.created_at, facts: { state: 'closed', comments: 2 } },
    ],
    [
      `${REPO}/pull/13`,
      { [`${API}/pulls/13`]: json({ ...ISSUE, merged: true, additions: 9, deletions: 0 }) },
      { facts: { state: 'merged', additions: 9, deletions: 0 } },
    ],
    [
      `${REPO}/commit/0a1b2c3`,
      { [`${API}/commits/0a1b2c3`]: json({ commit: { message: 'Mend\n\nThe moon', author: { name: 'Ada Moss' } } }) },
      { title: 'Mend', description: 'The moon', authors: ['Ada Moss'] },
    ],
    [
      `${REPO}/releases/tag/v1`,
      { [`${API}/releases/tags/v1`]: json({ tag_name: 'v1', name: 'Flood' }) },
      { title: 'Flood' },
    ],
    [`${REPO}/blob/main/a.ts`, { [`${API}/contents/a.ts`]: json({ size: 90 }) }, { facts: { size: 90 } }],
    [
      'https://news.ycombinator.com/item?id=7',
      {
        'https://hacker-news.firebaseio.com/v0/item/7.json': json({
          title: 'Tides',
          by: 'ada',
          time: 1767323045,
          score: 5,
          descendants: 0,
        }),
      },
      { title: 'Tides', siteName: 'Hacker News', published: '2026-01-02T03:04:05Z', facts: { score: 5, comments: 0 } },
    ],
    [
      'https://stackoverflow.com/q/7',
      {
        'https://api.stackexchange.com/2.3/questions/7': json({
          items: [{ title: 'Why is 1 &lt; 2?', owner: { display_name: 'Ada' }, score: 3, answer_count: 1 }],
        }),
      },
      { title: 'Why is 1 < 2?', siteName: 'Stack Overflow', authors: ['Ada'], facts: { score: 3, answers: 1 } },
    ],
    [
      'https://de.wikipedia.org/wiki/Ebbe/Flut',
      {
        'https://de.wikipedia.org/api/rest_v1/page/summary/Ebbe%2FFlut': json({
          title: 'Gezeiten',
          extract: 'Das Meer steigt.',
        }),
      },
      { title: 'Gezeiten', description: 'Das Meer steigt.', siteName: 'Wikipedia' },
    ],
    [
      'https://bsky.app/profile/ada.example/post/3l6o',
      {
        'https://public.api.bsky.app/xrpc/app.bsky.feed.getPostThread': json({
          thread: {
            post: {
              author: { did: 'did:plc:a1', handle: 'ada.example', displayName: 'Ada' },
              record: { text: 'Low' },
              likeCount: 4,
              labels: [{ val: 'nudity' }],
            },
          },
        }),
      },
      {
        title: 'Ada (@ada.example)',
        description: 'Low',
        sensitive: true,
        facts: { likes: 4 },
        embed: { src: 'https://embed.bsky.app/embed/did:plc:a1/app.bsky.feed.post/3l6o' },
      },
    ],
    [
      'https://pubmed.ncbi.nlm.nih.gov/7/',
      {
        'https://eutils.ncbi.nlm.nih.gov/entrez/eutils/esummary.fcgi': json({
          result: {
            7: {
              title: 'Salt',
              authors: [{ name: 'Moss A' }],
              pubdate: '2014 Jul-Aug',
              fulljournalname: 'Sea Medicine',
            },
          },
        }),
      },
      {
        title: 'Salt',
        siteName: 'PubMed',
        authors: ['Moss A'],
        published: '2014-07',
        facts: { journal: 'Sea Medicine' },
      },
    ],
    [
      'https://doi.org/10.1000/tides.7',
      {
        'https://doi.org/10.1000/tides.7': status(302, { location: 'https://press.example/7' }),
        'https://api.crossref.org/works/10.1000/tides.7': json({
          message: {
            title: ['Tides'],
            author: [{ given: 'Ada', family: 'Moss' }],
            issued: { 'date-parts': [[2020, 3]] },
            'container-title': ['Coastal Letters'],
          },
        }),
      },
      {
        url: 'https://press.example/7',
        title: 'Tides',
        siteName: 'Coastal Letters',
        authors: ['Ada Moss'],
        published: '2020-03',
      },
    ],
    [
      'https://arxiv.org/abs/2601.00007v2',
      {
        'https://export.arxiv.org/api/query':
          '<feed><entry><title>On\n tides</title><author><name>Ada Moss</name></author><category term="physics.ao-ph"/></entry></feed>',
      },
      { title: 'On tides', authors: ['Ada Moss'], facts: { tags: 'physics.ao-ph' } },
    ],
  ])('the API supplies the preview of %s', async (link, replies, expected) =>
    expect(await mockPreviewer(replies).preview(link)).toMatchObject(expected),
  )

  test('the page’s error is thrown if the API has nothing either', async () => {
    const link = 'https://stackoverflow.com/questions/7'
    const { preview } = mockPreviewer({
      'https://api.stackexchange.com/2.3/questions/7': json({ items: [] }),
      [link]: status(500),
    })
    await expect(preview(link)).rejects.toMatchObject({ code: 'http_status', status: 500 })
  })
})

test('the API is not queried for a readable page, unless facts are requested', async () => {
  const { preview, callsTo } = mockPreviewer({ [REPO]: PAGE, [API]: json(REPOSITORY) })
  expect((await preview(REPO)).facts).toEqual({})
  await preview(REPO, { ...FACTS, sideRequests: false })
  expect(callsTo('api.github.com')).toEqual([])
  expect(await preview(REPO, FACTS)).toMatchObject({ description: 'Tables', facts: { stars: 4120 }, warnings: [] })
})

test("Mastodon's API is queried only if the page shows that the host runs Mastodon", async () => {
  const link = 'https://social.example/@ada/109350000000000000'
  const post = { content: '<p>Low</p>', account: { username: 'ada' }, sensitive: true, favourites_count: 3 }
  const replies = { 'https://social.example/api/v1/statuses/109350000000000000': json(post) }
  const proof =
    '<title>Ada</title><link rel=alternate type=application/activity+json href=/users/ada/statuses/109350000000000000>'
  expect(await mockPreviewer({ ...replies, [link]: proof }).preview(link, FACTS)).toMatchObject({
    sensitive: true,
    facts: { likes: 3 },
  })
  const other = mockPreviewer({ ...replies, [link]: '<title>Ada</title>' })
  await other.preview(link, FACTS)
  expect(other.calls.filter(({ url }) => url.includes('/api/'))).toEqual([])
})

test.each([
  ['not JSON', '<html>'],
  ['of the wrong shape', json({ ...ISSUE, labels: 7 })],
  ['an error', status(500)],
])('an API response that is %s adds a warning, and the page is still used', async (_, reply) => {
  const { preview } = mockPreviewer({ [`${REPO}/issues/12`]: '<title>Neap</title>', [`${API}/issues/12`]: reply })
  expect(await preview(`${REPO}/issues/12`, FACTS)).toMatchObject({ title: 'Neap', warnings: [{ code: 'api' }] })
})

describe('an API’s rate limit', () => {
  const inAnHour = () => String(Math.floor(Date.now() / 1000) + 3600)
  const exhausted = (reset) => ({ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset })
  const QUESTION = ['https://superuser.com/questions/7/a', 'https://api.stackexchange.com/2.3/questions/7']

  test.each([
    [REPO, API, status(403, exhausted(inAnHour()))],
    [REPO, API, json(REPOSITORY, { headers: exhausted(inAnHour()) })],
    [REPO, API, status(403, { 'retry-after': '90' })],
    [REPO, API, status(429)],
    [...QUESTION, json({ items: [], backoff: 10 })],
    [...QUESTION, json({ items: [], quota_remaining: 0 })],
    [...QUESTION, json({ error_name: 'throttle_violation' }, { status: 400 })],
    [
      'https://pubmed.ncbi.nlm.nih.gov/7/',
      'https://eutils.ncbi.nlm.nih.gov/entrez/eutils/esummary.fcgi',
      json({ error: 'API rate limit exceeded' }),
    ],
    ['https://arxiv.org/abs/2601.00007', 'https://export.arxiv.org/api/query', '<feed></feed>'],
  ])('stops further requests once reached, and the page is still used: %s, case %#', async (link, api, reply) => {
    const { preview, callsTo } = mockPreviewer({ [link]: '<title>Tides and times</title>', [api]: reply })
    await preview(link, FACTS)
    expect(await preview(link, FACTS)).toMatchObject({
      title: 'Tides and times',
      warnings: [{ code: 'api', message: expect.stringContaining('its limit is reached') }],
    })
    expect(callsTo(new URL(api).host)).toHaveLength(1)
  })

  test('allows requests again after it resets', async () => {
    const reply = json(REPOSITORY, { headers: exhausted(new Date(Date.now() + 200).toISOString()) })
    const { preview, callsTo } = mockPreviewer({ [REPO]: PAGE, [API]: reply })
    await preview(REPO, FACTS)
    expect((await preview(REPO, FACTS)).facts.stars).toBe(4120)
    expect(callsTo('api.github.com')).toHaveLength(2)
  })
})

describe('a token', () => {
  const tokens = { github: TOKEN, stackexchange: 'se-0a1b2c' }

  test("is sent only to its API's host, and a redirect to another host is not followed", async () => {
    const { preview, calls } = mockPreviewer(
      { [REPO]: PAGE, [API]: status(301, { location: 'https://other.example/' }) },
      { tokens },
    )
    await preview(REPO, FACTS)
    expect(calls.filter((call) => JSON.stringify(call).includes(TOKEN))).toMatchObject([
      { url: API, headers: { authorization: `Bearer ${TOKEN}` } },
    ])
    expect(calls.map(({ url }) => url)).not.toContain('https://other.example/')
  })

  test('appears in no warning, even if it is part of the URL', async () => {
    const { preview, callsTo } = mockPreviewer(
      {
        'https://superuser.com/q/7': '<title>Tides</title>',
        'https://api.stackexchange.com/2.3/questions/7': (url) => Promise.reject(new Error(`cannot get ${url}`)),
      },
      { tokens },
    )
    const result = await preview('https://superuser.com/q/7', FACTS)
    expect(callsTo('api.stackexchange.com')[0].url).toContain('key=se-0a1b2c')
    expect(result.warnings).toMatchObject([{ code: 'api' }])
    expect(JSON.stringify(result)).not.toContain('se-0a1b2c')
  })

  test.each([
    ['is private', { [API]: json({ ...REPOSITORY, private: true }), [`${API}/issues/12`]: json(ISSUE) }],
    [
      'has moved to a private one',
      {
        [API]: json(REPOSITORY),
        [`${API}/issues/12`]: status(301, { location: '/repositories/9/issues/1' }),
        'https://api.github.com/repositories/9/issues/1': json(ISSUE),
      },
    ],
  ])("does not reveal to the service's callers an issue whose repository %s", async (_, replies) => {
    const link = `${REPO}/issues/12`
    const { json: get, logs } = await serviceOn({ [link]: status(403), ...replies }, { tokens })
    const result = await get('/v1/preview', { url: link, include: 'facts' })
    expect(result).toMatchObject({ title: 'ada/tides#12', authors: [], warnings: [{ code: 'page' }] })
    expect(JSON.stringify([result, logs])).not.toContain(TOKEN)
    expect((await get('/v1/preview', { url: link, tokens: 'github=x' })).detail).toContain('operator')
  })

  test('is not part of the cache key', async () => {
    const { preview, callsTo } = mockPreviewer({ [REPO]: PAGE })
    for (const github of ['one', 'two']) await preview(REPO, { force: false, tokens: { github } })
    expect(callsTo('github.com').filter(({ url }) => url === REPO)).toHaveLength(1)
  })
})

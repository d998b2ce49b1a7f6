import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { SITES } from '../../../src/readers/sites/index.ts'
import { mockFetch } from '../../support/server.ts'

/** Previews a link on a web where every URL that is not in `replies` answers with `status`. */
function refused(link, replies = {}, status = 403, options = {}) {
  const { fetch } = mockFetch((url) => replies[url.split('?')[0]]?.(url) ?? new Response('Blocked', { status }))
  return preview(link, { fetch, ...options })
}
const redirectTo = (url) => () => Response.redirect(url)

describe('a 403', () => {
  const samples = SITES.flatMap(({ links = {} }) => Object.values(links).flatMap((link) => Object.keys(link.samples)))
  const otherPages = SITES.flatMap(({ domains }) => domains.map((domain) => `https://${domain}/some/other/page`))

  test('gives a card with a wall for every link of a known site', async () => {
    for (const link of [...samples, ...otherPages]) expect((await refused(link)).wall, link).toBe('bot')
  })

  test.each([
    ['an unknown site', 'https://quay.example/a', {}],
    ["an unknown site behind a known site's redirector", 'https://www.google.com/url?q=https://quay.example/a', {}],
    ['a known site if the built-in sites are off', 'https://redd.it/1abc23', { builtInPlatforms: false }],
  ])('is an error for %s', async (_, link, options) => {
    await expect(refused(link, {}, 403, options)).rejects.toMatchObject({ code: 'http_status', status: 403 })
  })
})

describe('a share link', () => {
  test.each([
    ['https://www.reddit.com/r/sailing/s/Ab3dEf6hIj', 'Post in r/sailing', 'Reddit'],
    ['https://www.reddit.com/r/sailing/comments/1abc23/comment/k9x/', 'Post in r/sailing', 'Reddit'],
    ['https://www.reddit.com/r/sailing/comments/1abc23/spring_tides/', 'Spring tides', 'Reddit'],
    ['https://www.reddit.com/u/keeper/s/Ab3dEf6hIj', 'Post by u/keeper', 'Reddit'],
    ['https://old.reddit.com/comments/1abc23', 'Post on Reddit', 'Reddit'],
    ['https://redd.it/1abc23', 'Post on Reddit', 'Reddit'],
    ['https://stackoverflow.com/a/8/123', 'Answer on Stack Overflow', 'Stack Overflow'],
    ['https://superuser.com/q/7/123', 'Question on Super User', 'Super User'],
    ['https://vm.tiktok.com/ZMabcdef/', 'TikTok video', 'TikTok'],
    ['https://www.facebook.com/share/r/1AbCdEf/', 'Facebook video', 'Facebook'],
    ['https://www.instagram.com/stories/keeper/3141592653/', 'Story by @keeper', 'Instagram'],
    ['https://on.soundcloud.com/AbCdE', 'Listen on SoundCloud', 'SoundCloud'],
    ['https://tenor.com/bAbCd.gif', 'GIF', 'Tenor'],
    ['https://vk.com/wall-1_2', 'Post on VK', 'VK'],
    ['https://maps.app.goo.gl/AbCdE', 'Map', 'Google Maps'],
    ['https://amzn.asia/d/AbCdE', 'Product on Amazon', 'Amazon'],
  ])('%s is described by its form', async (link, title, siteName) => {
    expect(await refused(link)).toMatchObject({ title, siteName, wall: 'bot' })
  })

  test('gives a card under a rate limit, but not if it leads nowhere', async () => {
    expect((await refused('https://pin.it/AbCdE', {}, 429)).title).toBe('Pin on Pinterest')
    await expect(refused('https://pin.it/AbCdE', {}, 404)).rejects.toMatchObject({ status: 404 })
  })

  test('is described by its target if the redirect is allowed', async () => {
    const target = 'https://www.reddit.com/r/sailing/comments/1abc23/spring_tides/'
    const found = await refused('https://redd.it/1abc23', { 'https://redd.it/1abc23': redirectTo(target) })
    expect(found).toMatchObject({ url: target, title: 'Spring tides', platform: { key: 'reddit-post' }, wall: 'bot' })
  })
})

describe("Stack Exchange's API", () => {
  const post = (item) => (url) =>
    Response.json({ items: [{ ...item, body: url.includes('filter=withbody') ? item.body : undefined }] })
  const API = {
    'https://api.stackexchange.com/2.3/questions/7': post({
      title: 'Why is 1 &lt; 2?',
      body: '<p>I ran <code>a &lt; b</code>.</p>\n<pre><code>more requests available in 90 seconds</code></pre><p>Why?</p>',
      owner: { display_name: 'Ada' },
    }),
    'https://api.stackexchange.com/2.3/answers/8': post({
      question_id: 7,
      body: '<p>By definition.</p>',
      owner: { display_name: 'Ben' },
    }),
  }

  test.each([
    ['/q/7/123', 'I ran a < b. Why?', 'Ada'],
    ['/questions/7/why', 'I ran a < b. Why?', 'Ada'],
    ['/a/8/123', 'By definition.', 'Ben'],
    ['/questions/7/why/8#8', 'By definition.', 'Ben'],
  ])('describes %s', async (path, description, author) => {
    const found = await refused(`https://stackoverflow.com${path}`, API)
    expect(found).toMatchObject({ title: 'Why is 1 < 2?', description, authors: [author] })
  })
})

test("the New York Times's description is the summary of its oEmbed reply", async () => {
  const reply = { type: 'rich', title: 'Tides', summary: 'The sea is rising.', publication_date: 'May 4, 2026' }
  const found = await refused('https://www.nytimes.com/2026/05/04/science/tides.html', {
    'https://www.nytimes.com/svc/oembed/json/': () => Response.json(reply),
  })
  expect(found).toMatchObject({ title: 'Tides', description: 'The sea is rising.', published: '2026-05-04' })
})

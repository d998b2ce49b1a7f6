import { expect, test } from 'vitest'
import { jsonLd, meta, PROSE, previewOf } from '../../support/pages.ts'

const REPO = 'https://github.com/ada/tides'
const POST = 'https://www.reddit.com/r/sailing/comments/1abc23/spring_tides/'
const REDDIT = `<title>Reddit - The heart of the internet</title><p>Created Dec 28, 2008</p>
  <shreddit-post id=t3_1abc23 post-title="Spring tides?" author=ada score=510 comment-count=73 created-timestamp="2026-03-05T01:53:41.845000+0000" nsfw>
  <div slot=text-body><p>Why twice a month?</p></div></shreddit-post>
  <shreddit-comment thingid=t1_k7 author=ben score=9><time datetime="2026-03-06T10:00:00Z"></time><div slot=comment><p>The moon.</p></div></shreddit-comment>`
const ISSUE = `<div class=gh-header-meta><span class=State>Merged</span> 4 comments</div>
  <div class=timeline-comment><a class=author>ada</a><relative-time datetime="2026-01-02T03:04:05Z"></relative-time></div>
  <div class=timeline-comment id=issuecomment-99><a class=author>ben</a><relative-time datetime="2026-01-03T00:00:00Z"></relative-time>${PROSE}</div>`

/** Returns a preview that is easy to compare: the facts are keyed by name, and the image is only its URL. */
async function flatPreview(url, html) {
  const { facts = [], image, ...preview } = await previewOf(html, { url })
  return { ...preview, image: image?.url, facts: Object.fromEntries(facts.map(({ name, value }) => [name, value])) }
}

test.each([
  [
    POST,
    REDDIT,
    {
      title: 'Spring tides?',
      description: 'Why twice a month?',
      authors: ['ada'],
      authorUrl: 'https://www.reddit.com/user/ada/',
      published: '2026-03-05T01:53:41+00:00',
      sensitive: true,
      facts: { score: 510, comments: 73, community: 'r/sailing' },
    },
  ],
  [
    `${POST}k7/?context=3`,
    REDDIT,
    {
      title: 'Spring tides?',
      description: 'The moon.',
      authors: ['ben'],
      published: '2026-03-06T10:00:00Z',
      embed: { src: 'https://embed.reddit.com/r/sailing/comments/1abc23/comment/k7/?embed=true' },
    },
  ],
  [
    POST,
    meta('og:title', 'r/sailing - Spring tides?') +
      meta('og:description', '1,204 votes and 1 comment so far on Reddit'),
    { title: 'Spring tides?', facts: { score: 1204, comments: 1 } },
  ],
  [
    POST,
    meta('og:description', 'Explore this post and more from the sailing community') + meta('description', 'Why twice?'),
    { description: 'Why twice?' },
  ],
  [
    REPO,
    `${meta('og:title', 'ada/tides')}${meta('og:description', 'Tables. Contribute to ada/tides development by creating an account on GitHub.')}
      <span id=repo-stars-counter-star title="4,120">4.1k</span><a data-ga-click="Repository, language stats search click"><span>Rust</span></a>`,
    { title: 'ada/tides', description: 'Tables.', facts: { stars: 4120, language: 'Rust' } },
  ],
  [
    `${REPO}/pull/13/files`,
    meta('og:title', 'Count by the moon by ada · Pull Request #13 · ada/tides') + ISSUE,
    {
      title: 'Count by the moon',
      authors: ['ada'],
      published: '2026-01-02T03:04:05Z',
      facts: { state: 'merged', comments: 4 },
    },
  ],
  [
    `${REPO}/issues/12#issuecomment-99`,
    meta('og:title', 'Sorted by name · Issue #12 · ada/tides') + ISSUE,
    { title: 'Sorted by name', authors: ['ben'], published: '2026-01-03T00:00:00Z' },
  ],
  [`${REPO}/commit/0a1b2c3d`, meta('og:title', 'Mend the moon · ada/tides@0a1b2c3'), { title: 'Mend the moon' }],
  [
    `${REPO}/blob/main/src/new%20moon.ts#L4-L9`,
    meta('og:title', 'ada/tides') + meta('og:description', 'Tables - ada/tides'),
    { title: 'src/new moon.ts, lines 4–9 · ada/tides', description: 'Tables' },
  ],
  ['https://gist.github.com/ada/0a1b2c3d4e5f60718293', '<title>Moon</title>', { siteName: 'Gist', authors: ['ada'] }],
  [
    'https://www.amazon.ca/dp/B01N5IB20Q',
    `<title>Brass Clock, Best Gift : Amazon.ca: Home</title><span id=productTitle> Brass Clock </span><a id=bylineInfo>Visit the Fairwind Store</a>
      <img id=landingImage src="https://pictures.example/clock.jpg"><span id=acrPopover title="4.5 out of 5 stars"></span>
      <div id=corePrice_feature_div><span class=a-offscreen>$1,299.00</span></div>`,
    {
      title: 'Brass Clock',
      authors: ['Fairwind'],
      image: 'https://pictures.example/clock.jpg',
      product: { price: '1299.00', currency: 'CAD' },
      facts: { rating: 4.5, brand: 'Fairwind' },
    },
  ],
  [
    'https://www.amazon.de/dp/1849757097',
    '<div id=bylineInfo>von <span class=author><a href=/e/7>Ada Moss</a> (Autor)</span></div><span id=kindle-price>9,99 €</span>',
    { authors: ['Ada Moss'], product: { price: '9.99', currency: 'EUR' } },
  ],
  [
    'https://x.com/ada/status/957383241714970624',
    `${meta('og:title', 'Ada auf X: „Low water https://t.co/a1“ / X')}${meta('og:image', 'https://abs.twimg.com/og/image.png')}
      <p>Joined 14 January 2011</p><article><img src="https://pbs.twimg.com/media/parent.jpg"></article>
      <article tabindex=-1><div data-testid=videoPlayer><video poster="https://pbs.twimg.com/media/own.jpg"></video></div></article>`,
    {
      title: 'Ada (@ada)',
      description: 'Low water',
      published: '2018-01-27T22:42:06Z',
      image: 'https://pbs.twimg.com/media/own.jpg',
      kind: 'video',
    },
  ],
  [
    'https://www.instagram.com/p/CN2VQ1yI_MA/',
    meta('og:title', 'Ada on Instagram') + meta('og:description', '1.5K likes, 7 comments - ada on April 19, 2021'),
    { authors: ['Ada'], published: expect.stringMatching(/^2021-04-19T13:18/), facts: { likes: 1500, comments: 7 } },
  ],
  ['https://www.tiktok.com/@ada/video/6806030056956251397', '', { published: expect.stringMatching(/^2020-03-19T/) }],
  ['https://bsky.app/profile/ada.example/post/3mddvy5bv6k27', '', { published: expect.stringMatching(/^2026-01-26T/) }],
  [
    'https://bsky.app/profile/ada.example',
    meta('og:image', '/banner.jpg') + jsonLd({ '@type': 'ProfilePage', mainEntity: { image: '/avatar/7.jpg' } }),
    { image: 'https://bsky.app/avatar/7.jpg' },
  ],
  ['https://www.tiktok.com/@ada', '<h1>Ada</h1><p class=author>Ben Reed</p>', { authors: [] }],
  ['https://www.twitch.tv/keeper', '<title>Twitch</title>', { title: 'keeper' }],
  ['https://news.ycombinator.com/newest', '<title>New Links</title>', { siteName: 'Hacker News' }],
  [
    'https://news.ycombinator.com/item?id=7',
    `<table class=fatitem><tr><td><span class=titleline><a href="https://lantern.example/">Tides</a></span><tr><td class=subtext>
      <span class=score>12 points</span> by <a class=hnuser>ada</a> <span class=age title="2026-01-02T03:04:05 1767323045"></span> <a>3&nbsp;comments</a></table>
      <a class=hnuser>ben</a>${PROSE}`,
    { title: 'Tides', authors: ['ada'], published: '2026-01-02T03:04:05Z', facts: { score: 12, comments: 3 } },
  ],
  [
    'https://ru.m.wikipedia.org/wiki/Прилив',
    `<title>Прилив — Википедия</title>${jsonLd({ '@type': 'Article', author: { name: 'Участники проекта' }, publisher: { name: 'Фонд' } })}`,
    { title: 'Прилив', siteName: 'Википедия', authors: [] },
  ],
  [
    'https://pt.wikipedia.org/wiki/Maré',
    '<title>Maré – Wikipédia, a enciclopédia livre</title>',
    { siteName: 'Wikipédia' },
  ],
  [
    'https://play.google.com/store/apps/details?id=example.tides',
    '<title>Tides - Tables – Apps bei Google Play</title>',
    { title: 'Tides - Tables', siteName: 'Google Play', platform: { appUrl: 'market://details?id=example.tides' } },
  ],
  [
    'https://www.google.com/search?q=tides',
    '<title>tides - Google Search</title>',
    { siteName: expect.not.stringMatching(/Maps/) },
  ],
  [
    'https://sailing.stackexchange.com/questions/7/tides/9#9',
    `${meta('og:site_name', 'Sailing')}${meta('author', 'Ada Moss')}<div id=answer-9><div itemprop=author><a href=/users/2>ben</a></div></div>`,
    { siteName: 'Sailing', authors: ['ben'], authorUrl: 'https://sailing.stackexchange.com/users/2' },
  ],
  [
    'https://forum.example/t/tides/7/2',
    `${meta('generator', 'Discourse 3')}${['ada', 'ben'].map((name, at) => `<div class=crawler-post-meta><b itemprop=author><i itemprop=name>${name}</i></b><b itemprop=position>${at + 1}</b></div>`)}`,
    { authors: ['ben'] },
  ],
])('the site’s code reads %s', async (url, html, expected) =>
  expect(await flatPreview(url, html)).toMatchObject(expected),
)

test.each([
  [POST, '<title>Spring tides : r/sailing</title><h1>Spring tides</h1><p>Created Dec 28, 2008</p>'],
  ['https://x.com/ada/status/20', '<h1>Ada</h1><p>14 January 2011</p>'],
])("%s does not take the account's or the community's date", async (url, html) =>
  expect((await previewOf(html, { url })).published).toBeUndefined(),
)

test("a site's code does not run with builtInPlatforms: false or embedFrom: 'page'", async () => {
  for (const options of [{ builtInPlatforms: false }, { embedFrom: 'page' }])
    expect((await previewOf(REDDIT, { url: POST, ...options })).facts).toBeUndefined()
})

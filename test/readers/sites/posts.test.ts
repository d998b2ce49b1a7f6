import { describe, expect, test } from 'vitest'
import { normalize, preview } from '../../../src/index.ts'
import { meta, previewOf } from '../../support/pages.ts'
import { json, status } from '../../support/providers.ts'
import { mockFetch } from '../../support/server.ts'

/** Previews a link with a fetch that serves `replies`, keyed by URL without the query. Any other URL gets a 403. */
async function previewWith(link, replies, options?) {
  const { fetch, calls } = mockFetch((url) => {
    const reply = replies[url.split('?')[0]] ?? status(403)
    return typeof reply === 'function' ? reply() : reply
  })
  return { ...(await preview(link, { fetch, ...options })), asked: calls.map(({ url }) => url).join(' ') }
}

const FACTS = { include: ['facts'] }

describe('a Bluesky post', () => {
  const LINK = 'https://bsky.app/profile/ada.example/post/3l6oveex3ii2l'
  const API = 'https://public.api.bsky.app/xrpc/app.bsky.feed.getPostThread'
  const cdn = (name) => `https://cdn.bsky.app/img/${name}`
  const TITLE = meta('og:title', 'Ada Moss (@ada.example)')
  const AUTHOR = { name: 'Ada Moss', handle: '@ada.example', url: 'https://bsky.app/profile/ada.example' }
  const ADA = { handle: 'ada.example', displayName: 'Ada Moss', avatar: cdn('avatar/a') }
  const thread = (embed, more?) => json({ thread: { post: { author: ADA, record: { text: 'Low' }, embed, ...more } } })
  const QUOTED = { author: { handle: 'ben.example' }, value: { text: 'High' }, embeds: [{ thumbnail: cdn('q') }] }

  test('is read from its page without the API, and keeps its text as typed', async () => {
    const images = [1, 2, 3, 4, 5].map((name) => cdn(`feed_thumbnail/${name}`))
    const page = TITLE + meta('og:description', 'Low water\n\nUse &lt;b&gt;bold&lt;/b&gt;')
    const { post, asked } = await previewWith(LINK, {
      [LINK]: page + images.map((url) => meta('og:image', url)).join(''),
    })
    expect(post).toEqual({
      author: AUTHOR,
      text: 'Low water\n\nUse <b>bold</b>',
      images: images.slice(0, 4).map((url) => ({ url })),
    })
    expect(asked).not.toContain(API)
  })

  test('is the content, if the page has only a notice', async () => {
    const notice = '<body><p>This is a heavily interactive web application, and JavaScript is required.</p>'
    const page = TITLE + meta('og:description', 'Low *water*') + meta('og:image', cdn('feed_thumbnail/1')) + notice
    const { content } = await previewWith(LINK, { [LINK]: page }, { include: ['content'] })
    expect(content.markdown).toBe(`**Ada Moss** @ada.example\n\nLow \\*water\\*\n\n![](${cdn('feed_thumbnail/1')})`)
  })

  test('has an avatar and no images if the page shows the avatar', async () => {
    const page = TITLE + meta('og:description', 'Low') + meta('og:image', cdn('avatar/a'))
    const { post } = await previewOf(page, { url: LINK })
    expect(post).toEqual({ author: { ...AUTHOR, avatar: cdn('avatar/a') }, text: 'Low', images: [] })
  })

  test('is absent if its author requires signing in', async () => {
    const page = TITLE + meta('og:description', 'This post requires authentication to view.')
    const author = { ...ADA, labels: [{ val: '!no-unauthenticated' }] }
    expect((await previewWith(LINK, { [LINK]: page, [API]: thread(null, { author }) }, FACTS)).post).toBeUndefined()
  })

  test.each([
    ['images', { images: [{ fullsize: cdn('1') }] }],
    ['gallery', { items: [{ fullsize: cdn('1'), thumbnail: cdn('small') }] }],
    ['video', { thumbnail: cdn('1') }],
    ['external', { external: { thumb: cdn('1') } }],
    ['recordWithMedia', { record: { record: QUOTED }, media: { images: [{ fullsize: cdn('1') }] } }],
    [
      'recordWithMedia and external',
      { record: { record: { notFound: true } }, media: { external: { thumb: cdn('1') } } },
    ],
  ])('has the image of an embed with %s', async (_, embed) => {
    const { image, post } = await previewWith(LINK, { [API]: thread(embed) })
    expect(image.url).toBe(cdn('1'))
    expect(post.images).toEqual([{ url: cdn('1') }])
  })

  test.each([[{ record: QUOTED }], [{ record: { record: QUOTED }, media: {} }]])(
    'gets its quote and avatar when the API is asked for facts (%#)',
    async (embed) => {
      const replies = { [LINK]: TITLE + meta('og:description', 'Low'), [API]: thread(embed) }
      const { post } = await previewWith(LINK, replies, FACTS)
      expect(post.author.avatar).toBe(ADA.avatar)
      expect(post.quote).toMatchObject({ author: { name: 'ben.example' }, text: 'High', images: [{ url: cdn('q') }] })
    },
  )

  test("leaves out a quote's sensitive images, and a quote whose author requires signing in", async () => {
    const quoteOf = async (more) =>
      (await previewWith(LINK, { [API]: thread({ record: { ...QUOTED, ...more } }) })).post.quote
    expect((await quoteOf({ labels: [{ val: 'porn' }] })).images).toEqual([])
    expect(await quoteOf({ author: { handle: 'b.example', labels: [{ val: '!no-unauthenticated' }] } })).toBeUndefined()
  })
})

describe('a Mastodon post', () => {
  const LINK = 'https://social.example/@ada/109350000000000000'
  const API = 'https://social.example/api/v1/statuses/109350000000000000'
  const IMAGE = 'https://social.example/media_attachments/1.png'
  const HEAD = `${meta('og:title', 'Ada (@ada@social.example)')}<link rel=alternate href=/users/ada/statuses/109350000000000000>`
  const STATUS = {
    content: '<p>Low &amp; <a href="/tags/x">#<span>slow</span></a><br />water</p><p>&lt;3</p>',
    account: { username: 'ada', display_name: 'Ada', avatar: 'https://social.example/a.png' },
    media_attachments: [{ type: 'image', url: IMAGE, description: 'A pier' }],
  }
  const fromApi = async (more) => previewWith(LINK, { [LINK]: HEAD, [API]: json({ ...STATUS, ...more }) }, FACTS)

  test.each([
    ['Attached: 1 image\n\nLow\nwater', 'Low\nwater', 1],
    ['Angehängt: 2 Bilder · 1 Video\n\nEbbe', 'Ebbe', 1],
    ['Attached: 1 image', '', 1],
    ['Attached: 1 image · Content warning: Storm', 'Content warning: Storm', 0],
  ])('is read from a page that says %j', async (description, text, images) => {
    const { post } = await previewOf(HEAD + meta('og:description', description) + meta('og:image', IMAGE), {
      url: LINK,
    })
    expect(post).toMatchObject({ author: { name: 'Ada', handle: '@ada@social.example' }, text })
    expect(post.images).toHaveLength(images)
  })

  test('keeps a first line that only looks like a count of attachments', async () => {
    const { post } = await previewOf(HEAD + meta('og:description', 'Today: 2 tides\n\nBoth low'), { url: LINK })
    expect(post.text).toBe('Today: 2 tides\n\nBoth low')
  })

  test('is read from the API, with an accepted quote', async () => {
    const quoted_status = { content: '<p>High</p>', account: { username: 'ben', acct: 'ben@other.example' } }
    const content = `<p class="quote-inline">RE: <a>link</a></p>${STATUS.content}`
    expect((await fromApi({ content, quote: { state: 'accepted', quoted_status } })).post).toEqual({
      author: { name: 'Ada', handle: '@ada@social.example', avatar: STATUS.account.avatar },
      text: 'Low & #slow\nwater\n\n<3',
      images: [{ url: IMAGE, alt: 'A pier' }],
      quote: { author: { name: 'ben', handle: '@ben@other.example' }, text: 'High', images: [] },
    })
    expect((await fromApi({ quote: { state: 'revoked', quoted_status } })).post.quote).toBeUndefined()
  })

  test('shows only its content warning', async () => {
    const { post, sensitive } = await fromApi({ spoiler_text: 'Storm', sensitive: true })
    expect(post).toMatchObject({ text: 'Storm', images: [] })
    expect(sensitive).toBe(true)
  })
})

describe('a post on X', () => {
  const LINK = 'https://x.com/ada/status/463440424141459456'
  const twimg = (name) => `https://pbs.twimg.com/${name}.jpg`
  const AUTHOR = { name: 'Ada Moss', handle: '@ada', url: 'https://x.com/ada' }

  test('is read from the tags', async () => {
    const page = meta('og:title', 'Ada Moss (@ada) on X') + meta('og:description', 'Low\nwater')
    const { post } = await previewOf(page + meta('og:image', twimg('media/1')), { url: LINK })
    expect(post).toEqual({ author: AUTHOR, text: 'Low\nwater', images: [{ url: twimg('media/1') }] })
  })

  test('is read from oEmbed if the page is refused', async () => {
    const html = '<blockquote><p>Low<br>water <a href="https://t.co/a">pic.twitter.com/a1</a></p>— Ada</blockquote>'
    const reply = json({ type: 'rich', author_name: 'Ada Moss', author_url: 'https://twitter.com/ada', html })
    const replies = { 'https://publish.twitter.com/oembed': reply, 'https://publish.x.com/oembed': reply }
    expect((await previewWith(LINK, replies)).post).toEqual({ author: AUTHOR, text: 'Low\nwater', images: [] })
  })

  test('is read from a rendered page, apart from its quote', async () => {
    const body = (name, text) => `<img src="${twimg(`profile_images/${name}`)}">
      <div data-testid="User-Name"><div>${name}</div><div>@${name}</div><div>·</div><time>2h</time></div>
      <div data-testid="tweetText">${text}</div><img src="${twimg(`media/${name}`)}">`
    const page = `<article tabindex="-1">${body('ada', 'Low\nwater <img alt="🌊">')}<div role="link">${body('ben', 'High')}</div></article>`
    const { post } = await previewOf(page, { url: LINK })
    expect(post).toMatchObject({
      author: { handle: '@ada', avatar: twimg('profile_images/ada') },
      text: 'Low\nwater 🌊',
      images: [{ url: twimg('media/ada') }],
      quote: { author: { name: 'ben' }, text: 'High', images: [{ url: twimg('media/ben') }] },
    })
  })

  test('is absent if the page is an empty shell', async () => {
    const page = meta('og:title', 'X') + meta('og:description', 'See what is happening')
    expect((await previewOf(page, { url: LINK })).post).toBeUndefined()
  })
})

describe('a link to lines on GitHub', () => {
  const FILE = 'https://github.com/ada/tides/blob/fix/moon/src/moon.ts'
  const RAW = 'https://raw.githubusercontent.com/ada/tides/fix/moon/src/moon.ts'
  const numbered = (count) => Array.from({ length: count }, (_, at) => `  line ${at + 1}\n`).join('')
  const withLines = (hash, raw = numbered(9), options?) =>
    previewWith(FILE + hash, { [FILE]: '<title>moon.ts</title>', [RAW]: raw }, options)

  test.each([
    ['#L4-L5', '  line 4\n  line 5', 4],
    ['#L5-L4', '  line 4\n  line 5', 4],
    ['#L4C2-L5C3', '  line 4\n  line 5', 4],
    ['#L1', '  line 1', 1],
    ['#L9-L500', '  line 9', 9],
  ])('%s gives those lines', async (hash, text, firstLine) => {
    const { snippet, warnings } = await withLines(hash)
    expect(snippet).toEqual({ text, firstLine, language: 'typescript' })
    expect(warnings.filter(({ code }) => code !== 'icon')).toEqual([])
  })

  test.each([
    ['CRLF and a byte-order mark', Buffer.from('\ufeffé\r\n\r\n\tb\r\nc\r\nd')],
    ['Latin-1', Buffer.from('é\n\n\tb\nc\nd', 'latin1')],
    ['UTF-16', Buffer.from('\ufeffé\r\n\r\n\tb\r\nc\r\nd', 'utf16le')],
    ['megabytes after the lines', Buffer.from(`é\n\n\tb\n${'x'.repeat(3e6)}`)],
  ])('reads a file with %s', async (_, raw) => expect((await withLines('#L1-L3', raw)).snippet.text).toBe('é\n\n\tb'))

  test.each([
    ['#L20', numbered(9), /ends at line 9/],
    ['#L1', status(404), /status 404/],
    ['#L1', '\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0', /not text/],
    ['#L150000', numbered(200_000), /first 1 MiB/],
  ])('says why it has no lines (%#)', async (hash, raw, reason) => {
    const { snippet, warnings } = await withLines(hash, raw)
    expect(snippet).toBeUndefined()
    expect(warnings).toContainEqual({ code: 'api', message: expect.stringMatching(reason) })
  })

  test('says that a long range was cut', async () => {
    const { snippet, warnings } = await withLines('#L1-L300', numbered(300))
    expect(snippet.text.split('\n')).toHaveLength(100)
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'limit' }))
  })

  test.each([
    ['', {}],
    ['#L1', { sideRequests: false }],
    ['#L1', { fields: ['title'] }],
  ])('does not fetch the file for "%s" with %o', async (hash, options) => {
    expect((await withLines(hash, numbered(9), options)).asked).not.toContain(RAW)
  })
})

test('normalize keeps a post and a snippet, and drops an unsafe URL in them', () => {
  const snippet = { text: '  a\n\n  b', firstLine: 3 }
  const post = { author: { name: 'Ada', url: 'javascript:alert(1)' }, text: 'a\nb', images: ['/1.png'] }
  const cleaned = normalize({ url: 'https://a.example/', post, snippet })
  expect(cleaned.post).toEqual({ author: { name: 'Ada' }, text: 'a\nb', images: [{ url: 'https://a.example/1.png' }] })
  expect(cleaned.snippet).toEqual(snippet)
})

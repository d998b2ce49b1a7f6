import fc from 'fast-check'
import MarkdownIt from 'markdown-it'
import { describe, expect, test } from 'vitest'
import { FIRST_PASS_NAMES, SECOND_PASS_NAMES } from '../../../src/readers/content/choose/vectors.ts'
import { FIRST_WEIGHTS, SECOND_WEIGHTS } from '../../../src/readers/content/choose/weights.ts'
import { runs } from '../../support/arbitraries.ts'
import { descry } from '../../support/command.ts'
import { descryInProcess } from '../../support/command-in-process.ts'
import { jobsOf } from '../../support/jobs.ts'
import { jsonLd, meta, previewOf } from '../../support/pages.ts'
import { serve } from '../../support/server.ts'
import { problemIn, service, serviceOn } from '../../support/service.ts'

const contentOf = async (html, options) => (await previewOf(html, { include: ['content'], ...options })).content

const SENTENCES = [
  'The keeper went down to the gauge twice a day, read it by lamplight, and wrote the height in pencil.',
  'Laid end to end, the readings climb, and high water now stands a hand higher on the quay than it did.',
  'The harbour office has had every page copied, so that anyone may come and read them on a weekday morning.',
  'Nobody knows why the book for one winter is missing, though the family thinks that it was used for kindling.',
]
const [FIRST, SECOND, THIRD, FOURTH] = SENTENCES.map((sentence) => `<p>${sentence}</p>`)
const links = (...names) => `<ul>${names.map((name) => `<li><a href="/${name.length}">${name}</a>`).join('')}</ul>`

const site = (main, head = '') => `<title>Forty years of tides | Lantern</title>${head}
  <header><a href="/">Lantern</a><nav>${links('Notes', 'Charts', 'About us')}</nav></header>
  <div class="cookie-banner"><p>We use cookies to improve your experience. By continuing you agree to our privacy policy.</p></div>
  <main>${main}</main>
  <aside><h2>Most read</h2>${links('The bore comes early', 'A new bell for the buoy')}</aside>
  <footer><p>© 2026 Lantern. All rights reserved.</p></footer>`

const article = (inside) =>
  site(
    `<article><h1>Forty years of tides</h1>${FIRST}${SECOND}${inside}${THIRD}
    <div class="share-bar">${links('Share on Mastodon', 'Send by mail')}</div></article>
    <section class="related"><h2>Related articles</h2>${links('Neap and spring', 'How a gauge works')}</section>
    <section id="comments"><h2>2 comments</h2><div class="comment">${FOURTH}</div><div class="comment"><p>My aunt knew him well, and says that he never once took a holiday.</p></div></section>`,
    meta('article:published_time', '2026-03-14'),
  )

test('an article is returned without its boilerplate, and only on request', async () => {
  const { text, words, minutes } = await contentOf(article(''))
  expect(text).toBe(SENTENCES.slice(0, 3).join('\n\n'))
  expect(words).toBe(text.split(/\s+/).length)
  expect(minutes).toBe(1)
  expect((await previewOf(article(''))).content).toBeUndefined()
})

const SECTIONS = links(...Array.from({ length: 12 }, (_, index) => `Tide tables, part ${index + 1}`))

test.each([
  ['<nav>', `<nav>${links('Notes', 'Charts')}<div>`],
  ['<footer>', '<footer><span>Lantern</span><main>'],
])('an article is found in a %s that was never closed', async (_, opening) => {
  const { text } = await contentOf(`<h1>Tides</h1>${SECTIONS}${opening}${FIRST}${SECOND}${THIRD}${FOURTH}`)
  expect(text).toContain(SENTENCES.join('\n\n'))
  expect(text).not.toContain('Tide tables')
})

test('a long footer is dropped, even if the article is shorter', async () => {
  const { text } = await contentOf(
    `<main><h1>Tides</h1>${FIRST}</main><footer>${SECOND}${THIRD}${FOURTH}${SECOND}</footer>`,
  )
  expect(text).toBe(SENTENCES[0])
})

test.each([
  ['a heading', '<h2>The books</h2>', '## The books'],
  ['a list', '<ol start=3><li>Ebb<ul><li>Slack</ul><li>Flood</ol>', '3. Ebb\n   - Slack\n4. Flood'],
  ['a quotation', '<blockquote><p>Glass falling.</p></blockquote>', '> Glass falling.'],
  [
    'a table',
    '<table><tr><th>Year<th>Height<tr><td>1931<td>4.2</table>',
    '| Year | Height |\n| --- | --- |\n| 1931 | 4.2 |',
  ],
  ['code', '<pre><code class="language-js">if (a &lt; b)\n  rise()</code></pre>', '```js\nif (a < b)\n  rise()\n```'],
  [
    'a lazy figure',
    '<figure><img src="data:," data-src="a.jpg" alt="Gauge"><figcaption>The gauge</figcaption></figure>',
    '![Gauge](https://www.lantern.example/notes/a.jpg)\n\n*The gauge*',
  ],
  ['a picture', '<p><img src="/b.jpg" alt="Quay"></p>', '![Quay](https://www.lantern.example/b.jpg)'],
  [
    'a link',
    '<p>See the <a href="../charts">charts</a> for the whole run of years.</p>',
    '[charts](https://www.lantern.example/charts)',
  ],
  [
    'a formula',
    '<p>It is <math><semantics><mi>h</mi><annotation encoding="application/x-tex">h^2</annotation></semantics></math> in all.</p>',
    'It is $h^2$ in all.',
  ],
  [
    'a footnote',
    '<p>He was never late.<sup><a href="#fn1">1</a></sup></p><ol class=footnotes><li id=fn1>Once he was.</ol>',
    /late\.\[\^1\].*\[\^1\]: Once he was\.$/s,
  ],
  [
    'a script’s link as text',
    '<p>Press <a href="javascript:go()">here</a> for *all* the &lt;b>rest.</p>',
    'Press here for \\*all\\* the \\<b>rest.',
  ],
])('the Markdown keeps %s', async (_, html, markdown) => {
  expect((await contentOf(article(html))).markdown).toMatch(markdown)
})

test('a forum gives its whole thread', async () => {
  const post = (body, at) =>
    `<div class="post message"><div class="user"><a href="/u/${at}">keeper${at}</a></div><div class="post-body">${body}</div></div>`
  const html = site(`<h1>Why is a book missing?</h1>${[FIRST, SECOND, THIRD, FOURTH].map(post).join('')}`)
  const { text } = await contentOf(html, { url: 'https://forum.lantern.example/t/missing/7' })
  for (const sentence of SENTENCES) expect(text).toContain(sentence)
  expect(text).not.toMatch(/cookies|Most read/)
})

describe('when the page is an app shell', () => {
  const shell = (head = '') =>
    `<title>Tides</title>${head}<div id=app>Loading…</div><noscript>Please enable JavaScript to use this site.</noscript><script src=/app.js></script>`

  test.each([SENTENCES.join('\n'), FIRST + SECOND + THIRD + FOURTH])(
    'the structured data is used (%#)',
    async (articleBody) => {
      expect((await contentOf(shell(jsonLd({ '@type': 'NewsArticle', articleBody })))).text).toBe(
        SENTENCES.join('\n\n'),
      )
    },
  )

  test('there is no content without structured data', async () => {
    expect(await contentOf(shell())).toBeUndefined()
  })
})

test('a wall has no content', async () => {
  const result = await previewOf('<title>Just a moment...</title><p>Enable JavaScript and cookies to continue</p>', {
    include: ['content'],
  })
  expect(result.wall).toBe('bot')
  expect(result.content).toBeUndefined()
})

test('a page’s text cannot inject HTML, images or unsafe links into the Markdown', async () => {
  const signs = fc.constantFrom(
    ...'<>[]()!*_`#&\\|$~ \n'.split(''),
    'javascript:a',
    '<script>',
    '](',
    '    ',
    '1. ',
    'tide',
  )
  const tags = fc.constantFrom(
    'p',
    'b',
    'em',
    'code',
    'pre',
    'li',
    'h2',
    'td',
    'blockquote',
    'a href="javascript:a"',
    'a href=/a',
  )
  const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  const parser = Object.assign(new MarkdownIt({ html: true }), { validateLink: () => true })
  const property = fc.asyncProperty(fc.array(fc.tuple(tags, fc.array(signs), fc.boolean())), async (parts) => {
    const inside = parts.map(
      ([tag, text, closes]) => `<${tag}>${escaped(text.join(''))}${closes ? `</${tag.split(' ')[0]}>` : ''}`,
    )
    const { markdown } = await contentOf(`<article>${FIRST}${inside.join('')}${SECOND}</article>`)
    for (const token of parser.parse(markdown, {}).flatMap((each) => [each, ...(each.children ?? [])])) {
      expect(token.type).not.toMatch(/^html_|^image/)
      expect(token.attrGet('href') ?? 'https:').toMatch(/^https:/)
    }
  })
  await fc.assert(property, runs(200))
})

test('the stored weights match the current features', () => {
  const namesIn = (text) => text.match(/^[^\s(]+/gm)
  expect(namesIn(FIRST_WEIGHTS)).toEqual(FIRST_PASS_NAMES)
  expect(namesIn(SECOND_WEIGHTS)).toEqual(SECOND_PASS_NAMES)
})

test('a batch and a job return the same content as the library', async () => {
  const { url } = await serve({ '/': article('') })
  const content = await contentOf(article(''))
  const flags = ['--allow-private=127.0.0.1', '--no-side-requests', '--include=content']
  const { stdout } = await descry(['batch', '-', ...flags], { input: url })
  const jobs = jobsOf(await service({ workJobs: true }))
  const job = await jobs.ended(await jobs.add({ url, include: ['content'] }))
  expect(JSON.parse(stdout).preview.content).toEqual(content)
  expect(job.result.content).toEqual(content)
})

describe('as a document', () => {
  const LINK = 'https://lantern.example/tides'
  const PAGE = article('').replace('<header>', `${meta('author', 'Ada Moss')}<header>`)
  const OPENING = `---\ntitle: "Forty years of tides"\nauthors: ["Ada Moss"]\ndate: "2026-03-14"\nurl: "${LINK}"\n---\n\n`

  test('from descry read', async () => {
    const { stdout, status } = await descryInProcess(['read', '-', '--url', LINK], { input: PAGE })
    expect(status).toBe(0)
    expect(stdout.slice(0, OPENING.length)).toBe(OPENING)
    expect(stdout).toContain(SENTENCES[2])
    expect(await descryInProcess(['read', '-'], { input: '<title>Just a moment...</title>' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('wall'),
    })
  })

  test('from GET /v1/read', async () => {
    const { get } = await serviceOn({ [LINK]: PAGE, [`${LINK}/bare`]: '<title>Nothing here</title>' })
    const reply = await get('/v1/read', { url: LINK })
    expect(reply.headers.get('content-type')).toBe('text/markdown; charset=utf-8')
    expect((await reply.text()).slice(0, OPENING.length)).toBe(OPENING)
    await problemIn(get('/v1/read', { url: `${LINK}/bare` }), 422, 'no_content')
  })
})

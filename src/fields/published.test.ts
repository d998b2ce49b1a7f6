import { expect, test } from 'vitest'
import { descry } from '../../test/support/command.ts'
import { jsonLd, meta, PROSE, previewOf } from '../../test/support/pages.ts'

const article = (byline, after = '') => `<article><h1>Spring tides</h1>${byline}${PROSE.repeat(8)}</article>${after}`
const DAY = '2026-03-14'
const LATER = '2026-04-02'

test.each([
  [
    jsonLd({ '@type': 'Article', datePublished: `${DAY}T09:05:00+01:00`, dateModified: LATER }),
    `${DAY}T09:05:00+01:00`,
    LATER,
  ],
  [meta('article:modified_time', LATER), undefined, LATER],
  [meta('citation_publication_date', '2026/03/14'), DAY, undefined],
  [meta('DC.date.issued', DAY), DAY, undefined],
  [
    meta('article:published_time', '1970-01-01T00:00:00Z') + article(`<time datetime=${DAY}>Saturday</time>`),
    DAY,
    undefined,
  ],
  [
    article(`<p>Updated <time datetime=${LATER}></time>, first published <time datetime=${DAY}></time></p>`),
    DAY,
    LATER,
  ],
  [article('<p>Veröffentlicht am 14.03.2026, aktualisiert am 2. April 2026</p>'), DAY, LATER],
  [article('<p>Last updated: April 2, 2026</p>'), undefined, LATER],
  [article('<span class="updated">14 March 2026</span>'), DAY, undefined],
  [article('<span class="updated">2 April 2026</span> <span class="date">14 March 2026</span>'), DAY, LATER],
  [article('<p>2026年3月14日</p>'), DAY, undefined],
  [article('<p class=date>2.4.26</p>'), LATER, undefined],
  [article(PROSE.replace('<p>', '<p>Bergen, 14 March 2026 – ')), DAY, undefined],
  [`<html lang=en-GB>${article('<p class=meta>02/04/2026</p>')}`, LATER, undefined],
  [article('<p>Stand: 14.03.2026</p>'), DAY, DAY],
  [article('<p>Stand: 02.04.2026</p><p>14.03.2026</p>'), DAY, LATER],
  [
    `<nav>${'Coast '.repeat(40)}</nav><header><p class=date>14 March 2026</header><h1>Spring tides</h1>`,
    DAY,
    undefined,
  ],
])('tells the published date from the modified date (%#)', async (html, published, modified) => {
  const result = await previewOf(html)
  expect(result.published).toBe(published)
  expect(result.modified).toBe(modified)
})

test.each(['/2026/03/14/tides', '/tides-20260314.html', '/2026/mar/14/tides', '/14-03-2026-tides'])(
  'reads the date from the path %s',
  async (path) => {
    expect((await previewOf(article(''), { url: `https://a.example${path}` })).published).toBe(DAY)
  },
)

const teaser = (day) => `<aside>${day}</aside>`
const AMBIGUOUS = article('<p class=meta>02/04/2026</p>')

test.each([
  ['the default order, if there is no evidence', AMBIGUOUS, 'a.example/tides', '2026-02-04'],
  ['another date with the day first', AMBIGUOUS + teaser('28/03/2026'), 'a.example/tides', LATER],
  [
    'another date with the month first',
    `<html lang=fr>${AMBIGUOUS}${teaser('01/28/2026')}`,
    'a.example/tides',
    '2026-02-04',
  ],
  [
    'the default order, if the other date has different separators',
    AMBIGUOUS + teaser('28.03.2026'),
    'a.example/tides',
    '2026-02-04',
  ],
  ['a tag with the same day', meta('article:modified_time', LATER) + AMBIGUOUS, 'a.example/tides', LATER],
  ['the month in the URL', AMBIGUOUS, 'a.example/2026/04/spring-tides', LATER],
  ['the host’s country, over a template’s en-US', `<html lang=en-US>${AMBIGUOUS}`, 'lantern.co.uk/tides', LATER],
  [
    'the locale, over a template’s en',
    `<html lang=en>${meta('og:locale', 'it_IT')}${AMBIGUOUS}`,
    'a.example/tides',
    LATER,
  ],
  [
    'the page’s other dates, when it is in a meta tag',
    meta('pubdate', '02/04/2026') + teaser('28/03/2026'),
    'a.example/tides',
    LATER,
  ],
])('the ambiguous date 02/04 is resolved by %s', async (_, html, link, published) => {
  expect((await previewOf(html, { url: `https://${link}` })).published).toBe(published)
})

test('a path with no day gives the month', async () => {
  expect((await previewOf(article(''), { url: 'https://a.example/2026/03/spring-tides' })).published).toBe('2026-03')
})

test.each([
  ['the copyright year', article('', '<footer>© 2026 The Lantern</footer>')],
  ['the masthead’s date', `<header><span class=date>14 March 2026</span></header>${article('')}`],
  ['a date above the menu', `<div>Saturday, 14 March 2026</div><nav>Coast</nav><h1>Spring tides</h1>`],
  ['a comment’s date', article('', `<div id=comments><time datetime=${DAY}>then</time></div>`)],
  ['a teaser’s date', article('', `<article><h2>Neap tides</h2><time datetime=${DAY}>then</time></article>`)],
  ['a date in a sentence', article('<p>The wall gave way on 14 March 2026.</p>')],
  ['a subject’s birthday', article('<table class=infobox><tr><td>14 March 2001</table>')],
  ['the day that a member joined', article('<p class=meta>Joined: 14 March 2026</p>')],
  [
    'an embedded video’s date',
    `<title>Spring tides</title>${jsonLd({ '@type': 'VideoObject', name: 'Our story', uploadDate: DAY })}`,
  ],
  ['a date far in the future', meta('article:published_time', '2199-01-01')],
])('%s is not the page’s date', async (_, html) => {
  expect((await previewOf(html)).published).toBeUndefined()
})

test.each([
  { TZ: 'Pacific/Kiritimati', LC_ALL: 'th_TH.UTF-8' },
  { TZ: 'America/Los_Angeles', LC_ALL: 'ar_SA.UTF-8' },
])('dates do not depend on the machine’s time zone or locale: %j', async (env) => {
  const input = `<html lang=qaa>${meta('article:modified_time', 'April 2, 2026 23:30')}${article('<p>14 March 2026</p>')}`
  const { stdout } = await descry(['-', '--url', 'a.example/tides'], { input, env })
  expect(JSON.parse(stdout)).toMatchObject({ published: DAY, modified: `${LATER}T23:30` })
})

const articleEndingWith = (signature) => `<article><h1>Spring tides</h1>${PROSE.repeat(8)}${signature}</article>`
const state = (...days) => `<script>data = ${JSON.stringify(days.map((publishedAt) => ({ publishedAt })))}</script>`

test.each([
  [article(`<relative-time datetime=${DAY}>last year</relative-time>`), DAY],
  [article(`<del datetime=${DAY}>low</del>`), undefined],
  [article('<span class=timeago data-timestamp=1773478800>2 days ago</span>'), `${DAY}T09:00:00Z`],
  [article(PROSE.replace('<p>', '<p><b>14.03.2026</b> ')), DAY],
  [articleEndingWith('<p>Ada Moss, 14.03.2026</p>'), DAY],
  [
    articleEndingWith(
      `<p>This entry was posted on March 14th, 2026 and is filed under Sea. ${'You may respond. '.repeat(6)}`,
    ),
    DAY,
  ],
  [meta('pdate', '20260314'), DAY],
  [article('<p><span class=posted-label>Publicado el</span> 14 Marzo, 2026 en Costa</p>'), DAY],
  [article(`<p>Published: <time datetime=${DAY}T09:05Z>14 March 2026</time></p>`), `${DAY}T09:05Z`],
  [`<h1>Spring tides</h1><article><footer>14 March 2026</footer>${PROSE.repeat(4)}</article>`, DAY],
  [article('', state(DAY, DAY)), DAY],
  [article('', state(DAY, LATER)), undefined],
])('reads a date outside the byline (%#)', async (html, published) => {
  expect((await previewOf(html)).published).toBe(published)
})

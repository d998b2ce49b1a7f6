import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { titleFromUrl } from '../../../src/text/titles/from-url.ts'
import { meta, PROSE } from '../../support/pages.ts'
import { mockFetch } from '../../support/server.ts'

const LINK = 'https://lantern.example/notes/spring-tides'
const moved = (location) => () => new Response(null, { status: 302, headers: { location } })
const refusal = (html, status) => () => new Response(html, { status, headers: { 'content-type': 'text/html' } })
const previewWith = (replies, link = LINK) => preview(link, { fetch: mockFetch(replies).fetch, sideRequests: false })
const titled = (title) => `<title>${title}</title><h1>${title}</h1>`

test.each([
  ['bot', `${titled('Your browser is not supported | Lantern')}${meta('description', 'We use the latest there is.')}`],
  ['bot', titled('Bitte aktualisieren Sie Ihren Browser')],
  ['bot', titled('Votre navigateur n’est plus pris en charge')],
  ['bot', titled('Ваш браузер устарел')],
  ['bot', titled('请启用 JavaScript')],
  ['bot', '<title>Lantern</title><p>Schakel JavaScript in uw browser in om deze site te kunnen gebruiken.'],
  ['bot', '<title>Lantern</title><h2>Oh dear</h2><p>Lantern no longer runs in your browser. <a href=/get>Get one</a>'],
  ['bot', '<noscript><h1>JavaScript is not available.</h1></noscript><script src=/app.js></script>'],
  ['bot', '<title>Lantern Visitor System</title><script>check()</script>'],
  ['bot', '<title>Lantern</title><div id="px-captcha"></div>'],
  ['consent', titled('Age Verification - Lantern')],
  ['consent', titled('年齢確認')],
  ['consent', '<title>Lantern</title><p>Bist du schon 18 Jahre alt?<button>Ja</button>'],
  ['missing', titled('500 Internal Server Error')],
  ['missing', titled('Oops! Something went wrong')],
  ['missing', '<title>Lantern</title><h1>Se ha producido un error</h1>'],
  ['missing', '<title>Database Error</title><h1>Error establishing a database connection</h1>'],
])('is a %s wall: %s', async (wall, html) => {
  const result = await previewWith({ [LINK]: html })
  expect(result).toMatchObject({ wall, url: LINK, title: 'Spring tides' })
  expect(result.description).toBeUndefined()
})

test.each([
  ['Unsupported browsers', `${titled('Unsupported browsers')}${PROSE}`],
  ['Unsupported browser', `${titled('Unsupported browser')}${PROSE.repeat(5)}`],
  ['Age verification', `${titled('Age verification')}${meta('article:published_time', '2026-03-14')}`],
  ['Something went wrong', `${titled('Something went wrong')}${meta('og:type', 'music.song')}`],
  ['500 Internal Server Error: how to mend it', `${titled('500 Internal Server Error: how to mend it')}${PROSE}`],
  ['Tide planner', '<title>Tide planner</title><noscript>You need to enable JavaScript to run this app.</noscript>'],
  ['Lantern', '<title>Lantern</title><noscript><h1>Please turn on JavaScript</h1></noscript><div id=app></div>'],
  ['Lantern', `<title>Lantern</title><p>Please update your browser.</p>${PROSE}`],
  ['Harbour stout', `<title>Harbour stout</title><dialog>Are you over 18?</dialog>${PROSE}`],
])('is not a wall: %s', async (title, html) => {
  const result = await previewWith({ [LINK]: html })
  expect(result.wall).toBeUndefined()
  expect(result.title).toBe(title)
})

test('a manual page that is named after an error is not a wall', async () => {
  const link = 'https://lantern.example/help/502-bad-gateway'
  expect((await previewWith({ [link]: titled('502 Bad Gateway') + PROSE }, link)).wall).toBeUndefined()
})

describe('a wall reports the URL of the page behind it', () => {
  const SHORT = 'https://short.example/a1'

  test.each([
    ['bot', `/.within.website/?redir=${encodeURIComponent(LINK)}`, "Making sure you're not a bot!"],
    ['bot', `/legal/t2?u=${btoa('/notes/spring-tides')}`, 'Are you a robot?'],
    ['bot', '/t2.html', 'Are you a robot?'],
    ['bot', 'https://help.example/unsupported-browser', 'Update your browser'],
    ['consent', '/agecheck/notes/81', 'Lantern'],
    ['missing', '/oops', 'An error occurred'],
  ])('%s at %s', async (wall, path, title) => {
    const address = new URL(path, LINK).href
    const replies = { [SHORT]: moved(LINK), [LINK]: moved(address), [address]: titled(title) }
    expect(await previewWith(replies, SHORT)).toMatchObject({ wall, url: LINK, title: 'Spring tides' })
  })

  test('when a short link leads straight to the wall', async () => {
    const url = 'https://lantern.example/notes/a-block-of-four-flats'
    const result = await previewWith({ [SHORT]: moved(url), [url]: titled('Just a moment...') }, SHORT)
    expect(result).toMatchObject({ wall: 'bot', url })
  })
})

describe('status 401', () => {
  const KNOWN = 'https://www.linkedin.com/learning/tide-tables'
  const SIGN_IN = '<h1>Konto</h1><a href=/in>Anmelden</a>'

  test('with a login page is a wall on a known site', async () => {
    const result = await previewWith({ [KNOWN]: refusal(SIGN_IN, 401) }, KNOWN)
    expect(result).toMatchObject({ wall: 'login', url: KNOWN, title: 'Tide tables' })
  })

  test.each([
    [LINK, SIGN_IN],
    [KNOWN, titled('401 Unauthorized')],
  ])('is an error at %s with %s', async (link, html) => {
    await expect(previewWith({ [link]: refusal(html, 401) }, link)).rejects.toMatchObject({ status: 401 })
  })
})

test('a known site keeps its embed on an error page, but not on a missing page', async () => {
  const link = 'https://vimeo.com/1084537'
  expect((await previewWith({ [link]: titled('Error') }, link)).embed.src).toContain('1084537')
  expect((await previewWith({ [link]: titled('Page not found') }, link)).embed).toBeUndefined()
})

test.each([
  ['/watch?v=aqz-KE-bpKQ', 'lantern.example'],
  ['/ada/status/1122334455', 'Ada'],
  ['/file/d/0B2rwN8w_AbV-SWbmFJdUdnV2/view', 'lantern.example'],
  ['/document/d/1a2B3c4D5e6F7g8H/edit', 'lantern.example'],
  ['/tide-tables/videos/8812', 'Tide tables'],
  ['/videos', 'Videos'],
  ['/wiki/McDonald_PhD_thesis', 'McDonald PhD thesis'],
])('the title made from %s is %s', (path, title) => expect(titleFromUrl(new URL(path, LINK))).toBe(title))

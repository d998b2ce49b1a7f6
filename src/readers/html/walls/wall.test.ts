import { expect, test } from 'vitest'
import { jsonLd, meta, PROSE } from '../../../../test/support/pages.ts'
import { mockFetch } from '../../../../test/support/server.ts'
import { preview } from '../../../index.ts'

const LINK = 'https://lantern.example/notes/spring-tides'
const reply =
  (html, status = 200, headers = {}) =>
  () =>
    new Response(html, { status, headers: { 'content-type': 'text/html', ...headers } })
const moved = (location) => () => new Response(null, { status: 302, headers: { location } })
const previewWith = (replies, link = LINK) =>
  preview(link, { fetch: mockFetch(replies).fetch, sideRequests: false, include: ['sources'] })

/** Checks that the preview reports the wall, and has only the fields that come from the link itself. */
function expectWall(result, wall) {
  expect(result).toMatchObject({ wall, url: LINK, title: 'Spring tides', siteName: 'lantern.example' })
  expect(Object.keys(result.sources).sort()).toEqual(['kind', 'siteName', 'title'])
}

test.each([
  ['Cloudflare', reply('<title>Just a moment...</title><script>window._cf_chl_opt={}</script>', 403)],
  ['Cloudflare, by its header', reply('', 403, { 'cf-mitigated': 'challenge' })],
  [
    'a Cloudflare block',
    reply('<title>Attention Required! | Cloudflare</title><h1>Sorry, you have been blocked</h1>', 403),
  ],
  [
    'Anubis',
    reply(
      `<head><title>Making sure you&#39;re not a bot!</title>${meta('og:title', 'Passed through')}</head><p>Loading`,
    ),
  ],
  [
    'DataDome',
    reply('<title>lantern.example</title><script src="https://ct.captcha-delivery.com/c.js"></script>', 403),
  ],
  ['Akamai', reply('<TITLE>Access Denied</TITLE><H1>Access Denied</H1>Reference&#32;&#35;18&#46;5f3a&#46;17', 403)],
  ['PerimeterX', reply('<title>Access to this page has been denied</title><div id=px-captcha></div>', 403)],
  ['AWS WAF', reply('<title></title><script>window.gokuProps = {}</script>', 202)],
  ['a captcha page', reply('<title>Lantern</title><h4>Enter the characters you see below</h4>')],
  ['a bare captcha', reply('<script src="https://js.hcaptcha.com/1/api.js"></script>', 429)],
  ['status 999', () => Object.defineProperty(new Response(''), 'status', { value: 999 })],
])('%s is a bot wall', async (_, served) => {
  expectWall(await previewWith({ [LINK]: served }), 'bot')
})

test.each([
  ['consent', 'https://consent.lantern.example/m?continue=x', '<title>Before you continue</title><p>We use cookies.'],
  [
    'login',
    'https://lantern.example/accounts/login/?next=/notes',
    `<title>Lantern</title>${meta('og:description', 'Join us today.')}`,
  ],
  ['login', 'https://id.example/start', '<title>Sign in to Lantern</title><input type=password>'],
  ['missing', 'https://lantern.example/404.html', '<title>404 - Lantern</title>'],
])('a redirect to a %s page is a wall', async (wall, address, html) => {
  expectWall(await previewWith({ [LINK]: moved(address), [address]: html }), wall)
})

test('a wall behind a short link reports the URL that the link led to', async () => {
  const gate = 'https://lantern.example/login'
  const result = await previewWith(
    { 'https://s.example/x': moved(LINK), [LINK]: moved(gate), [gate]: '<title>Log in</title>' },
    's.example/x',
  )
  expectWall(result, 'login')
})

test.each([
  ['missing', '<title>Page not found | Lantern</title>'],
  ['missing', '<title>Seite nicht gefunden</title>'],
  ['missing', '<title>Sidan hittades inte</title>'],
  ['missing', `<title>Lantern</title>${meta('og:title', 'Lantern')}<h1>Oops! That page can’t be found.</h1>`],
  ['consent', '<title>We value your privacy</title><p>Accept cookies to read on.'],
  ['login', '<title>Log in | Lantern</title><input type=password>'],
])('a %s page served without a redirect is a wall: %s', async (wall, html) => {
  expectWall(await previewWith({ [LINK]: html }), wall)
})

test.each([
  [
    'an article about captchas',
    `<title>Are you a robot?</title>${PROSE.repeat(10)}<p>"Verify you are human", it said.`,
  ],
  ['an article about the error', `<title>404 Not Found: how to fix it</title>${PROSE.repeat(10)}`],
  ['a note about the error', `<title>404 Not Found: how to fix it</title>${PROSE}`],
  ['an article named like a wall', `<title>Page not found</title>${jsonLd({ '@type': 'Article' })}`],
  ['a song', `<title>Just a Moment</title>${meta('og:title', 'Just a Moment')}${meta('og:type', 'music.song')}`],
  [
    'a contact form with a captcha',
    '<title>Write to us</title><script src="https://www.google.com/recaptcha/api.js"></script>',
  ],
  [
    'a page with a vendor’s sensor',
    '<title>Spring tides</title><script src="/cdn-cgi/challenge-platform/scripts/jsd/main.js"></script>',
  ],
  ['a page with a cookie banner and a login box', `<title>Spring tides</title><p>We use cookies.<input type=password>`],
])('%s is not a wall', async (_, html) => {
  expect((await previewWith({ [LINK]: html })).wall).toBeUndefined()
})

test('a redirect to a login page with status 401 is a wall', async () => {
  const gate = 'https://lantern.example/login'
  expectWall(await previewWith({ [LINK]: moved(gate), [gate]: reply('<title>Log in</title>', 401) }), 'login')
})

test('a redirect to a manual’s page on signing in is not a wall', async () => {
  const manual = 'https://lantern.example/docs/oauth/start'
  const result = await previewWith({ [LINK]: moved(manual), [manual]: `<title>First steps</title>${PROSE.repeat(20)}` })
  expect(result.title).toBe('First steps')
  expect(result.wall).toBeUndefined()
})

test('a direct link to a login page previews that page', async () => {
  const link = 'https://lantern.example/login'
  const result = await previewWith({ [link]: '<title>Log in</title><input type=password>' }, link)
  expect(result.title).toBe('Log in')
  expect(result.wall).toBeUndefined()
})

test.each([
  [403, '<title>403 Forbidden</title>'],
  [403, '<title>Access denied</title>You may not see this.'],
  [503, '<title>Service unavailable</title>'],
  [404, '<title>Page not found</title>'],
])('a plain %i is an error', async (status, html) => {
  await expect(previewWith({ [LINK]: reply(html, status) })).rejects.toMatchObject({ code: 'http_status', status })
})

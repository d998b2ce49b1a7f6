import { describe, expect, test } from 'vitest'
import { preview } from '../../../src/index.ts'
import { meta, PROSE, previewOf } from '../../support/pages.ts'
import { mockFetch } from '../../support/server.ts'

const FROM = 'https://go.example/x7'
const TO = 'https://lantern.example/notes/tides'
const titleVia = async (html, link = FROM) => {
  const { fetch } = mockFetch({ [link]: html, [TO]: '<title>Spring tides</title>' })
  return (await preview(link, { fetch, sideRequests: false })).title
}
const script = (code) => `<title>One moment here</title><script>${code.replaceAll('TO', `"${TO}"`)}</script>`

describe('a page with nothing but a script', () => {
  test.each([
    'location.replace(TO)',
    'window.location = TO;',
    '// on our way\ntop.location.href=TO',
    `document.location.assign('${TO.replaceAll('/', '\\/')}' + location.hash)`,
    'var next = TO;\nwindow.location.href = next',
    'window.opener = null; track("out")\nlocation.replace(TO)',
    'setTimeout(function () { location.href = TO }, 1500)',
    'setTimeout(() => location.replace(TO), 0)',
    'window.onload = function() {\n  try { location = TO } catch (e) {}\n}',
    'document.addEventListener("DOMContentLoaded", () => { location.href = TO })',
    '(function () { if (window.ga) { ga("send") } location.replace(TO) })()',
    '$(document).ready(function () { location.href = TO })',
  ])('is followed for: %s', async (code) => expect(await titleVia(script(code))).toBe('Spring tides'))

  test.each([
    'if (isPhone) location.href = TO',
    'if (isPhone)\n  location.href = TO',
    'if (a) { b() } else { location.href = TO }',
    'isPhone && location.replace(TO)',
    'button.onclick = function () { location.href = TO }',
    'button.addEventListener("click", () => { location.href = TO })',
    'function leave() { location.href = TO }',
    'setTimeout(() => { location.href = TO }, 60000)',
    '// location.href = TO',
    "var note = 'location.href = TO'",
    'var location = TO',
    'map.location = TO',
    'location.href = TO + id',
    'var next = TO; next = pick(); location.href = next',
    'location.href = "tides://open"',
  ])('is not followed for: %s', async (code) => expect(await titleVia(script(code))).toBe('One moment here'))

  test('is not followed if it has text to read', async () => {
    expect(await titleVia(script('location.href = TO') + PROSE + PROSE)).toBe('One moment here')
  })

  test('is followed despite a <noscript> notice', async () => {
    const html = `<script>location.replace("${TO}")</script><noscript>Please enable JavaScript.</noscript>`
    expect(await titleVia(html)).toBe('Spring tides')
  })
})

describe.each([`<meta http-equiv=refresh content="0;url=${TO}">`, script('location.href = TO')])('%s', (redirect) => {
  const card = (title) => meta('og:title', title) + meta('og:image', '/x7.jpg') + meta('og:site_name', 'Go')

  test('is not followed if the page has a card made for the link', async () => {
    expect(await titleVia(card('Harbour walk') + redirect)).toBe('Harbour walk')
  })

  test.each([
    card('Go'),
    card('Go - short links for all'),
    card('Short links') + meta('og:url', 'https://go.example/'),
  ])('is followed if the page has only a generic card %#', async (own) =>
    expect(await titleVia(own + redirect)).toBe('Spring tides'),
  )
})

describe('a wrapper', () => {
  const escaped = encodeURIComponent(TO)

  test.each([
    `https://www.google.co.uk/url?sa=t&url=${escaped}`,
    `https://l.facebook.com/l.php?u=${escaped}&h=AT0`,
    `https://eur03.safelinks.protection.outlook.com/?url=${escaped}&data=05`,
    'https://www.google.com/amp/s/lantern.example/notes/tides',
    'https://lantern-example.cdn.ampproject.org/v/s/lantern.example/notes/tides?amp_js_v=0.1&usqp=mq',
  ])('%s is replaced by its target', async (url) => {
    expect(await titleVia('<title>Redirect notice</title>', url)).toBe('Spring tides')
    expect(await previewOf('<title>Leaving</title>', { url })).toMatchObject({ url, cleanUrl: TO })
  })

  test('on any site is recognized by its exit warning', async () => {
    const html = `<title>Leaving the forum</title><p>Go on to <a href="${TO}">this link</a>?`
    expect(await titleVia(html, `https://forum.example/away?to=${escaped}`)).toBe('Spring tides')
    expect(await titleVia(html, `https://forum.example/check?url=${escaped}`)).toBe('Leaving the forum')
  })
})

test.each([
  [`${TO}?utm_source=chat&page=2&fbclid=1#noon`, '', `${TO}?page=2#noon`],
  [`${TO}#xtor=RSS-1`, '', TO],
  ['https://www.amazon.co.uk/dp/B0?ref_=x&th=1', '', 'https://www.amazon.co.uk/dp/B0?th=1'],
  [`${TO}/amp/#noon`, `<link rel=canonical href="${TO}?utm_medium=amp">`, `${TO}#noon`],
  ['https://lantern.example/a/81', `<html ⚡><link rel=canonical href="${TO}">`, TO],
  [`${TO}?ref=main&t=5`, `<link rel=canonical href="${TO}">`, undefined],
  [TO, `<html amp><link rel=canonical href="${TO}">`, undefined],
])('the cleanUrl of %s %s is %s', async (url, html, cleanUrl) => {
  expect((await previewOf(`${html}<title>Tides</title>`, { url })).cleanUrl).toBe(cleanUrl)
})

import { expect, test } from 'vitest'
import { mcpClient, overHttp } from '../../support/mcp.ts'
import { PROSE } from '../../support/pages.ts'
import { serviceOn } from '../../support/service.ts'

const LINK = 'https://example.com/tides'
const about = (topic) =>
  `<p>This part of the manual is about the ${topic}, and how the keeper used it.</p>${PROSE.repeat(3)}`
const MANUAL = `<title>Tides</title><nav id=menu><a href=/>Home</a></nav><article><h1 id=tides>Tides</h1>${about('station')}
  <h2 id=s1>The gauge</h2>${about('gauge')}<h3 id="gauge-use">Usage</h3>${about('scale')}
  <section id='s2'><h2>The book</h2>${about('book')}<h3>Usage<a name=book-use></a></h3>${about('pen')}</section>
  <h2><span id="Marée">Marée <em>basse</em></span></h2>${about('ebb')}
  <p id=rule>Never <a href=/sea>turn your back</a> on the sea, as the keeper said to every visitor.</p>${PROSE}</article>`

async function reader(page = MANUAL, settings = {}) {
  const { url, calls } = await serviceOn({ [LINK]: page }, { sideRequests: false, ...settings })
  return { ...(await mcpClient(overHttp(`${url}/mcp`))), calls }
}

const file = (text, type) => () => new Response(text, { headers: { 'content-type': type } })

test('the first slice of a long page lists its headings, and each offset leads to its heading', async () => {
  const { read, calls } = await reader()
  const first = await read(LINK)
  expect(first.text).toMatch(/^Title: Tides\nURL: https:\/\/example.com\/tides\nCharacters: 0 to \d+ of \d+\n/)
  expect(first.next).toBeLessThanOrEqual(5000)
  const outline = [...first.text.matchAll(/^(\d+): (#+ \S+)/gm)]
  expect(outline).toHaveLength(5)
  for (const [, offset, heading] of outline) {
    const { slice, text } = await read(LINK, { start_index: Number(offset) })
    expect(slice.slice(0, heading.length)).toBe(heading)
    expect(text).not.toContain('Headings')
  }
  expect(calls).toHaveLength(1)
  expect((await read(LINK, { max_length: 99_999 })).text).not.toMatch(/Headings|Characters|start_index/)
})

test('a very long outline is shortened, and says so', async () => {
  const parts = Array.from({ length: 200 }, (_, n) => `## Part ${n}\n\nText.\n\n### Detail\n\nMore text.`)
  const { text } = await (await reader(file(parts.join('\n\n'), 'text/markdown'))).read(LINK)
  expect(text).toContain('Headings (50 of 400)')
  expect(text).toMatch(/^\d+: ## Part 196$/m)
})

test('a fragment starts at its section, and all the sections share one fetch', async () => {
  const { read, calls } = await reader()
  const starts = {
    s1: /^## The gauge/,
    s2: /^## The book/,
    'gauge-use': /^### Usage\n\n.*the scale/,
    'book-use': /^### Usage\n\n.*the pen/,
    'Mar%C3%A9e': /^## Marée/,
    'the-book': /^## The book/,
    rule: /^Never /,
    ':~:text=turn%20your%20back%20on': /^Never /,
    tides: /^This part .* station/,
  }
  for (const [fragment, start] of Object.entries(starts)) {
    const { slice, text } = await read(`${LINK}#${fragment}`, { start_index: 0 })
    expect.soft(slice, fragment).toMatch(start)
    expect.soft(text, fragment).not.toContain('has no section')
  }
  const { next, text } = await read(`${LINK}#s1`, { max_length: 100 })
  expect(text).toContain(`URL: ${LINK}#s1\n`)
  expect((await read(`${LINK}#s1`, { start_index: next })).slice).toMatch(/^The keeper/)
  expect(calls).toHaveLength(1)
})

test.each(['nowhere', 'menu', '(a['])('the fragment %s is not in the content, and the result says so', async (name) => {
  const { text, slice } = await (await reader()).read(`${LINK}#${name}`)
  expect(text).toContain(`Note: The content has no section #${name}`)
  expect(slice).toMatch(/^This part .* station/)
})

test("a Markdown file's fragment is the slug of a heading", async () => {
  const { read } = await reader(file('# Tides\n\n## Usage\n\nOne.\n\n## Usage\n\nTwo.', 'text/markdown'))
  expect((await read(`${LINK}#usage-1`)).slice.trim()).toBe('## Usage\n\nTwo.')
})

test('a fragment finds its heading, and not an image with the same words', async () => {
  const page = MANUAL.replace('<h2 id=s1>', '<img src=/gauge.jpg alt="The gauge" width=600 height=400>$&')
  const { read } = await reader(page)
  expect((await read(LINK)).slice).toContain('![The gauge]')
  expect((await read(`${LINK}#s1`)).slice).toMatch(/^## The gauge/)
})

test('raw gives the HTML as it was served, or says that there is none', async () => {
  expect((await (await reader()).read(LINK, { raw: true, max_length: 99_999 })).slice).toBe(MANUAL)
  const { text } = await (await reader(file('Ebb and flow.', 'text/plain'))).read(LINK, { raw: true })
  expect(text).toMatch(/Note: The link has no HTML.*Ebb and flow/s)
})

test('content that a limit cut short says so', async () => {
  const { text } = await (await reader(MANUAL, { maxBytes: 2048 })).read(LINK)
  expect(text).toMatch(/Note: The content is incomplete\.\nNote: .*2048/)
})

test.each([false, true])('a wall is an error result that says so, with raw %s', async (raw) => {
  const wall =
    '<title>Just a moment...</title><script src="/cdn-cgi/challenge-platform/h/b/orchestrate/chl_page/v1"></script>'
  const result = await (await reader(wall)).read(LINK, { raw })
  expect(result).toMatchObject({ isError: true, text: expect.stringContaining('wall (') })
})

test.each([
  [{ url: `${LINK}/gone` }, /404/],
  [{ url: undefined }, /no link/],
  [{ max_length: 0 }, /"max_length".*1 to 999999/],
  [{ start_index: -1 }, /"start_index"/],
  [{ start_index: 90_000 }, /no more content.*only \d+ characters/],
  [{ allowPrivate: true }, /operator/],
])('%j is an error result that names the cause', async (args, message) => {
  expect(await (await reader()).read(LINK, args)).toMatchObject({ isError: true, text: expect.stringMatching(message) })
})

test('a quoted number and a null are accepted', async () => {
  const { next } = await (await reader()).read(LINK, { max_length: '100', start_index: null, raw: 'false' })
  expect(next).toBeLessThanOrEqual(100)
})

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { evaluate } from '@mdx-js/mdx'
import { load } from 'cheerio'
import MarkdownIt from 'markdown-it'
import { createElement } from 'react'
import * as runtime from 'react/jsx-runtime'
import { renderToStaticMarkup } from 'react-dom/server'
import { remark } from 'remark'
import { beforeEach, expect, test, vi } from 'vitest'
import { toCard } from '../../src/index.ts'
import remarkDescry from '../../src/remark.ts'
import { CARDS, EXCERPTS } from '../support/cards.ts'
import { scratchFolder } from '../support/command.ts'
import { mockFetch } from '../support/server.ts'

const [EBB, FLOW, GONE, WALL] = ['ebb', '_flow_', 'gone', 'wall'].map((name) => `https://lantern.example/${name}`)
const PAGES = {
  [EBB]: '<title>Ebb {1} &lt;b&gt;</title>',
  [FLOW]: '<title>Flow</title>',
  [WALL]:
    '<title>Just a moment...</title><script src="/cdn-cgi/challenge-platform/h/g/orchestrate/chl_page/v1"></script>',
}

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))

function site(options?) {
  const cacheFile = join(scratchFolder(), 'data/previews.json')
  const { fetch, calls } = mockFetch(PAGES)
  const processor = remark().use(remarkDescry, { cacheFile, fetch, sideRequests: false, ...options })
  async function build(markdown) {
    const file = await processor.process(markdown)
    return { $: load(new MarkdownIt({ html: true }).render(String(file))), messages: file.messages }
  }
  return { build, calls, cacheFile, stored: () => JSON.parse(readFileSync(cacheFile, 'utf8')) }
}

const titlesIn = ($) =>
  $('.descry-title')
    .toArray()
    .map((title) => $(title).text())

test('turns bare links into cards, with one style sheet', async () => {
  const { $ } = await site().build(`\ufeff# Tides\r\n\r\n${FLOW}\r\n\r\n> <${EBB}>\r\n\r\nThe *end*`)
  expect(titlesIn($)).toEqual(['Flow', 'Ebb {1} <b>'])
  expect($('style')).toHaveLength(1)
  expect($('em').text()).toBe('end')
})

test('leaves every other link alone', async () => {
  const { build, calls } = site()
  const kept = [
    `See ${EBB}`,
    `${EBB}\n${FLOW}`,
    `[${EBB}](${EBB})`,
    `\`${EBB}\``,
    `    ${EBB}`,
    `# ${EBB}`,
    `- ${EBB}\n- a`,
  ]
  expect(titlesIn((await build(kept.join('\n\n'))).$)).toEqual([])
  expect(calls).toEqual([])
})

test('documents that are built together share their requests and one sorted file', async () => {
  const { build, calls, cacheFile, stored } = site()
  await Promise.all([build(EBB), build(`${EBB}\n\n${EBB}`), build(FLOW)])
  expect(calls).toHaveLength(2)
  expect(Object.keys(stored())).toEqual([FLOW, EBB])
  expect(readFileSync(cacheFile, 'utf8')).toBe(`${JSON.stringify(stored(), null, 2)}\n`)
})

test.each(['utf8', 'utf16le'])('a later build makes no request, and shows edits saved as %s', async (encoding) => {
  const first = site()
  await first.build(EBB)
  const edited = { [EBB]: { ...first.stored()[EBB], image: { url: '/assets/pier.png' } } }
  writeFileSync(first.cacheFile, `\ufeff${JSON.stringify(edited)}\r\n`, encoding)
  const later = site({ cacheFile: first.cacheFile, styles: false })
  const { $ } = await later.build(EBB)
  expect($('.descry-media img').attr('src')).toBe('/assets/pier.png')
  expect($('style')).toHaveLength(0)
  expect(later.calls).toEqual([])
})

test('a link that fails or is walled stays a link, with a warning, and is not stored', async () => {
  const { build, stored } = site()
  const { $, messages } = await build(`${EBB}\n\n<${GONE}>\n\n<${WALL}>`)
  expect($('p > a').text()).toBe(GONE + WALL)
  expect(messages).toMatchObject([
    { line: 3, reason: expect.stringMatching(/gone stays a link.*404/) },
    { line: 5, reason: expect.stringMatching(/wall stays a link/) },
  ])
  expect(console.warn).toHaveBeenCalledTimes(2)
  expect(Object.keys(stored())).toEqual([EBB])
})

test.each(['<<<<<<< HEAD\n{}', '[]', '{"https://a.example/":null}', '{"a":{"title":"A","published":"14.03.2026"}}'])(
  'refuses to replace a file with %j',
  async (text) => {
    const cacheFile = join(scratchFolder(), 'previews.json')
    writeFileSync(cacheFile, text)
    await expect(site({ cacheFile }).build(EBB)).rejects.toThrow(/previews\.json cannot be read/)
    expect(readFileSync(cacheFile, 'utf8')).toBe(text)
  },
)

test.each([
  [{ cachefile: 'a' }, /cachefile/],
  [{ cacheFile: true }, /path of a JSON file/],
  [{ theme: 'night' }, /"theme"/],
])('rejects the options %o at once', (options, message) => expect(() => remarkDescry(options)).toThrow(message))

test('in MDX, every kind of card has the same text and classes as from toCard', async () => {
  const previews = Object.values({ ...CARDS, ...EXCERPTS })
  const entries = previews.map((preview, at) => [`https://lantern.example/${at}`, preview])
  const cacheFile = join(scratchFolder(), 'previews.json')
  writeFileSync(cacheFile, JSON.stringify(Object.fromEntries(entries)))
  const remarkPlugins = [[remarkDescry, { cacheFile, locale: 'de', fetch: mockFetch({}).fetch }]]
  const source = `# {1 + 1}\n\n${entries.map(([link]) => link).join('\n\n')}`
  const errors = vi.spyOn(console, 'error')
  const { default: Content } = await evaluate(source, { ...runtime, remarkPlugins })
  const partsOf = (html) => {
    const $ = load(html)
    return $('.descry-card *')
      .toArray()
      .map((part) => [part.name, $(part).attr('class'), $(part).text()])
  }
  const expected = previews.map((preview) => toCard(preview, { locale: 'de', styles: false })).join('')
  expect(partsOf(renderToStaticMarkup(createElement(Content)))).toEqual(partsOf(expected))
  expect(errors).not.toHaveBeenCalled()
})

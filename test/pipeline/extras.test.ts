import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { createPreviewer, preview } from '../../src/index.ts'
import { API, discoveryLink, LINK, never, REPLY, VIDEO, YOUTUBE } from '../support/oembed.ts'
import { meta } from '../support/pages.ts'
import { mockFetch } from '../support/server.ts'

const FAVICON = 'https://tidecast.example/favicon.ico'
const TITLE = meta('og:title', 'Spring tides')
const CARD = TITLE + meta('og:description', 'When the sea runs highest, and why the moon has a part in it.')
const icon = () => new Response(Buffer.from([0, 0, 1, 0, 1, 0]))
const oembed = () => Response.json(REPLY)
/** Answers after the wait for extras, but within the request's own timeout. */
const slow = (reply) => () => sleep(1300).then(reply)
const siteWith = (replies) =>
  mockFetch((url, init) => {
    const reply = replies[url] ?? replies[url.split('?')[0]]
    return typeof reply === 'function' ? reply(url, init) : reply
  })

/** Returns a reply that is held back until `open` is called. */
function gate() {
  let open = () => {}
  const opened = new Promise((resolve) => (open = resolve))
  return { open, opened, holding: (reply) => () => opened.then(reply) }
}

describe('a side request starts when the head shows that it is needed', () => {
  test.each([
    ['oEmbed and the icon', LINK, discoveryLink(), {}, [API, FAVICON]],
    [
      'the API for facts',
      'https://github.com/ada/tides',
      '<link rel=icon href=/i.png>',
      { include: ['facts'] },
      ['https://api.github.com/repos/ada/tides'],
    ],
  ])('%s', async (_, link, tags, options, expected) => {
    const { open, opened } = gate()
    async function* body() {
      yield Buffer.from(`<html><head>${CARD}${tags}</head><body>`)
      await opened
    }
    const headers = { 'content-type': 'text/html; charset=utf-8' }
    const { fetch, calls } = siteWith({ [link]: () => new Response(body(), { headers }) })
    const asked = () =>
      calls
        .slice(1)
        .map(({ url }) => url)
        .sort()
    const previewing = preview(link, { fetch, ...options })
    await vi.waitFor(() => expect(asked()).toEqual(expected), 8000)
    open()
    await previewing
    expect(asked()).toEqual(expected)
  })

  test('and is aborted without a warning if the rest of the page makes it needless', async () => {
    const page = `<head>${CARD}</head><body><p>Text</p><link rel=icon href=/i.png>`
    const { fetch, calls } = siteWith({ [LINK]: page, [FAVICON]: never })
    expect(await preview(LINK, { fetch })).toMatchObject({
      icon: { url: 'https://tidecast.example/i.png' },
      warnings: [],
    })
    expect(calls.slice(1).filter(({ signal }) => !signal.aborted)).toEqual([])
  })
})

describe.concurrent('a slow extra', () => {
  test('is left out and aborted if the page gives a card', async () => {
    const { fetch, calls } = siteWith({ [LINK]: CARD + discoveryLink(), [API]: never, [FAVICON]: never })
    const { title, warnings } = await preview(LINK, { fetch })
    expect(title).toBe('Spring tides')
    const message = expect.stringContaining('the card was ready without it')
    expect(warnings).toEqual([
      { code: 'oembed', message },
      { code: 'icon', message },
    ])
    expect(calls.slice(1).map(({ signal }) => signal.aborted)).toEqual([true, true])
  })

  test("is left out if it is a known provider's, and the table still gives the player", async () => {
    const { fetch } = siteWith({ [VIDEO]: CARD, [YOUTUBE]: never })
    expect(await preview(VIDEO, { fetch })).toMatchObject({
      embed: { src: expect.stringContaining('/embed/') },
      warnings: [{ message: expect.stringContaining('the card was ready without it') }],
    })
  })

  test.each([
    ['the page has only a title', LINK, TITLE, {}],
    ["the page has its home page's tags", LINK, CARD + meta('og:url', 'https://tidecast.example/'), {}],
    [
      "the page has only the site's placeholders",
      VIDEO,
      TITLE + meta('og:description', 'Enjoy the videos and music you love, and share them.'),
      {},
    ],
    ['the page is refused', VIDEO, undefined, {}],
    ['the embed is asked for by name', LINK, CARD, { fields: ['embed'] }],
  ])('keeps its full time if %s', async (_, link, page, options) => {
    const reply = page ? page + discoveryLink() : () => new Response('', { status: 403 })
    const { fetch } = siteWith({ [link]: reply, [API]: slow(oembed), [YOUTUBE]: slow(oembed) })
    expect((await preview(link, { fetch, ...options })).oembed?.title).toBe('Waves')
  })
})

describe.concurrent('a late answer', () => {
  async function previewedWithout(options) {
    const { open, holding } = gate()
    const { fetch, calls } = siteWith({
      [LINK]: CARD + discoveryLink(),
      [API]: holding(oembed),
      [FAVICON]: holding(icon),
    })
    const previewer = createPreviewer({ fetch })
    expect((await previewer.preview(LINK, options)).oembed).toBeUndefined()
    return { previewer, calls, answer: open }
  }

  test.each([{}, { force: true }, { include: ['content'] }])(
    'completes the entry with no new request, with %j',
    async (options) => {
      const { previewer, calls, answer } = await previewedWithout(options)
      answer()
      const complete = { oembed: { title: 'Waves' }, icon: { url: FAVICON }, warnings: [] }
      await vi.waitFor(
        async () => expect(await previewer.preview(LINK, { ...options, force: false })).toMatchObject(complete),
        8000,
      )
      expect(calls).toHaveLength(3)
    },
  )

  test('does not bring back a link that was forgotten', async () => {
    const { previewer, calls, answer } = await previewedWithout()
    await previewer.forget(LINK)
    answer()
    await sleep(200)
    await previewer.preview(LINK)
    expect(calls.filter(({ url }) => url === LINK)).toHaveLength(2)
  })
})

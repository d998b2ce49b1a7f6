import { describe, expect, test, vi } from 'vitest'
import { extract, preview, previewText } from '../../src/index.ts'
import { settingsFrom } from '../../src/model/options/index.ts'
import { nodeRuntime } from '../../src/pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../../src/pipeline/previewer.ts'
import { previewLink } from '../../src/pipeline/start.ts'
import { github } from '../../src/readers/sites/github.ts'
import { json, served, status } from '../support/providers.ts'
import { mockFetch } from '../support/server.ts'
import { problemIn, serviceOn } from '../support/service.ts'

const LINK = 'https://example.com/post'
const PAGE = '<title>Tides</title><link rel=icon href=/i.png>'
const WITH_OEMBED = `${PAGE}<link rel=alternate type=application/json+oembed href=/oembed>`
const ETAG = { etag: '"1"' }

const fetchOf = (page, side = status(404)) => mockFetch((url) => (url === LINK ? page() : side())).fetch

/** A body that sends the start of a page, and then breaks or hangs. */
const cutOff = (then) => () => {
  const start = (controller) => controller.enqueue(new TextEncoder().encode(`${PAGE}<p>${'word '.repeat(400)}`))
  return served(new ReadableStream({ start, pull: then }), ETAG)()
}

describe('the outcome', () => {
  const plain = { isTransient: false, timedOut: false, hasProviderData: false, isGone: false, validators: undefined }
  const validators = { url: LINK, ...ETAG }

  test.each([
    ['a plain page', fetchOf(served(PAGE, ETAG)), {}, { status: 'complete', validators }],
    [
      'a page with an oEmbed response',
      fetchOf(served(WITH_OEMBED, ETAG), json({ version: '1.0', type: 'link', title: 'Ebb' })),
      {},
      { status: 'complete', hasProviderData: true },
    ],
    ['an oEmbed 404', fetchOf(served(WITH_OEMBED, ETAG)), {}, { status: 'degraded' }],
    ['an oEmbed 500', fetchOf(served(WITH_OEMBED, ETAG), status(500)), {}, { status: 'degraded', isTransient: true }],
    [
      'a probed image that answers 503',
      fetchOf(served(PAGE, ETAG), status(503)),
      { include: ['probe'] },
      { status: 'degraded', isTransient: true },
    ],
    [
      'a page over maxBytes',
      fetchOf(served(`${PAGE}<p>${'word '.repeat(900)}`, ETAG)),
      { maxBytes: 2000 },
      { status: 'partial', validators },
    ],
    [
      'a broken connection',
      fetchOf(cutOff((controller) => controller.error(new TypeError('terminated')))),
      {},
      { status: 'partial', isTransient: true },
    ],
    [
      'a page that stalls',
      fetchOf(cutOff(() => new Promise(() => {}))),
      { timeout: 500 },
      { status: 'partial', isTransient: true, timedOut: true },
    ],
    [
      'a side request that runs into the deadline',
      fetchOf(served(WITH_OEMBED, ETAG), () => new Promise(() => {})),
      { timeout: 500 },
      { status: 'degraded', isTransient: true, timedOut: true },
    ],
    [
      'a bot check',
      fetchOf(served('<title>Just a moment...</title>', { ...ETAG, 'cf-mitigated': 'challenge' })),
      {},
      { status: 'blocked' },
    ],
  ])('of %s', async (_, fetch, options, expected) => {
    const { preview, outcome } = await previewLink(LINK, settingsFrom({ fetch, ...options }), nodeRuntime())
    expect(outcome).toEqual({ ...plain, bugs: [], ...expected })
    for (const warning of preview.warnings) expect(Object.keys(warning)).toEqual(['code', 'message'])
  })
})

describe('a bug in Descry', () => {
  const bug = new TypeError("Cannot read properties of undefined (reading 'title')")
  /** Descry's own code calls this getter, which stands in for a mistake anywhere in the pipeline. */
  const withBug = () => {
    const response = served(PAGE)()
    const { get } = Headers.prototype
    response.headers.get = (name) => {
      if (name === 'content-language') throw bug
      return get.call(response.headers, name)
    }
    return response
  }

  test('rejects as internal, with its cause', async () => {
    await expect(preview(LINK, { fetch: fetchOf(withBug) })).rejects.toMatchObject({ code: 'internal', cause: bug })
    await expect(extract({ url: LINK, body: withBug() })).rejects.toMatchObject({ code: 'internal', cause: bug })
    expect(await previewText(LINK, { fetch: fetchOf(withBug) })).toMatchObject([{ error: { code: 'internal' } }])
  })

  test('is a 500 from the service, which logs the cause and does not show it', async () => {
    const { get, logs } = await serviceOn({ [LINK]: withBug })
    const { detail } = await problemIn(get('/v1/preview', { url: LINK }), 500, 'internal')
    expect(detail).not.toContain(bug.message)
    expect(logs.find(({ level }) => level === 'error').err.message).toContain(bug.message)
  })

  test('in the HTTP client is not retried', async () => {
    const send = vi.fn(() => Promise.reject(bug))
    const previewer = createUncachedPreviewer({ ...nodeRuntime(), transportFor: async () => ({ send }) })
    await expect(previewer.preview(LINK, { retries: 2, retryDelay: 1 })).rejects.toMatchObject({ code: 'internal' })
    expect(send).toHaveBeenCalledOnce()
  })

  test("is not suspected when the caller's fetch rejects with a TypeError, as fetch does for network failures", async () => {
    const fetch = () => Promise.reject(new TypeError('Failed to fetch'))
    await expect(preview(LINK, { fetch })).rejects.toMatchObject({ code: 'network' })
  })

  test("in a site's code is an internal warning that the service logs, and not the API's failure", async () => {
    vi.spyOn(github.api, 'query').mockRejectedValue(bug)
    const url = 'https://github.com/ada/tides'
    const { json: get, logs } = await serviceOn({ [url]: served(PAGE) }, { sideRequests: true })
    const { warnings } = await get('/v1/preview', { url, include: 'facts' })
    expect(warnings).toEqual([{ code: 'internal', message: expect.stringContaining(bug.message) }])
    expect(logs.filter(({ level }) => level === 'error')).toMatchObject([{ err: { message: bug.message } }])
  })
})

import type { CheerioAPI } from 'cheerio'
import { readUpTo } from '../../../model/bytes.ts'
import { DescryError } from '../../../model/errors.ts'
import type { PluginLink, PluginPage } from '../../../model/plugin.ts'
import type { Fetcher } from '../../../net/fetcher.ts'
import { publicHref, webUrl } from '../../../text/links/parse.ts'
import type { Reading } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { createCheckpoint } from '../time-slicing.ts'
import { limitWarning } from '../warnings.ts'

const NULL_BODY_STATUSES = [204, 205, 304]
/** These headers describe the body as it was sent. A plugin receives the decoded body, so they are removed. */
const ENCODING_HEADERS = ['content-encoding', 'content-length']

/** Creates the argument of a plugin's `resolve`. Its `fetch` uses the preview's fetcher, so the SSRF guard applies. */
export function createPluginLink(url: URL, fetcher: Fetcher | undefined, { settings, deadline }: Run): PluginLink {
  const fetch: PluginLink['fetch'] = async (input, { method, headers, body } = {}) => {
    if (!fetcher) throw new Error('It needs a request, but none is allowed in extract or with sideRequests: false.')
    const target = webUrl(String(input), url)
    if (!target) throw new DescryError('invalid_url', 'A plugin can fetch only http(s) URLs.')
    const response = await fetcher.open(target, { method, body, headers: Object.fromEntries(new Headers(headers)) })
    const { bytes, complete } = await readUpTo(response.body, settings.maxBytes)
    if (!complete) throw new DescryError('too_large', `${publicHref(target)} is too large. Raise maxBytes to read it.`)
    return new Response(NULL_BODY_STATUSES.includes(response.status) ? null : (bytes as Uint8Array<ArrayBuffer>), {
      status: response.status,
      headers: [...response.headers].filter(([name]) => !ENCODING_HEADERS.includes(name)),
    })
  }
  return { url: new URL(publicHref(url)), fetch, signal: deadline.signal }
}

/** Creates the argument of a plugin's sources. The DOM is costly to build, so it is built on first use and shared. */
export function createPluginPage({ url, page, html = '' }: Reading, run: Run): PluginPage {
  let dom: Promise<CheerioAPI> | undefined
  async function buildDom(): Promise<CheerioAPI> {
    const [{ load }, { parsePage }] = await Promise.all([import('cheerio'), import('../dom/parse.ts')])
    const { document, limit } = await parsePage(html, createCheckpoint(run.deadline))
    if (limit) run.warnings.push(limitWarning('Plugins', limit))
    return load(document, { baseURI: page?.base.href ?? publicHref(url) })
  }
  return {
    ...createPluginLink(url, run.sideFetcher, run),
    html,
    meta: (name) => page?.meta(name.toLowerCase())[0],
    dom: () => (dom ??= buildDom()),
  }
}

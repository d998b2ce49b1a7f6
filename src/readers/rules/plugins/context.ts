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
/** They describe the body as it was sent, not as it is handed on. */
const ENCODING_HEADERS = ['content-encoding', 'content-length']

export function createPluginLink(url: URL, fetcher: Fetcher | undefined, { settings, deadline }: Run): PluginLink {
  const fetch: PluginLink['fetch'] = async (input, { method, headers, body } = {}) => {
    if (!fetcher) throw new Error('It needs a request, which extract and sideRequests: false rule out.')
    const target = webUrl(String(input), url)
    if (!target) throw new DescryError('invalid_url', 'It can fetch http(s) addresses only.')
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

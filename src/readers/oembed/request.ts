import { readUpTo } from '../../model/bytes.ts'
import { parseContentType } from '../../model/content-type.ts'
import { hasCode, messageOf } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import type { Deadline } from '../../net/deadline.ts'
import type { Fetcher } from '../../net/fetcher.ts'
import { decodeText } from '../../text/encodings/decode.ts'
import { isSameSite } from '../../text/links/hosts.ts'
import { buildRequestUrl, type ResolvedEndpoint } from './endpoints/endpoint.ts'
import type { SizeLimits } from './frame.ts'
import { type OEmbedResponse, parseOEmbedResponse } from './response.ts'

export interface OEmbedResult extends OEmbedResponse {
  /** Whether the user or the registry lists the provider, in which case its loader script may be passed on. */
  isTrusted: boolean
}

/** The provider answered with an error status. */
export class OEmbedStatusError extends Error {
  readonly status: number
  /** The start of the response body. */
  readonly text: string

  constructor(status: number, text: string) {
    super(`it answered with status ${status}${MEANINGS[status] ?? ''}`)
    this.status = status
    this.text = text.trim()
  }
}

/** A preview waits no longer than this for an oEmbed provider. */
const TIMEOUT = 4000
const MAX_BYTES = 1024 * 1024
const MAX_REFUSAL_BYTES = 200
const ACCEPT = {
  json: 'application/json, text/xml;q=0.8, */*;q=0.5',
  xml: 'text/xml, application/json;q=0.8, */*;q=0.5',
}
const MEANINGS: Record<number, string> = {
  401: ': the content is private, or a token is needed',
  403: ': embedding is off, or a token is needed',
  404: ': it has nothing for this link',
}

async function open(
  endpoint: ResolvedEndpoint,
  fetcher: Fetcher,
  bounds: SizeLimits,
  deadline: Deadline,
): Promise<Resource> {
  const url = buildRequestUrl(endpoint, bounds)
  const send = (to: URL): Promise<Resource> =>
    fetcher.open(to, { headers: { accept: ACCEPT[endpoint.format] }, retries: 0, backoffScope: 'oembed', deadline })
  if (url.protocol === 'https:') return send(url)
  const secure = new URL(url.href.replace('http:', 'https:'))
  // The registry lists many endpoints with http although they have since moved to https.
  if (endpoint.source === 'public') {
    return send(secure).catch((error: unknown) => (hasCode(error, 'network') ? send(url) : Promise.reject(error)))
  }
  const plain = await send(url)
  if (plain.status !== 403) return plain
  plain.body.cancel()
  return send(secure).catch((error: unknown) => (hasCode(error, 'network') ? plain : Promise.reject(error)))
}

async function textOf({ body, headers }: Resource): Promise<string> {
  const { bytes, complete } = await readUpTo(body, MAX_BYTES)
  if (!complete) throw new Error('its response is larger than 1 MiB')
  const start = String.fromCharCode(...bytes.subarray(0, 200))
  try {
    // oEmbed requires UTF-8, so that is tried first. A wrong charset label is likelier than valid UTF-8 by chance.
    if (!start.includes('\0')) return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {}
  const label =
    /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1] ?? parseContentType(headers.get('content-type')).charset
  return (await decodeText(bytes, label)).text
}

async function queryEndpoint(
  endpoint: ResolvedEndpoint,
  fetcher: Fetcher,
  bounds: SizeLimits,
  deadline: Deadline,
): Promise<OEmbedResult> {
  const resource = await open(endpoint, fetcher, bounds, deadline)
  const { status, url } = resource
  if (status >= 200 && status < 300) {
    // A response over plain http is not trusted, because anyone on the network path could have written it.
    const isKnown = endpoint.source === 'own' || (endpoint.source === 'public' && url.protocol === 'https:')
    const text = await textOf(resource)
    if (text === 'Forbidden') throw new OEmbedStatusError(403, text)
    return { ...parseOEmbedResponse(text, url, bounds), isTrusted: isKnown }
  }
  const refusal = await readUpTo(resource.body, MAX_REFUSAL_BYTES).catch(() => undefined)
  const lacksJson = status === 501 && endpoint.format === 'json' && endpoint.resourceUrl
  if (lacksJson) return queryEndpoint({ ...endpoint, format: 'xml' }, fetcher, bounds, deadline)
  // Some providers refuse a size outside their own range. The size can be left out, because frames are scaled here.
  if (status === 400 && (bounds.maxWidth || bounds.maxHeight)) return queryEndpoint(endpoint, fetcher, {}, deadline)
  throw new OEmbedStatusError(status, new TextDecoder().decode(refusal?.bytes))
}

/** Tries the endpoints in order. The error names the first one, without its query, which may hold a token. */
export function fetchOEmbed(
  endpoints: readonly ResolvedEndpoint[],
  fetcher: Fetcher,
  bounds: SizeLimits,
  outer: Deadline,
): Promise<OEmbedResult> {
  return outer.within(TIMEOUT, async (deadline) => {
    let failure: Error | undefined
    let unknownAt: URL | undefined
    for (const endpoint of endpoints) {
      const url = buildRequestUrl(endpoint, bounds)
      // A 404 is about the link and not about the format, for which the status is 501 (oEmbed, section 2.3.5).
      if (unknownAt && isSameSite(unknownAt, url)) continue
      try {
        return await queryEndpoint(endpoint, fetcher, bounds, deadline)
      } catch (cause) {
        if (cause instanceof OEmbedStatusError && [404, 410].includes(cause.status)) unknownAt = url
        const reason = hasCode(cause, 'timeout')
          ? 'it did not answer in time'
          : messageOf(cause).replace(/\?\S*|\.$/g, '')
        failure ??= new Error(`${url.origin}${url.pathname}: ${reason}.`, { cause })
      }
    }
    throw failure
  })
}

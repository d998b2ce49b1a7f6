import { readUpTo } from '../../../model/bytes.ts'
import { hasCode, messageOf } from '../../../model/errors.ts'
import type { Deadline } from '../../../net/deadline.ts'
import type { Fetcher } from '../../../net/fetcher.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import type { Run } from '../../run.ts'
import type { ApiClient, SiteApi, SiteContext, SiteData } from '../table/site.ts'
import { ApiRateLimit, backoffFromHeaders } from './api-rate-limit.ts'

/** A page that has arrived waits no longer for its API. */
const TIME_ALLOWED = 4000
const MAX_BYTES = 2 * 1024 * 1024
const MAX_REDIRECTS = 2
const UNKNOWN = [400, 404, 410]

function clientOf(api: SiteApi, fetcher: Fetcher, { settings, runtime }: Run, deadline: Deadline): ApiClient {
  const token = api.token && settings.tokens[api.token.name]

  async function send(address: URL, accept: string, redirectsLeft: number): Promise<string | undefined> {
    const url = new URL(address)
    const headers: Record<string, string> = { accept }
    const { host, parameter } = api.token ?? {}
    const isSigned = token !== undefined && url.host === host && url.protocol === 'https:'
    if (isSigned && parameter) url.searchParams.set(parameter, token)
    else if (isSigned) headers.authorization = `Bearer ${token}`

    const allowance = new ApiRateLimit(runtime.apis, `api ${url.host}${isSigned ? ' signed' : ''}`)
    await allowance.acquire(api.minInterval, deadline)
    const reply = await fetcher.open(url, { headers, retries: 0, redirect: 'manual', deadline })
    const { status } = reply
    await allowance.backOff(backoffFromHeaders(status, reply.headers))
    const { bytes, complete } = await readUpTo(reply.body, MAX_BYTES)
    const text = new TextDecoder().decode(bytes)
    await allowance.backOff(api.backoffFrom?.(text, reply.headers) ?? 0)

    if (status >= 300 && status < 400) {
      const next = parseUrl(reply.headers.get('location') ?? '', url)
      return next?.origin === url.origin && redirectsLeft > 0 ? send(next, accept, redirectsLeft - 1) : undefined
    }
    if (UNKNOWN.includes(status)) return undefined
    if (status >= 400) throw new Error(`it answered with status ${status}.`)
    if (!complete) throw new Error('its reply is larger than 2 MiB.')
    return text
  }

  return {
    hasToken: token !== undefined,
    text: (url) => send(new URL(url), '*/*', MAX_REDIRECTS),
    async json(url, options) {
      const text = await send(new URL(url), 'application/json', options?.isFinal ? 0 : MAX_REDIRECTS)
      try {
        return (text && JSON.parse(text)) || undefined
      } catch {
        throw new Error('its reply is not JSON.')
      }
    },
  }
}

/** What a site's API says of a link. Its failure names no token. */
export async function querySiteApi(
  api: SiteApi,
  visit: SiteContext,
  fetcher: Fetcher,
  run: Run,
): Promise<SiteData | undefined> {
  try {
    return await run.deadline.within(TIME_ALLOWED, (deadline) =>
      api.query(visit, clientOf(api, fetcher, run, deadline)),
    )
  } catch (error) {
    if (hasCode(error, 'timeout')) throw new Error('it did not answer in time.')
    if (error instanceof TypeError) throw new Error('its reply is not as it documents.')
    const tokens = Object.values(run.settings.tokens).flatMap((token) => token ?? [])
    const message = messageOf(error).replace(/\?\S*/g, '')
    throw new Error(tokens.reduce((text, token) => text.replaceAll(token, '…'), message))
  }
}

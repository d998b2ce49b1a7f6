import * as v from 'valibot'
import { readUpTo } from '../../../model/bytes.ts'
import { DescryError, hasCode, messageOf } from '../../../model/errors.ts'
import type { HeaderList } from '../../../model/resource.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { retryAfterOf } from '../../../net/errors.ts'
import type { Fetcher } from '../../../net/fetcher.ts'
import { Throttle, ThrottledError } from '../../../net/politeness/throttle.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import type { Run } from '../../run.ts'
import type { ApiClient, SiteApi, SiteContext, SiteData } from '../table/site.ts'

/** A preview waits no longer than this for a site's API. */
const TIMEOUT = 4000
/** A preview waits no longer than this for the API's rate limit. */
const MAX_THROTTLE_WAIT = 1000
/** The backoff after a 429 that names no time. */
const DEFAULT_BACKOFF = 60_000
/** No API counts its quota over more than a day. */
const MAX_BACKOFF = 24 * 60 * 60_000
const MAX_BYTES = 2 * 1024 * 1024
const MAX_REDIRECTS = 2
/** With these statuses, the API says that it does not know the link. */
const NOT_FOUND = [400, 404, 410]

/** Returns the backoff, in milliseconds, that the common rate-limit headers ask for. */
function backoffFromHeaders(status: number, headers: HeaderList): number {
  // The reset time is either a date or seconds since 1970.
  const reset = headers.get('x-ratelimit-reset') ?? ''
  const untilReset = (/^\d+$/.test(reset) ? Number(reset) * 1000 : Date.parse(reset)) - Date.now()
  const isExhausted = headers.get('x-ratelimit-remaining') === '0'
  const requested = Math.max((status >= 400 && retryAfterOf(headers)) || 0, (isExhausted && untilReset) || 0)
  return requested || (status === 429 || (isExhausted && Number.isNaN(untilReset)) ? DEFAULT_BACKOFF : 0)
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw new Error('its response is not JSON.')
  }
}

function createClient(api: SiteApi, fetcher: Fetcher, { settings, runtime }: Run, deadline: Deadline): ApiClient {
  const token = api.token && settings.tokens[api.token.name]

  async function send(address: URL, accept: string, redirectsLeft: number): Promise<string | undefined> {
    const url = new URL(address)
    const headers: Record<string, string> = { accept }
    const { host, parameter } = api.token ?? {}
    const sendsToken = token !== undefined && url.host === host && url.protocol === 'https:'
    if (sendsToken && parameter) url.searchParams.set(parameter, token)
    else if (sendsToken) headers.authorization = `Bearer ${token}`

    // Requests with and without a token have separate quotas.
    const throttle = new Throttle((await runtime.sharedState()).apis, address, {
      scope: sendsToken ? 'api with token ' : 'api ',
      client: '',
      interval: api.minInterval,
      maxBackoffWait: MAX_THROTTLE_WAIT,
      maxPacingWait: MAX_THROTTLE_WAIT,
    })
    const backOff = (milliseconds: number): Promise<void> => throttle.backOff(429, Math.min(milliseconds, MAX_BACKOFF))
    await throttle.wait(deadline)
    const response = await fetcher.open(url, { headers, retries: 0, redirect: 'manual', backoffScope: 'api', deadline })
    const { status } = response
    const byHeaders = backoffFromHeaders(status, response.headers)
    await backOff(byHeaders)
    const { bytes, complete } = await readUpTo(response.body, MAX_BYTES)
    const text = new TextDecoder().decode(bytes)
    const byBody = api.backoffFrom?.(text, response) ?? 0
    await backOff(byBody)
    const retryAfter = Math.max(byHeaders, byBody)

    if (status >= 300 && status < 400) {
      const next = parseUrl(response.headers.get('location') ?? '', url)
      return next?.origin === url.origin && redirectsLeft > 0 ? send(next, accept, redirectsLeft - 1) : undefined
    }
    if (NOT_FOUND.includes(status)) return undefined
    if (status >= 400)
      throw new DescryError('http_status', `it answered with status ${status}.`, { status, retryAfter })
    if (!complete) throw new Error('its response is larger than 2 MiB.')
    return text
  }

  return {
    hasToken: token !== undefined,
    text: (url) => send(new URL(url), '*/*', MAX_REDIRECTS),
    async json(url, schema, options) {
      const text = await send(new URL(url), 'application/json', options?.isFinal ? 0 : MAX_REDIRECTS)
      const body = text && parseJson(text)
      if (!body) return undefined
      const result = v.safeParse(schema, body)
      if (result.success) return result.output
      throw new Error(`its response has an unexpected value at "${v.getDotPath(result.issues[0]) ?? '.'}".`)
    },
  }
}

function explain(error: unknown, { settings }: Run): string {
  if (error instanceof ThrottledError)
    return `its limit is reached, so Descry is backing off for ${Math.ceil(error.retryAfter / 1000)} s.`
  if (hasCode(error, 'timeout')) return 'it did not answer in time.'
  const tokens = Object.values(settings.tokens).flatMap((token) => token ?? [])
  return tokens.reduce((text, token) => text.replaceAll(token, '…'), messageOf(error).replace(/\?\S*/g, ''))
}

/** Queries a site's API about a link. The message of a failure never contains a token. */
export async function querySiteApi(
  api: SiteApi,
  context: SiteContext,
  fetcher: Fetcher,
  run: Run,
): Promise<SiteData | undefined> {
  try {
    return await run.deadline.within(TIMEOUT, (deadline) =>
      api.query(context, createClient(api, fetcher, run, deadline)),
    )
  } catch (cause) {
    throw new Error(explain(cause, run), { cause })
  }
}

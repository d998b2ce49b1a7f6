import * as v from 'valibot'
import { VERSION } from '../package/version.ts'
import { aFunction, listOf, type OptionTable, wholeNumber } from './spec.ts'

/** The request options that Descry passes to a caller's `fetch`. */
export interface FetchInit {
  method: string
  headers: Record<string, string>
  body?: string | Uint8Array<ArrayBuffer>
  redirect: 'manual'
  signal: AbortSignal
}

export type Fetch = (url: string, init: FetchInit) => Promise<Response> | Response

/** It does not start with `Mozilla`, because proxies such as Anubis challenge any client that claims to be a browser. */
export const USER_AGENT: string = `Descry/${VERSION} (link preview bot)`

const MAX_TIMER_DELAY = 2 ** 31 - 1
const headerName = v.pipe(v.string(), v.regex(/^[\w!#$%&'*+.^`|~-]+$/))
const headerValue = v.pipe(v.string(), v.regex(/^[\t\x20-\x7e\x80-\xff]*$/))
const nonEmptyStrings = listOf(v.pipe(v.string(), v.trim(), v.nonEmpty()))

// The contact goes into a comment of the User-Agent, so it may hold no space or round bracket (RFC 9110, section 5.6.5).
const contact = v.pipe(
  v.string(),
  v.trim(),
  v.maxLength(256),
  v.regex(/^[!-'*-[\]-~]+$/),
  v.regex(/^(?:https?:\/\/[^/@]+(?:\/.*)?|(?:mailto:)?[^@:/]+@[\w-]+(?:\.[\w-]+)+)$/i),
)

const LANGUAGE_RANGE = /^\s*(?:\*|[a-z]{2,3}(?:-[a-z\d]{1,8})*)(?: *; *q=(?:0(?:\.\d{1,3})?|1(?:\.0{1,3})?))?\s*$/i
const languages = v.pipe(
  v.string(),
  v.maxLength(256),
  // Locales are also written pt_BR.
  v.transform((text) => text.replaceAll('_', '-').replace(/\s+/g, ' ').trim()),
  v.check((text) => text.split(',').every((range) => LANGUAGE_RANGE.test(range))),
)

// A `Headers` or a `Map` has no own keys, so it is converted first. Otherwise it would pass as an empty record.
const headers = v.pipe(
  v.custom<Record<string, string> | Iterable<[string, string]>>((value) => typeof value === 'object' && value !== null),
  v.check((given) => !Array.isArray(given) || given.every(Array.isArray)),
  v.transform((given) => (Symbol.iterator in given ? Object.fromEntries(given) : given)),
  v.record(headerName, headerValue),
)

export const fetchingOptions = {
  /**
   * The time limit for the whole preview, in milliseconds. If a usable part of the page has arrived by then, you get a
   * preview with a warning instead of a `timeout` error.
   * @defaultValue 10000
   */
  timeout: {
    schema: v.optional(wholeNumber(1, MAX_TIMER_DELAY), 10_000),
    about: 'The time limit for a preview, in milliseconds',
    expects: 'a whole number of milliseconds, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  /** Cancels the call, which then rejects with the signal's reason. */
  signal: {
    schema: v.optional(v.custom<AbortSignal>((value) => value instanceof AbortSignal)),
    about: "Cancels the preview, which rejects with the signal's reason",
    expects: 'an AbortSignal',
    setBy: 'operator',
  },
  /**
   * The most redirects to follow. Meta refreshes count as redirects.
   * @defaultValue 10
   */
  maxRedirects: {
    schema: v.optional(wholeNumber(0, 100), 10),
    about: 'The most redirects to follow, including meta refreshes',
    expects: 'a whole number from 0 to 100',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * The most bytes to read from a response body, counted after decompression.
   * @defaultValue 8388608 (8 MiB)
   */
  maxBytes: {
    schema: v.optional(wholeNumber(1, 256 * 1024 * 1024), 8 * 1024 * 1024),
    about: 'The most bytes to read from a response body, counted after decompression',
    expects: 'a whole number of bytes from 1 to 268435456',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * How many times to retry after a network error, a 429 or a 5xx. Retries count against `timeout`.
   * @defaultValue 0
   */
  retries: {
    schema: v.optional(wholeNumber(0, 20), 0),
    about: 'How many times to retry after a network error, a 429 or a 5xx',
    expects: 'a whole number from 0 to 20',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * The delay before the first retry, in milliseconds. It doubles after each retry (exponential backoff). Descry waits
   * longer if `Retry-After` asks it to.
   * @defaultValue 250
   */
  retryDelay: {
    schema: v.optional(wholeNumber(0, MAX_TIMER_DELAY), 250),
    about: 'The delay before the first retry, in milliseconds. It doubles after each retry',
    expects: 'a whole number of milliseconds',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * Extra request headers. Any header that may be secret, such as `Cookie` or `Authorization`, is sent only to the
   * link's own origin.
   */
  headers: {
    schema: v.optional(headers, {}),
    about: "Extra request headers. Those that may be secret are sent only to the link's own origin",
    expects: 'an object of header names and one-line Latin-1 values',
    text: 'pairs',
    setBy: 'caller',
  },
  /** The `User-Agent` header. The default identifies Descry as a link preview bot. */
  userAgent: {
    schema: v.optional(v.pipe(headerValue, v.nonEmpty()), USER_AGENT),
    about: 'The User-Agent header',
    expects: 'one line of Latin-1 text',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * A URL or an email address at which sites can reach you. It is added to the default `User-Agent`. Wikimedia and
   * Crossref restrict callers who give none.
   */
  contact: {
    schema: v.optional(contact),
    about: 'Your URL or email address, which is added to the default User-Agent',
    expects: 'an http(s) URL or an email address, in ASCII with no spaces or round brackets',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * The language to request with `Accept-Language`, such as `'pt-BR'` or `'de, en;q=0.5'`.
   * @defaultValue "en"
   */
  language: {
    schema: v.optional(languages, 'en'),
    about: 'The language to request with Accept-Language',
    expects: 'a language tag such as de or pt-BR, or a list such as "de, en;q=0.5"',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * A function like `fetch` that sends every request instead of the built-in client. It is called with `redirect:
   * 'manual'`. Descry then makes no DNS lookups, so the SSRF guard can check only the URL itself.
   */
  fetch: {
    schema: v.optional(aFunction<Fetch>()),
    about: 'Sends every request instead of the built-in client',
    expects: 'a function like fetch',
    setBy: 'operator',
  },
  /**
   * An http, https or socks5 proxy URL, or `false` for no proxy. By default, Descry obeys `http_proxy`, `https_proxy`,
   * `all_proxy` and `no_proxy`.
   */
  proxy: {
    schema: v.optional(v.union([v.literal(false), v.pipe(v.string(), v.nonEmpty())])),
    about: 'A proxy URL to use instead of http_proxy, https_proxy and all_proxy',
    expects: 'a proxy URL, or false for none',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * Relaxes the SSRF (server-side request forgery) guard, which refuses loopback, private and other non-public
   * addresses. Pass `true` to allow them all, or a list such as `['10.0.0.0/8', 'wiki.internal', '*.corp']`.
   * @defaultValue false
   */
  allowPrivate: {
    schema: v.optional(v.union([v.boolean(), nonEmptyStrings]), false),
    about: 'Let private addresses past the SSRF guard: all of them, or the listed ranges and hosts',
    expects: 'true, false or a list of ranges and hosts',
    text: 'list',
    setBy: 'operator',
  },
  /**
   * Allows `file:` URLs and local paths as links. Never turn it on for links from untrusted users.
   * @defaultValue false
   */
  allowFiles: {
    schema: v.optional(v.boolean(), false),
    about: 'Read file: URLs and paths from the local disk',
    expects: 'true or false',
    setBy: 'operator',
  },
  /**
   * Allows requests beyond the link itself, such as for `/favicon.ico`, oEmbed, a site's API or a probe.
   * @defaultValue true
   */
  sideRequests: {
    schema: v.optional(v.boolean(), true),
    about: 'Make requests beyond the link itself, such as for /favicon.ico',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  /**
   * Obeys robots.txt (RFC 9309). A disallowed link fails with `blocked_by_policy`.
   * @defaultValue false
   */
  robots: {
    schema: v.optional(v.boolean(), false),
    about: "Refuse links that a site's robots.txt disallows",
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  /** The most requests per second to send to one site, such as `2` or `0.5`. By default there is no limit. */
  siteRate: {
    schema: v.optional(v.pipe(v.number(), v.minValue(0.001), v.finite())),
    about: 'The most requests per second to send to one site, such as 2 or 0.5',
    expects: 'a number of requests per second, at least 0.001',
    text: 'number',
    setBy: 'operator',
  },
  /**
   * URL prefixes to refuse, such as `'example.com/private'`. They apply to redirects too. A refused link fails with
   * `blocked_by_policy`.
   */
  blockUrls: {
    schema: v.optional(nonEmptyStrings, []),
    about: 'Refuse URLs that begin with one of these prefixes',
    expects: 'a list of URL prefixes',
    text: 'list',
    setBy: 'operator',
  },
  /**
   * Refuses a page whose title contains one of these strings, ignoring case. The call fails with `blocked_by_policy`.
   */
  blockTitles: {
    schema: v.optional(nonEmptyStrings, []),
    about: 'Refuse pages whose title contains one of these, ignoring case',
    expects: 'a list of strings',
    text: 'list',
    setBy: 'operator',
  },
} satisfies OptionTable

import * as v from 'valibot'
import { VERSION } from '../package/version.ts'
import { aFunction, listOf, type OptionTable, wholeNumber } from './spec.ts'

export interface FetchInit {
  method: string
  headers: Record<string, string>
  body?: string | Uint8Array<ArrayBuffer>
  redirect: 'manual'
  signal: AbortSignal
}

export type Fetch = (url: string, init: FetchInit) => Promise<Response> | Response

export const USER_AGENT: string = `Mozilla/5.0 (compatible; Descry/${VERSION}; link preview bot)`

const MAX_TIMER_DELAY = 2 ** 31 - 1
const headerName = v.pipe(v.string(), v.regex(/^[\w!#$%&'*+.^`|~-]+$/))
const headerValue = v.pipe(v.string(), v.regex(/^[\t\x20-\x7e\x80-\xff]*$/))
const nonEmptyStrings = listOf(v.pipe(v.string(), v.trim(), v.nonEmpty()))

const LANGUAGE_RANGE = /^\s*(?:\*|[a-z]{2,3}(?:-[a-z\d]{1,8})*)(?: *; *q=(?:0(?:\.\d{1,3})?|1(?:\.0{1,3})?))?\s*$/i
const languages = v.pipe(
  v.string(),
  v.maxLength(256),
  // Locales are also written pt_BR.
  v.transform((text) => text.replaceAll('_', '-').replace(/\s+/g, ' ').trim()),
  v.check((text) => text.split(',').every((range) => LANGUAGE_RANGE.test(range))),
)

// A Headers or a Map has no keys of its own, and would pass as an empty record.
const headers = v.pipe(
  v.custom<Record<string, string> | Iterable<[string, string]>>((value) => typeof value === 'object' && value !== null),
  v.check((given) => !Array.isArray(given) || given.every(Array.isArray)),
  v.transform((given) => (Symbol.iterator in given ? Object.fromEntries(given) : given)),
  v.record(headerName, headerValue),
)

export const fetchingOptions = {
  timeout: {
    schema: v.optional(wholeNumber(1, MAX_TIMER_DELAY), 10_000),
    about: 'Milliseconds allowed for the whole preview',
    expects: 'a whole number of milliseconds, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  signal: {
    schema: v.optional(v.custom<AbortSignal>((value) => value instanceof AbortSignal)),
    about: "Cancels the preview, which rejects with the signal's reason",
    expects: 'an AbortSignal',
    setBy: 'operator',
  },
  maxRedirects: {
    schema: v.optional(wholeNumber(0, 100), 10),
    about: 'Redirects to follow, meta refreshes included',
    expects: 'a whole number from 0 to 100',
    text: 'number',
    setBy: 'operator',
  },
  maxBytes: {
    schema: v.optional(wholeNumber(1, 256 * 1024 * 1024), 8 * 1024 * 1024),
    about: 'Bytes of a body to read, counted after decompression',
    expects: 'a whole number of bytes from 1 to 268435456',
    text: 'number',
    setBy: 'operator',
  },
  retries: {
    schema: v.optional(wholeNumber(0, 20), 0),
    about: 'Further tries after a network error, a 429 or a 5xx',
    expects: 'a whole number from 0 to 20',
    text: 'number',
    setBy: 'operator',
  },
  retryDelay: {
    schema: v.optional(wholeNumber(0, MAX_TIMER_DELAY), 250),
    about: 'Milliseconds before the first retry; doubles each time',
    expects: 'a whole number of milliseconds',
    text: 'number',
    setBy: 'operator',
  },
  headers: {
    schema: v.optional(headers, {}),
    about: "Request headers; all but the harmless ones go to the link's own origin only",
    expects: 'an object of header names and one-line Latin-1 values',
    text: 'pairs',
    setBy: 'caller',
  },
  userAgent: {
    schema: v.optional(v.pipe(headerValue, v.nonEmpty()), USER_AGENT),
    about: 'The User-Agent header',
    expects: 'one line of Latin-1 text',
    text: 'string',
    setBy: 'caller',
  },
  language: {
    schema: v.optional(languages, 'en'),
    about: 'The language to ask sites for, in Accept-Language',
    expects: 'a language tag such as de or pt-BR, or a list such as "de, en;q=0.5"',
    text: 'string',
    setBy: 'caller',
  },
  fetch: {
    schema: v.optional(aFunction<Fetch>()),
    about: 'Sends every request in place of the built-in client',
    expects: 'a function like fetch',
    setBy: 'operator',
  },
  proxy: {
    schema: v.optional(v.union([v.literal(false), v.pipe(v.string(), v.nonEmpty())])),
    about: 'A proxy URL, in place of http_proxy, https_proxy and all_proxy',
    expects: 'a proxy URL, or false for none',
    text: 'string',
    setBy: 'operator',
  },
  allowPrivate: {
    schema: v.optional(v.union([v.boolean(), nonEmptyStrings]), false),
    about: 'Allow private addresses: all, or the listed ranges and hosts',
    expects: 'true, false or a list of ranges and hosts',
    text: 'list',
    setBy: 'operator',
  },
  allowFiles: {
    schema: v.optional(v.boolean(), false),
    about: 'Read file: URLs and paths from the local disk',
    expects: 'true or false',
    setBy: 'operator',
  },
  sideRequests: {
    schema: v.optional(v.boolean(), true),
    about: 'Make requests beyond the link itself, such as for /favicon.ico',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'caller',
  },
  robots: {
    schema: v.optional(v.boolean(), false),
    about: "Refuse what a site's robots.txt disallows",
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  siteRate: {
    schema: v.optional(v.pipe(v.number(), v.minValue(0.001), v.finite())),
    about: 'Requests a second to one site, such as 2 or 0.5',
    expects: 'a number of requests a second, at least 0.001',
    text: 'number',
    setBy: 'operator',
  },
  blockUrls: {
    schema: v.optional(nonEmptyStrings, []),
    about: 'Refuse URLs that begin with one of these',
    expects: 'a list of URL prefixes',
    text: 'list',
    setBy: 'operator',
  },
  blockTitles: {
    schema: v.optional(nonEmptyStrings, []),
    about: 'Refuse pages whose title contains one of these, in any case',
    expects: 'a list of texts',
    text: 'list',
    setBy: 'operator',
  },
} satisfies OptionTable

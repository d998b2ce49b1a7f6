import { homedir } from 'node:os'
import { join } from 'node:path'
import * as v from 'valibot'
import { DAY, duration, HOUR, previewerOptions } from '../model/options/cache.ts'
import { ALL_OPTIONS, type OptionValues } from '../model/options/index.ts'
import { listOf, type OptionTable, wholeNumber } from '../model/options/spec.ts'
import { parseRange } from '../net/guard/addresses.ts'
import { webUrl } from '../text/links/parse.ts'
import { jobSettings } from './jobs/settings.ts'

const text = v.pipe(v.string(), v.nonEmpty())
const origin = v.pipe(
  v.string(),
  v.check((given) => webUrl(given)?.href === `${webUrl(given)?.origin}/` && !given.includes('*')),
  v.transform((given) => new URL(given).origin),
)

/** An origin without a scheme, such as `localhost:3000`, allows both https and http. */
const originsOfAnyScheme = v.pipe(
  v.string(),
  v.transform((given) => (given.includes('//') ? [given] : [`https://${given}`, `http://${given}`])),
  v.array(origin),
)
const ranges = v.optional(
  listOf(
    v.pipe(
      v.string(),
      v.check((range) => parseRange(range) !== undefined),
    ),
  ),
  [],
)

function userDataFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'descry')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'descry')
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'descry')
}

const setting = <Schema extends v.GenericSchema, Form extends 'number' | 'boolean' | 'string' | 'list'>(
  form: Form,
  schema: Schema,
  about: string,
  expects: string,
) => ({ schema, about, expects, text: form, setBy: 'operator' as const })

const serverSettings = {
  port: setting(
    'number',
    v.optional(wholeNumber(0, 65_535), 3000),
    'The port to listen on; 0 picks a free one',
    'a port from 0 to 65535',
  ),
  host: setting(
    'string',
    v.optional(text, '127.0.0.1'),
    'The address to listen on; 127.0.0.1 by default',
    'an address or a host name',
  ),
  processes: setting(
    'number',
    v.optional(wholeNumber(1, 256), 1),
    'The number of processes that serve the port; they share all limits',
    'a whole number from 1 to 256',
  ),
  data: setting(
    'string',
    v.optional(text, userDataFolder),
    "The folder of the SQLite file; by default in the user's data folder",
    'the path of a folder',
  ),
  redis: setting(
    'string',
    v.optional(v.pipe(v.string(), v.regex(/^rediss?:\/\/./), v.url())),
    'The URL of a Redis server, so that instances share the cache, limits and jobs',
    'a URL such as redis://127.0.0.1:6379',
  ),
  publicUrl: setting(
    'string',
    v.optional(
      v.pipe(
        v.string(),
        v.regex(/^https?:\/\/[^?#]+$/i),
        v.url(),
        v.transform((url) => url.replace(/\/$/, '')),
      ),
    ),
    "The service's public URL; by default, the host of each request",
    'an http(s) URL with no query',
  ),
  apiKeys: setting(
    'list',
    v.optional(listOf(v.pipe(v.string(), v.regex(/^[\x21-\x39\x3b-\x7e]+(?::\d{1,15})?$/))), []),
    'API keys that callers must send; KEY:LIMIT gives a key its own rate limit',
    'a list of KEY or KEY:LIMIT, where a key is ASCII with no space, comma or colon',
  ),
  rateLimit: setting(
    'number',
    v.optional(wholeNumber(0), 2500),
    'The most links per key or IP address in each window; 0 for no limit',
    'a whole number',
  ),
  rateWindow: setting(
    'string',
    v.optional(duration(1000, 31 * DAY), HOUR),
    'The window of the rate limit',
    'a time from 1s to 31d',
  ),
  rateSliding: setting(
    'boolean',
    v.optional(v.boolean(), false),
    'Use a sliding rate limit window instead of a fixed one',
    'true or false',
  ),
  summalyClients: setting(
    'list',
    ranges,
    'Addresses and ranges that may call /compat/summaly with no key',
    'a list of addresses and ranges, such as 10.0.0.0/8',
  ),
  trustProxy: setting(
    'list',
    ranges,
    'Addresses and ranges of the proxies whose X-Forwarded headers are trusted',
    'a list of addresses and ranges, such as 10.0.0.0/8',
  ),
  corsOrigins: setting(
    'list',
    v.optional(
      v.pipe(
        v.array(v.union([v.literal('*'), originsOfAnyScheme])),
        v.transform((origins) => origins.flat()),
      ),
      [],
    ),
    'Origins whose pages may call the service, or *',
    'a list of origins such as https://example.com or localhost:3000, or *',
  ),
  headerOrigins: setting(
    'list',
    v.optional(listOf(origin), []),
    'Origins that may receive a sensitive --header, such as Authorization',
    'a list of origins such as https://wiki.example.com',
  ),
  allowRender: setting(
    'boolean',
    v.optional(v.boolean(), false),
    'Let callers ask for rendering and screenshots',
    'true or false',
  ),
  plugins: setting(
    'string',
    v.optional(text),
    'A module whose default export is a list of plugins',
    'the path of a module',
  ),
  secret: setting(
    'string',
    v.optional(v.pipe(v.string(), v.minLength(16))),
    'The key that signs image URLs; by default, one is generated and stored',
    'at least 16 characters',
  ),
  maxConcurrent: setting(
    'number',
    v.optional(wholeNumber(1), 256),
    'The most concurrent fetches; further requests get a 503',
    'a whole number, at least 1',
  ),
  maxWorkBytes: setting(
    'number',
    v.optional(wholeNumber(1)),
    "Each process's memory for large pages, files and replies; by default half of its memory, up to 256 MiB",
    'a whole number of bytes',
  ),
  sendTimeout: setting(
    'string',
    v.optional(duration(100, HOUR), 10_000),
    'Milliseconds before a client that has stopped reading its reply is dropped',
    'a time from 100ms to 1h',
  ),
  maxImageBytes: setting(
    'number',
    v.optional(wholeNumber(1), 10 * 1024 * 1024),
    'The largest image to fetch',
    'a whole number of bytes',
  ),
  maxImagePixels: setting(
    'number',
    v.optional(wholeNumber(1), 40_000_000),
    'The largest image to decode, in pixels',
    'a whole number, at least 1',
  ),
  logLevel: setting(
    'string',
    v.optional(v.picklist(['debug', 'info', 'warn', 'error', 'silent']), 'info'),
    'debug, info (the default), warn, error or silent',
    'debug, info, warn, error or silent',
  ),
} satisfies OptionTable

type ServiceTable = typeof serverSettings & typeof previewerOptions & typeof jobSettings

export const SERVICE_SETTINGS: ServiceTable = { ...serverSettings, ...previewerOptions, ...jobSettings }

export type ServiceSettings = OptionValues<ServiceTable>

/** The preview options that the operator may set for every caller. */
export const OPERATOR_OPTIONS: OptionTable = Object.fromEntries(
  Object.entries(ALL_OPTIONS).filter(
    ([name, spec]) =>
      spec.text && !Object.hasOwn(SERVICE_SETTINGS, name) && !['force', 'markdown', 'bare'].includes(name),
  ),
)

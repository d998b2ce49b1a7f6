import * as v from 'valibot'
import { DAY, MINUTE } from '../../model/options/cache.ts'
import { fetchingOptions } from '../../model/options/fetching.ts'
import { wholeNumber } from '../../model/options/spec.ts'
import { FIRECRAWL_FORMATS, type FirecrawlFormat, type FirecrawlViewOptions } from '../../views/compat/firecrawl.ts'
import { type CallerOptions, LINK, parameter, parameters } from '../http/parameters.ts'
import { badRequest } from '../http/problem.ts'

const milliseconds = (about: string) =>
  parameter('number', v.optional(wholeNumber(0)), about, 'a number of milliseconds')

const selectors = (about: string) =>
  parameter('list', v.optional(v.array(v.string()), []), about, 'a list of tag names or CSS selectors')

const TABLE = {
  url: LINK,
  formats: parameter(
    'list',
    v.optional(
      v.array(
        v.union([v.string(), v.looseObject({ type: v.pipe(v.string(), v.description('The name of the format')) })]),
      ),
      [],
    ),
    `Any of ${FIRECRAWL_FORMATS.join(', ')}; markdown by default`,
    'a list of names, or of objects with a type',
  ),
  onlyMainContent: parameter('boolean', v.optional(v.boolean(), true), 'Leave out menus and the like', 'true or false'),
  includeTags: selectors('Read only the elements that match these CSS selectors'),
  excludeTags: selectors('Leave out the elements that match these CSS selectors'),
  headers: fetchingOptions.headers,
  timeout: milliseconds('The time allowed'),
  maxAge: milliseconds('The maximum age of a cached copy; 0 forces a new fetch'),
  location: parameter(
    'json',
    v.optional(v.strictObject({ languages: v.optional(v.array(v.string())) })),
    'The languages to ask the site for',
    'an object with only languages, because Descry cannot choose a country',
  ),
}

const body = parameters(TABLE, 'refuse')

export const firecrawlBodySchema = body.jsonSchema

/** These fields only identify the client, so they are ignored. */
const CLIENT_LABELS = ['origin', 'integration']

/** Unsupported options are accepted with these JSON values, which match what Descry always does. */
const NO_OP_VALUES: Record<string, string[]> = {
  actions: ['[]'],
  blockAds: ['true'],
  fastMode: ['false'],
  mobile: ['false'],
  parsePDF: ['true'],
  parsers: ['["pdf"]', '[{"type":"pdf"}]'],
  proxy: ['"basic"', '"auto"'],
  removeBase64Images: ['true'],
  // The Python SDK sends `true` unasked. Certificates are verified whatever this says.
  skipTlsVerification: ['false', 'true'],
  storeInCache: ['true'],
  waitFor: ['0'],
  zeroDataRetention: ['false'],
}

const unsupported = (what: string, name: string): Error =>
  badRequest(`Descry does not support Firecrawl's ${what} ${JSON.stringify(name.slice(0, 100))}. Leave it out.`)

function keepOption([name, value]: [string, unknown]): boolean {
  if (value === null || CLIENT_LABELS.includes(name)) return false
  if (Object.hasOwn(TABLE, name)) return true
  if (Object.hasOwn(NO_OP_VALUES, name) && NO_OP_VALUES[name]?.includes(JSON.stringify(value))) return false
  throw unsupported('option', name)
}

function formatOf(given: string | { type: string }): FirecrawlFormat {
  const { type, ...more } = typeof given === 'string' ? { type: given } : given
  const format = FIRECRAWL_FORMATS.find((each) => each === type)
  if (!format) throw unsupported('format', type)
  const [unknown] = Object.entries(more).find(([, value]) => value !== false && value !== null) ?? []
  if (unknown) throw unsupported('option', `${type}.${unknown}`)
  return format
}

const toSelector = (tags: string[]): string | undefined => tags.filter((tag) => tag.trim()).join(', ') || undefined

/** Converts the body of a scrape request to view options and preview options. */
export function fromFirecrawlBody(given: unknown): { shape: FirecrawlViewOptions; options: CallerOptions } {
  const isObject = typeof given === 'object' && given !== null && !Array.isArray(given)
  const values = body.fromBody(isObject ? Object.fromEntries(Object.entries(given).filter(keepOption)) : given)
  const { url, formats, onlyMainContent, headers, timeout, maxAge, location } = values
  // The cache's shortest TTL is a minute, so a lower `maxAge` forces a new fetch.
  const force = maxAge !== undefined && maxAge < MINUTE
  const [included, excluded] = [toSelector(values.includeTags), toSelector(values.excludeTags)]
  const options = {
    contentSelector: included ?? (excluded && !onlyMainContent ? 'body' : undefined),
    contentExclude: excluded,
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    language: location?.languages?.join(',') || undefined,
    timeout: timeout || undefined,
    force,
    ttl: maxAge === undefined || force ? undefined : Math.min(maxAge, 31 * DAY),
  }
  return {
    shape: {
      sourceURL: url,
      formats: formats.length > 0 ? formats.map(formatOf) : ['markdown'],
      onlyMainContent,
      hasTags: Boolean(included ?? excluded),
    },
    options,
  }
}

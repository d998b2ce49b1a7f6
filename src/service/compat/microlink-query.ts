import * as v from 'valibot'
import { cacheOptions, DAY, duration } from '../../model/options/cache.ts'
import { fetchingOptions } from '../../model/options/fetching.ts'
import { ruleOptions } from '../../model/options/rules.ts'
import type { MicrolinkShape } from '../../views/compat/microlink.ts'
import { META_FIELDS } from '../../views/compat/microlink.ts'
import { type CallerOptions, flagParameter, LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { badRequest } from '../http/problem.ts'

const unchecked = <Spec extends object>(spec: Spec) => ({ ...spec, schema: v.optional(v.unknown()) })
const pixels = (about: string) => parameter('number', v.optional(v.number()), about, 'a number of pixels')

const TABLE = {
  url: LINK,
  // These are checked as options of the preview.
  data: unchecked(ruleOptions.data),
  headers: unchecked(fetchingOptions.headers),
  ttl: cacheOptions.ttl,
  staleTtl: cacheOptions.staleTtl,
  force: cacheOptions.force,
  timeout: parameter('string', v.optional(duration(1, DAY)), 'The time allowed', 'milliseconds, or a time such as 5s'),
  meta: parameter('boolean', v.optional(v.boolean(), true), 'Give the usual fields', 'true or false'),
  ...Object.fromEntries(
    META_FIELDS.map((name) => [
      `meta.${name}`,
      parameter('boolean', v.optional(v.boolean()), `Pick or drop ${name}`, 'true or false'),
    ]),
  ),
  video: flagParameter('Add the video'),
  audio: flagParameter('Add the audio'),
  iframe: flagParameter('Add the embed'),
  'iframe.maxWidth': pixels('The widest embed wanted'),
  'iframe.maxHeight': pixels('The tallest embed wanted'),
  prerender: parameter(
    'boolean',
    v.optional(v.union([v.boolean(), v.literal('auto')])),
    'Render in a browser; auto does so only where the operator allows it',
    'true, false or auto',
  ),
  ping: parameter(
    'boolean',
    v.optional(v.boolean(), true),
    'Fetch the type and size of images and media',
    'true or false',
  ),
  filter: parameter(
    'list',
    v.optional(v.array(v.string())),
    'Give only these keys, such as title,image.url',
    'a list of keys',
  ),
}

const query = parameters(TABLE, 'refuse')

export const microlinkQuerySchema = query.jsonSchema

const LACKING = new Set(
  `adblock animations cacheKey click codeScheme colorScheme device embed filename function insights javascript mediaType
  modules palette pdf prompt proxy retry screenshot scripts scroll stream styles viewport waitForSelector
  waitForTimeout waitUntil`.split(/\s+/),
)

/** Microlink's parameters as a link, options of the preview, what to show of it, and whether to measure its files. */
export function fromMicrolinkQuery(
  given: unknown,
  mayRender = false,
): { url: string; options: CallerOptions; shape: MicrolinkShape; measures: boolean } {
  const supported = Object.entries(given as Query).filter(([name, value]) => {
    const [first = ''] = name.split('.', 1)
    // The mql client writes an option that was left undefined as that word.
    if (value === 'undefined') return false
    // To spare one kind of file the check is only a hint: no address is dropped for failing it.
    if (/^ping\.(?:image|logo|video|audio)$/.test(name)) return false
    if (!LACKING.has(first)) return true
    // Microlink's own components send every feature that they know, turned off.
    if (value === 'false' && name === first) return false
    throw badRequest(`Descry does not have Microlink's "${first}". Leave it out.`)
  })
  const values = query.fromQuery(Object.fromEntries(supported))
  const isGiven = (name: string): boolean => supported.some(([each]) => each === name)
  const { url, data, headers, timeout, force, prerender, meta, video, audio, ping, filter } = values
  const [maxWidth, maxHeight] = [values['iframe.maxWidth'], values['iframe.maxHeight']]

  const wishOf = (name: string): unknown => (values as Record<string, unknown>)[`meta.${name}`]
  const picksSome = META_FIELDS.some((name) => wishOf(name) === true)
  const fields = meta ? META_FIELDS.filter((name) => wishOf(name) ?? !picksSome) : []
  const showsFiles = video || audio || fields.includes('image') || fields.includes('logo')
  const options = {
    data,
    headers,
    timeout,
    maxWidth,
    maxHeight,
    force: force || undefined,
    ttl: isGiven('ttl') ? values.ttl : undefined,
    staleTtl: isGiven('staleTtl') ? values.staleTtl : undefined,
    render: prerender === 'auto' && !mayRender ? undefined : prerender,
  }
  const iframe = values.iframe || maxWidth !== undefined || maxHeight !== undefined
  return {
    url,
    options: Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    measures: ping && showsFiles,
    shape: { fields, video, audio, iframe, filter },
  }
}

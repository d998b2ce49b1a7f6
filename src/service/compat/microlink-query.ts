import * as v from 'valibot'
import { cacheOptions, DAY, duration } from '../../model/options/cache.ts'
import { fetchingOptions } from '../../model/options/fetching.ts'
import { ruleOptions } from '../../model/options/rules.ts'
import type { MicrolinkViewOptions } from '../../views/compat/microlink.ts'
import { META_FIELDS } from '../../views/compat/microlink.ts'
import { type CallerOptions, flagParameter, LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { badRequest } from '../http/problem.ts'
import { CAPTURE_KINDS, type CaptureKind } from '../images/capture.ts'

const unchecked = <Spec extends object>(spec: Spec) => ({ ...spec, schema: v.optional(v.unknown()) })
const pixels = (about: string) => parameter('number', v.optional(v.number()), about, 'a number of pixels')

const TABLE = {
  url: LINK,
  // These two are validated later, as preview options.
  data: unchecked(ruleOptions.data),
  headers: unchecked(fetchingOptions.headers),
  ttl: cacheOptions.ttl,
  staleTtl: cacheOptions.staleTtl,
  force: cacheOptions.force,
  timeout: parameter('string', v.optional(duration(1, DAY)), 'The time allowed', 'milliseconds, or a time such as 5s'),
  meta: parameter('boolean', v.optional(v.boolean(), true), 'Return the default fields', 'true or false'),
  ...Object.fromEntries(
    META_FIELDS.map((name) => [
      `meta.${name}`,
      parameter('boolean', v.optional(v.boolean()), `Include or exclude ${name}`, 'true or false'),
    ]),
  ),
  video: flagParameter('Add the video'),
  audio: flagParameter('Add the audio'),
  iframe: flagParameter('Add the embed'),
  'iframe.maxWidth': pixels('The maximum width of the embed'),
  'iframe.maxHeight': pixels('The maximum height of the embed'),
  'meta.logo.square': flagParameter('Prefer a square logo'),
  palette: flagParameter('Add the colours of the image and the logo'),
  screenshot: flagParameter('Add a screenshot; it needs --allow-render'),
  pdf: flagParameter('Add the page as a PDF; it needs --allow-render'),
  embed: parameter('string', v.optional(v.string()), 'Return only this field, such as title or image.url', 'a field'),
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
    'Return only these keys, such as title,image.url',
    'a list of keys',
  ),
}

const query = parameters(TABLE, 'refuse')

export const microlinkQuerySchema = query.jsonSchema

const UNSUPPORTED = new Set(
  `adblock animations cacheKey click codeScheme colorScheme device filename function insights javascript mediaType
  modules prompt proxy retry scripts scroll stream styles viewport waitForSelector waitForTimeout waitUntil`.split(
    /\s+/,
  ),
)
/** These match what Descry's captures always do, so they are accepted. */
const CAPTURE_DEFAULTS = ['screenshot.type=jpeg', 'screenshot.fullPage=false', 'pdf.format=A4', 'pdf.landscape=false']

/** Returns the parameter in the form to validate, or an empty list if it has no effect. */
function normaliseParameter([name, value]: [string, Query[string]]): [string, Query[string]][] {
  const [first = ''] = name.split('.', 1)
  // The mql client sends an undefined option as the string "undefined".
  if (value === 'undefined') return []
  // Turning off `ping` for one kind of file can be ignored, because Descry never drops a URL that fails the check.
  if (/^ping\.(?:image|logo|video|audio)$/.test(name)) return []
  if (CAPTURE_DEFAULTS.includes(`${name}=${value}`)) return [[first, 'true']]
  const isCaptureOption = name !== first && CAPTURE_KINDS.some((kind) => kind === first)
  // Microlink's own components send every feature that they know of, set to false.
  if (value === 'false' && name === first && (UNSUPPORTED.has(first) || name === 'embed')) return []
  if (!UNSUPPORTED.has(first) && !isCaptureOption) return [[name, value]]
  throw badRequest(
    `Descry does not support Microlink's "${isCaptureOption ? name.slice(0, 100) : first}". Leave it out.`,
  )
}

export interface MicrolinkRequest {
  url: string
  options: CallerOptions
  shape: MicrolinkViewOptions
  /** The extra parts that the preview must include. */
  parts: ('probe' | 'colors')[]
  captures: CaptureKind[]
  squareIcon?: true
  /** The path of the field to send as the whole response. */
  embed?: string[]
}

export function fromMicrolinkQuery(given: unknown, mayRender = false): MicrolinkRequest {
  const supported = Object.entries(given as Query).flatMap(normaliseParameter)
  const embed = supported
    .findLast(([name]) => name === 'embed')?.[1]
    ?.toString()
    .split('.')
  // Embedding a field implies requesting it.
  const implied = [...CAPTURE_KINDS, 'video', 'audio', 'iframe']
    .filter((name) => name === embed?.[0])
    .map((name) => [name, 'true'])
  const values = query.fromQuery(Object.fromEntries([...supported, ...implied]))
  const isGiven = (name: string): boolean => supported.some(([each]) => each === name)
  const { url, data, headers, timeout, force, prerender, meta, video, audio, ping, filter } = values
  const [maxWidth, maxHeight] = [values['iframe.maxWidth'], values['iframe.maxHeight']]

  const metaFlagOf = (name: string): unknown => (values as Record<string, unknown>)[`meta.${name}`]
  const picksSome = META_FIELDS.some((name) => metaFlagOf(name) === true)
  const squareIcon = values['meta.logo.square'] || undefined
  const isNamed = (name: string): boolean => name === embed?.[0] || (name === 'logo' && isGiven('meta.logo.square'))
  const fields = META_FIELDS.filter((name) => isNamed(name) || (meta && (metaFlagOf(name) ?? !picksSome)))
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
    shape: { fields, video, audio, iframe, filter },
    parts: [
      ...((ping && showsFiles) || squareIcon ? (['probe'] as const) : []),
      ...(values.palette ? (['colors'] as const) : []),
    ],
    captures: CAPTURE_KINDS.filter((kind) => values[kind]),
    squareIcon,
    embed,
  }
}

import * as v from 'valibot'
import { DescryError } from '../errors.ts'
import type { Rules } from '../rules.ts'
import { suggestName } from '../suggest-name.ts'
import { cacheOptions, previewerOptions } from './cache.ts'
import { contentOptions } from './content.ts'
import { embedOptions } from './embeds.ts'
import { fetchingOptions } from './fetching.ts'
import { overrideOptions } from './overrides.ts'
import { readingOptions, textOptions } from './reading.ts'
import { ruleOptions } from './rules.ts'
import type { OptionSpec, OptionTable } from './spec.ts'

type PreviewTable = typeof fetchingOptions &
  typeof readingOptions &
  typeof contentOptions &
  typeof overrideOptions &
  typeof embedOptions &
  typeof ruleOptions

/**
 * The single definition of the options. Their types, validation, flags and API reference are all derived from it.
 *
 * Each entry is described twice. Its TSDoc comment reaches editors through the derived types, and its `about` is the
 * shorter line for `--help`.
 */
export const PREVIEW_OPTIONS: PreviewTable = {
  ...fetchingOptions,
  ...readingOptions,
  ...contentOptions,
  ...overrideOptions,
  ...embedOptions,
  ...ruleOptions,
}

export const ALL_OPTIONS: OptionTable = { ...PREVIEW_OPTIONS, ...cacheOptions, ...textOptions }

type OptionInputs<Table extends OptionTable> = { [Name in keyof Table]?: v.InferInput<Table[Name]['schema']> }
export type OptionValues<Table extends OptionTable> = {
  readonly [Name in keyof Table]: v.InferOutput<Table[Name]['schema']>
}

/**
 * The options of `preview` and `extract`. `R` is the type of the selector rules in `data`.
 *
 * @example
 * await preview('example.com/post', { timeout: 5000, include: ['content'] })
 */
export type Options<R extends Rules = Rules> = Omit<OptionInputs<PreviewTable & typeof cacheOptions>, 'data'> & {
  /**
   * Selector rules by name. Their results are returned in `preview.data` under the same names.
   *
   * @example
   * const { data } = await preview(link, { data: { price: { selector: '.price', type: 'number' } } })
   */
  data?: R
}
/** The options of `previewText`: those of `preview`, and those that control how links are found in the text. */
export type TextOptions<R extends Rules = Rules> = Options<R> & OptionInputs<typeof textOptions>
/** The options of `createPreviewer`: the defaults for its calls, and the settings of its cache. */
export type PreviewerOptions<R extends Rules = Rules> = TextOptions<R> & OptionInputs<typeof previewerOptions>

/** The options after validation, with every default filled in. */
export type Settings = OptionValues<PreviewTable & typeof cacheOptions & typeof textOptions> & {
  /** Prefers the screenshot to the link's own image. Only the service sets it. */
  readonly screenshotFirst?: true
  /** Prints the page to `data.pdf` instead of taking a screenshot. Only the service sets it. */
  readonly printsPdf?: true
  /** Makes probing skip an icon that is not square, if there is another. Only the service sets it. */
  readonly squareIcon?: true
  /** Skips an SVG in favour of the next image. Only the service sets it. */
  readonly rasterOnly?: true
  /** Prefers a frame to a provider's script, and takes any Twitter player card for a video. Only the service sets it. */
  readonly prefersFrames?: true
}

const DEFAULTS = Object.fromEntries(
  Object.entries(ALL_OPTIONS).map(([name, { schema }]) => [name, v.parse(schema, undefined)]),
) as Settings

/** Validates a caller's options and merges them over `base`. */
export function settingsFrom(options: unknown, base: Settings = DEFAULTS): Settings {
  if (options === undefined || options === null) return base
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw new DescryError('invalid_option', 'Options must be an object, such as { timeout: 5000 }.')
  }
  const settings: Record<string, unknown> = { ...base }
  for (const [name, value] of Object.entries(options)) {
    const spec = Object.hasOwn(ALL_OPTIONS, name) ? ALL_OPTIONS[name] : undefined
    if (!spec) throw unknownOption(name)
    if (value !== undefined) settings[name] = parseOption(name, spec, value)
  }
  return checkStaleTtl(settings as Settings, options)
}

function checkStaleTtl(settings: Settings, given: Options): Settings {
  if (settings.staleTtl === false || settings.staleTtl <= settings.ttl) return settings
  // A call may pass a `ttl` below the previewer's `staleTtl`. That is not an error: the entry just never becomes stale.
  if (given.staleTtl === undefined) return { ...settings, staleTtl: false }
  const message = `The option "staleTtl" must not be above ttl, which is ${settings.ttl} ms. Lower it, or raise ttl.`
  throw new DescryError('invalid_option', message)
}

/**
 * Returns the validated value, or the default, of each option in `table`. Names that are not in the table are ignored.
 */
export function parseOptions<Table extends OptionTable>(
  table: Table,
  given: Record<string, unknown>,
): OptionValues<Table> {
  const values: Record<string, unknown> = {}
  for (const name in table) values[name] = parseOption(name, table[name] as OptionSpec, given[name])
  return values as OptionValues<Table>
}

function parseOption(name: string, { schema, expects }: OptionSpec, value: unknown): unknown {
  const result = v.safeParse(schema, value, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  const path = v.getDotPath(issue)
  // The message does not quote the value, because it may be a secret.
  const message = expects
    ? `The option "${name}" must be ${expects}.${path && Number.isNaN(Number(path)) ? ` Check "${path}".` : ''}`
    : `The option "${path ? `${name}.${path}` : name}" is not valid: ${issue.message}`
  throw new DescryError('invalid_option', message)
}

function unknownOption(name: string): DescryError {
  if (Object.hasOwn(previewerOptions, name)) {
    return new DescryError('invalid_option', `The option "${name}" belongs to a previewer. Pass it to createPreviewer.`)
  }
  const names = Object.keys(ALL_OPTIONS)
  const near = suggestName(name, [...names, ...Object.keys(previewerOptions)])
  const remedy = near ? `Did you mean "${near}"?` : `The options are ${names.join(', ')}.`
  return new DescryError('invalid_option', `There is no option "${name}". ${remedy}`)
}

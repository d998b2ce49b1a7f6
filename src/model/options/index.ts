import * as v from 'valibot'
import { DescryError } from '../errors.ts'
import type { Rules } from '../rules.ts'
import { suggestName } from '../suggest-name.ts'
import { cacheOptions, previewerOptions } from './cache.ts'
import { embedOptions } from './embeds.ts'
import { fetchingOptions } from './fetching.ts'
import { overrideOptions } from './overrides.ts'
import { readingOptions, textOptions } from './reading.ts'
import { ruleOptions } from './rules.ts'
import type { OptionSpec, OptionTable } from './spec.ts'

type PreviewTable = typeof fetchingOptions &
  typeof readingOptions &
  typeof overrideOptions &
  typeof embedOptions &
  typeof ruleOptions

/** The one definition of the options: their types, checks, flags and reference all come from it. */
export const PREVIEW_OPTIONS: PreviewTable = {
  ...fetchingOptions,
  ...readingOptions,
  ...overrideOptions,
  ...embedOptions,
  ...ruleOptions,
}

export const ALL_OPTIONS: OptionTable = { ...PREVIEW_OPTIONS, ...cacheOptions, ...textOptions }

type OptionInputs<Table extends OptionTable> = { [Name in keyof Table]?: v.InferInput<Table[Name]['schema']> }
export type OptionValues<Table extends OptionTable> = {
  readonly [Name in keyof Table]: v.InferOutput<Table[Name]['schema']>
}

export type Options<R extends Rules = Rules> = Omit<OptionInputs<PreviewTable & typeof cacheOptions>, 'data'> & {
  data?: R
}
export type TextOptions<R extends Rules = Rules> = Options<R> & OptionInputs<typeof textOptions>
export type PreviewerOptions<R extends Rules = Rules> = TextOptions<R> & OptionInputs<typeof previewerOptions>

/** Options after checking, with every default filled in. */
export type Settings = OptionValues<PreviewTable & typeof cacheOptions & typeof textOptions> & {
  /** Set by the service alone: the screenshot goes before any picture of the link's own. */
  readonly screenshotFirst?: true
  /** Set by the service alone: the page is printed in place of its screenshot, and the file is `data.pdf`. */
  readonly printsPdf?: true
  /** Set by the service alone: probing passes over an icon that is not square, if there is another. */
  readonly squareIcon?: true
  /** Set by the service alone: an SVG is passed over for the next picture. */
  readonly rasterOnly?: true
}

const DEFAULTS = Object.fromEntries(
  Object.entries(ALL_OPTIONS).map(([name, { schema }]) => [name, v.parse(schema, undefined)]),
) as Settings

/** Checks a caller's options and lays them over `base`. */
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
  // A short ttl in one call is no fault of that call's: the previewer's staleTtl is just never reached.
  if (given.staleTtl === undefined) return { ...settings, staleTtl: false }
  const message = `The option "staleTtl" must not be above ttl, which is ${settings.ttl} ms. Lower it, or raise ttl.`
  throw new DescryError('invalid_option', message)
}

/** The value of each entry of a table, checked, or its default. Names that the table lacks are passed over. */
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
  // The value is not quoted: it may be a secret.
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

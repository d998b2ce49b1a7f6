import * as v from 'valibot'
import type { Plugin } from '../plugin.ts'
import { FIELD_NAMES } from '../preview.ts'
import { normalizeAttr, type Rules } from '../rules.ts'
import { findRulesProblem, quoteForMessage } from '../validate-rules.ts'
import { type OptionTable, wholeNumber } from './spec.ts'

const PLUGIN_KEYS = ['name', 'test', 'sources', 'data', 'resolve']

const schemaCheckedBy = <T>(findProblem: (value: unknown) => string | undefined): v.GenericSchema<T> =>
  v.custom<T>(
    (value) => findProblem(value) === undefined,
    ({ input }) => findProblem(input) ?? '',
  )

function findPluginProblem(plugin: Plugin | undefined, index: number): string | undefined {
  if (typeof plugin !== 'object' || typeof plugin?.name !== 'string' || !plugin.name) {
    return `plugin ${index + 1} must be an object with a name. Pass a metascraper bundle through fromMetascraper.`
  }
  const { name, test, sources = {}, data = {}, resolve } = plugin
  const withPluginName = (problem: string): string => `the plugin ${quoteForMessage(name)} ${problem}`
  if (!plugin.sources && !plugin.data && !resolve)
    return withPluginName(
      `does nothing, because it has no sources, data or resolve. The valid keys are ${PLUGIN_KEYS.join(', ')}.`,
    )
  if (test && typeof test !== 'function' && !(test instanceof RegExp))
    return withPluginName('needs a RegExp or a function as its test.')
  if (resolve && typeof resolve !== 'function') return withPluginName('needs a function as its resolve.')
  if ([sources, data].some((table) => typeof table !== 'object' || !table))
    return withPluginName('needs an object as its sources and as its data.')
  const unknownField = Object.keys(sources).find((key) => !FIELD_NAMES.some((field) => field === key))
  if (unknownField)
    return withPluginName(`has a source for ${quoteForMessage(unknownField)}, which is not a field. Put it under data.`)
  const [key] =
    [...Object.entries(sources), ...Object.entries(data)].find(([, given]) =>
      [given ?? []].flat().some((source) => typeof source !== 'function'),
    ) ?? []
  return key && withPluginName(`needs a function, or a list of them, for ${quoteForMessage(key)}.`)
}

const findPluginsProblem = (plugins: unknown): string | undefined =>
  Array.isArray(plugins) ? [...plugins].map(findPluginProblem).find(Boolean) : 'it must be a list of plugins.'

function reviveAttr(key: string, value: unknown): unknown {
  if (key !== 'attr') return value
  const normalize = (item: unknown): unknown => (typeof item === 'string' ? normalizeAttr(item) : item)
  return Array.isArray(value) ? value.map(normalize) : normalize(value)
}

export const ruleOptions = {
  data: {
    // The rules are copied, so that the caller cannot change them after they have been validated.
    schema: v.optional(
      v.pipe(
        schemaCheckedBy<Rules>(findRulesProblem),
        v.transform((rules): Rules => JSON.parse(JSON.stringify(rules), reviveAttr)),
      ),
    ),
    about: 'Selector rules by name. Their results are returned in data',
    text: 'json',
    setBy: 'caller',
  },
  /** Plugins, which add sources for fields or resolve links without fetching them. */
  plugins: {
    schema: v.optional(schemaCheckedBy<readonly Plugin[]>(findPluginsProblem), []),
    about: 'Plugins that add sources for fields or resolve links',
    setBy: 'operator',
  },
  /**
   * Runs the page's scripts in Chromium before reading it. With `'auto'`, Descry renders only a page that is an empty
   * app shell. It needs Chromium and the `playwright-core` package.
   * @defaultValue false
   */
  render: {
    schema: v.optional(v.union([v.boolean(), v.literal('auto')]), false),
    about: "Run the page's scripts in Chromium. With auto, render only a page that is an empty app shell",
    expects: 'true, false or "auto"',
    text: 'string',
    setBy: 'caller',
  },
  /**
   * The path of the Chromium or Chrome to render with. By default, Descry searches `PATH` and the usual install
   * folders.
   */
  browserPath: {
    schema: v.optional(v.pipe(v.string(), v.nonEmpty())),
    about: 'The path of the Chromium to render with, if it is not on PATH',
    expects: 'the path of Chromium or Chrome',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * The most pages to render at a time.
   * @defaultValue 4
   */
  maxBrowserPages: {
    schema: v.optional(wholeNumber(1, 100), 4),
    about: 'The most pages to render at a time',
    expects: 'a whole number from 1 to 100',
    text: 'number',
    setBy: 'operator',
  },
} satisfies OptionTable

import * as v from 'valibot'
import { DescryError, messageOf } from '../../../model/errors.ts'
import { FRAME_PERMISSIONS, type FramePermission } from '../../../model/frames.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import type { PlatformEntry, PlatformTable } from './match.ts'

/** The placeholders that any template may use, besides the entry's own `params` and `pageParams`. */
const BUILT_IN_PLACEHOLDER = /^(?:id\d?|url|embedHost|googleMapsKey)$/
/** A placeholder may fill the first label of the host but no other part of it, so a value cannot change the site. */
const FIXED_SITE = /^https?:\/\/(?:\{\w+\}\.)?[^\s/?#{}@\\]+(?:[/?#]\S*)?$/
const APP_SCHEME = /^(?!(?:javascript|vbscript|data|blob|file|about|https?):)[a-z][a-z\d+.-]*:\S*$/i

const NEEDS = Object.keys(FRAME_PERMISSIONS) as FramePermission[]
const MATCHING_FIELDS = ['domains', 'extractors', 'idValidator', 'webLink']
const TEMPLATE_FIELDS = ['player', 'thumbnail', 'permalink', 'title', 'fields', 'params']

const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'))
const listOf = <T>(item: v.GenericSchema<T>): v.GenericSchema<T[]> =>
  v.pipe(v.array(item, 'must be a list'), v.nonEmpty('must not be empty'))
const oneOrList = (item: v.GenericSchema<string>): v.GenericSchema<string | string[]> =>
  v.lazy((input) => (Array.isArray(input) ? listOf(item) : item))
const pixels = v.optional(v.pipe(v.number('must be a number of pixels'), v.minValue(1, 'must be at least 1')))

function findPatternError(source: string, needsGroup: boolean): string | undefined {
  try {
    // The empty alternative makes the pattern match '', and the length of that match reveals the number of groups.
    const groups = (new RegExp(`${new RegExp(source).source}|`).exec('')?.length ?? 1) - 1
    return needsGroup && groups === 0 ? 'must have a group, in round brackets, around the value' : undefined
  } catch (error) {
    return `must be a regular expression (${messageOf(error).split(': ').at(-1)})`
  }
}

const pattern = (needsGroup = true): v.GenericSchema<string> =>
  v.pipe(
    v.string('must be text'),
    v.rawCheck(({ dataset, addIssue }) => {
      const message = dataset.typed && findPatternError(dataset.value, needsGroup)
      if (message) addIssue({ message })
    }),
  )

const domain = v.pipe(
  text,
  v.transform((name) => (/[\s/:*@?#]/.test(name) ? '' : (parseUrl(`https://${name}`)?.hostname ?? ''))),
  v.regex(/^[^.]/, 'must be a host name such as example.com, with no scheme, path or *'),
)
const webTemplate = v.pipe(text, v.regex(FIXED_SITE, 'must be an http(s) URL with a fixed site'))
const onlyId = v.check<string, string>(
  (link) => !/\{(?!id\d?\})/.test(link),
  'may contain no placeholder except {id} and its parts',
)
const namedPatterns = v.optional(v.record(v.string(), pattern(), 'must be an object that maps names to patterns'))
const rules = v.optional(
  listOf(v.object({ from: text, pattern: v.optional(pattern()), value: v.optional(text) }, 'must be an object')),
)

const entrySchema: v.GenericSchema<unknown, PlatformEntry> = v.object(
  {
    name: text,
    kind: v.optional(text),
    icon: v.optional(v.string('must be text')),
    color: v.optional(
      v.pipe(text, v.regex(/^(?:#[\da-f]{3,8}|[a-z]+|(?:rgb|hsl)a?\([\d\s.,%/]+\))$/i, 'must be a CSS colour')),
    ),
    domains: listOf(domain),
    extractors: listOf(pattern()),
    idValidator: v.optional(pattern(false)),
    deepLink: v.optional(
      v.pipe(
        text,
        v.check(
          (link) => APP_SCHEME.test(link) || FIXED_SITE.test(link),
          "must be a URL with an app's scheme, or https",
        ),
        onlyId,
      ),
    ),
    webLink: v.optional(v.pipe(webTemplate, onlyId, v.includes('{id', 'must contain {id}'))),
    media: v.optional(v.picklist(['video', 'audio', 'image'], 'must be "video", "audio" or "image"')),
    params: namedPatterns,
    pageParams: namedPatterns,
    permalink: v.optional(oneOrList(webTemplate)),
    oembed: v.optional(v.pipe(webTemplate, v.url('must be a URL'))),
    title: v.optional(oneOrList(text)),
    player: v.optional(
      v.object(
        {
          src: oneOrList(v.pipe(webTemplate, v.startsWith('https:', 'must be https'))),
          width: pixels,
          height: pixels,
          needs: v.optional(v.array(v.picklist(NEEDS, `must be one of ${NEEDS.join(', ')}`), 'must be a list')),
        },
        'must be an object',
      ),
    ),
    thumbnail: v.optional(
      v.object(
        {
          url: oneOrList(webTemplate),
          width: pixels,
          height: pixels,
          beatsPage: v.optional(v.boolean('must be true or false')),
        },
        'must be an object',
      ),
    ),
    fields: v.optional(
      v.strictObject(
        { title: rules, description: rules, authors: rules, published: rules },
        'must be title, description, authors or published',
      ),
    ),
    samples: v.optional(v.record(v.string(), text, 'must be an object that maps links to their ids')),
  },
  'must be an object',
)

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Returns the first placeholder that is neither built in nor one of the entry's parameters, with its field. */
function findUnknownPlaceholder(entry: PlatformEntry): [field: string, name: string] | undefined {
  const known = Object.keys({ ...entry.params, ...entry.pageParams })
  const sources = Object.values(entry.fields ?? {}).flatMap((list) => list.map(({ from }) => from))
  const { permalink, title, player, thumbnail } = entry
  const templates = { permalink, title, 'player.src': player?.src, 'thumbnail.url': thumbnail?.url, fields: sources }
  for (const [field, template] of Object.entries(templates))
    for (const [, name = ''] of String(template).matchAll(/\{(\w+)\??\}/g))
      if (!BUILT_IN_PLACEHOLDER.test(name) && !known.includes(name)) return [field, name]
  return undefined
}

function parseEntry(given: object, toError: (problem: string) => DescryError): PlatformEntry {
  const present = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null))
  const result = v.safeParse(entrySchema, present, { abortEarly: true })
  if (!result.success) {
    const [issue] = result.issues
    throw toError(`is not valid: "${v.getDotPath(issue)}" ${issue.input === undefined ? 'is missing' : issue.message}`)
  }
  const { webLink, deepLink, player, fields } = result.output
  if (!webLink && (deepLink || !(player || fields))) throw toError('is not valid: "webLink" is missing')
  const [field, name] = findUnknownPlaceholder(result.output) ?? []
  if (field) throw toError(`is not valid: "${field}" uses {${name}}, which is not in "params"`)
  return result.output
}

/** If a user's entry changes how a built-in entry matches links, this keeps the original patterns as `builtIn`. */
function inheritMatching(given: object, baseEntry: PlatformEntry | undefined): Pick<PlatformEntry, 'builtIn'> {
  if (!baseEntry || !MATCHING_FIELDS.some((field) => field in given)) return {}
  const { domains, extractors, idValidator, webLink } = baseEntry
  return {
    builtIn: { domains, extractors, idValidator, webLink, leads: !TEMPLATE_FIELDS.some((field) => field in given) },
  }
}

/**
 * Validates the content of a platform file and merges it into `base`. New keys are placed first. An entry whose key is
 * in `base` changes only the fields that it lists, and `null` removes an entry or a field. `label` names the file in
 * error messages.
 */
export function parsePlatformTable(
  file: unknown,
  label: string,
  base: PlatformTable = { platforms: {} },
): PlatformTable {
  if (!isObject(file) || !isObject(file.platforms)) {
    throw new DescryError(
      'invalid_option',
      `${label} must have the form { "version": 1, "platforms": { key: entry } }.`,
    )
  }
  const added = Object.keys(file.platforms).filter((key) => !Object.hasOwn(base.platforms, key))
  const entries = new Map<string, PlatformEntry | undefined>(added.map((key) => [key, undefined]))
  for (const [key, entry] of Object.entries(base.platforms)) entries.set(key, entry)
  for (const [key, given] of Object.entries(file.platforms)) {
    const toError = (problem: string): DescryError =>
      new DescryError('invalid_option', `In ${label}, the platform "${key}" ${problem}.`)
    if (!/^[a-z\d][\w.-]*$/i.test(key)) throw toError('must have a key of letters, digits and hyphens')
    const baseEntry = entries.get(key)
    if (given === null) entries.delete(key)
    else if (!isObject(given)) throw toError('must be an object, or null to remove the entry')
    else entries.set(key, { ...parseEntry({ ...baseEntry, ...given }, toError), ...inheritMatching(given, baseEntry) })
  }
  return { platforms: Object.fromEntries(entries) as PlatformTable['platforms'] }
}

import * as v from 'valibot'
import { fields } from '../fields/index.ts'
import { cleanImage } from '../fields/shared/media.ts'
import { parseContentType } from '../model/content-type.ts'
import { DescryError } from '../model/errors.ts'
import { FIELD_SCHEMAS, mediaSchema } from '../model/field-schemas.ts'
import { type Options, settingsFrom } from '../model/options/index.ts'
import { createPlan } from '../model/plan.ts'
import { FIELD_NAMES, type FieldValues, type Preview } from '../model/preview.ts'
import { type Diagnostic, toWarning } from '../model/warnings.ts'
import { winnerOf } from '../readers/evidence.ts'
import { callerClaim, invalidValueWarning, overrideClaims } from '../readers/rules/overrides.ts'
import { findPlatformMatchSync, tableClaims, withPlayerPermissions } from '../readers/sites/reader/normalize.ts'
import { publicHref, webUrl } from '../text/links/parse.ts'
import { urlOfContent } from './input.ts'
import { STORED_PARTS } from './stored-preview.ts'

/**
 * Cleans a stored or hand-written preview by the same rules as a fetched one. It makes no request. Only `url` is
 * required, and the platform table adds what it knows about that URL. An unusable value is dropped with a warning.
 *
 * @example
 * normalize({ url: 'example.com/post', title: ' Tides &amp; times ', image: '/cover.png' }).image?.url
 * // 'https://example.com/cover.png'
 */
export function normalize(stored: object, options?: Options): Preview {
  const given: Record<string, unknown> = typeof stored === 'object' ? { ...stored } : {}
  if (!given.url)
    throw new DescryError('invalid_url', 'normalize takes an object with a url, such as a stored preview.')
  const settings = settingsFrom(options)
  const url = urlOfContent({ url: given.url as string, body: '' })
  const warnings: Diagnostic[] = []
  const pick = <Table extends Record<string, v.GenericSchema>>(table: Table) => pickValid(table, given, warnings)

  const context = { link: url, settings, fields, warnings }
  const match = createPlan(settings).usesSites ? findPlatformMatchSync(url, settings, warnings) : undefined
  // A preview that names its platform has already been matched against the table, so a missing player is deliberate.
  const known = match && !given.platform ? tableClaims(match, settings) : []
  const evidence = {
    url,
    settings,
    claims: [...overrideClaims(context), callerClaim('stored', pick(FIELD_SCHEMAS), context), ...known],
  }
  const values: Partial<FieldValues> = Object.fromEntries(
    FIELD_NAMES.filter((name) => settings.overrides?.[name] !== null).map((name) => [
      name,
      winnerOf(fields.candidates(name, evidence))?.value,
    ]),
  )
  const { requestedUrl, mime, warnings: earlier = [], ...parts } = pick(STORED_PARTS)
  const { thumbnail } = pick({ thumbnail: mediaSchema })
  const script = webUrl((given.embed as { script?: string } | undefined)?.script?.toString())

  const preview = {
    url: publicHref(url),
    requestedUrl: requestedUrl ?? publicHref(url),
    ...values,
    authors: values.authors ?? [],
    keywords: values.keywords ?? [],
    feeds: values.feeds ?? [],
    embed: values.embed && {
      ...(match ? withPlayerPermissions(values.embed, match) : values.embed),
      script: script?.protocol === 'https:' ? script.href : undefined,
    },
    mime: parseContentType(mime).mime ?? 'text/html',
    platform: match?.links,
    ...parts,
    thumbnail: thumbnail && cleanImage(thumbnail, evidence),
    warnings: [...earlier, ...warnings.map(toWarning)],
  }
  return JSON.parse(JSON.stringify(preview))
}

/** Returns the values that match their schema in the table, and warns about the others. */
function pickValid<Table extends Record<string, v.GenericSchema>>(
  table: Table,
  given: Record<string, unknown>,
  warnings: Diagnostic[],
): { [Name in keyof Table]?: v.InferOutput<Table[Name]> } {
  const entries = Object.entries(table).flatMap(([name, schema]) => {
    if (given[name] === undefined || given[name] === null) return []
    const result = v.safeParse(schema, given[name])
    if (!result.success) warnings.push(invalidValueWarning(name))
    return result.success ? [[name, result.output]] : []
  })
  return Object.fromEntries(entries)
}

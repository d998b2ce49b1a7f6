import type { Settings } from '../../model/options/index.ts'
import type { FieldName } from '../../model/preview.ts'

/**
 * The newest job format that this release can run. It must also run every earlier one. A worker leaves a job of a later
 * format for a newer worker.
 *
 * Once a release has shipped with this number, anything that its workers would reject or ignore needs the next one.
 */
export const JOB_FORMAT = 3

const INCLUDE_FORMATS: Record<Settings['include'][number], number> = {
  raw: 1,
  body: 1,
  sources: 1,
  probe: 1,
  screenshot: 1,
  content: 2,
  colors: 2,
  facts: 2,
}

const FIELD_FORMATS: Record<FieldName, number> = {
  canonical: 1,
  kind: 1,
  type: 1,
  title: 1,
  description: 1,
  siteName: 1,
  authors: 1,
  published: 1,
  modified: 1,
  lang: 1,
  keywords: 1,
  themeColor: 1,
  image: 1,
  icon: 1,
  video: 1,
  audio: 1,
  embed: 1,
  feeds: 1,
  product: 1,
  authorUrl: 2,
  facts: 2,
  sensitive: 2,
  fediverse: 2,
  post: 3,
  snippet: 3,
}

const newestOf = (formats: Record<string, number>, names: string[]): number =>
  names.reduce((newest, name) => Math.max(newest, formats[name] ?? JOB_FORMAT), 1)

/**
 * The oldest format that can run each of a caller's options. It is a function where that depends on the value. A test
 * fails if an option is missing here, or if it accepts more than the releases of its format did.
 */
export const OPTION_FORMATS: Record<string, number | ((value: never) => number)> = {
  timeout: 1,
  headers: 1,
  userAgent: 1,
  sideRequests: 1,
  charset: 1,
  maxDescriptionLength: 1,
  httpsImages: 1,
  siteNames: 1,
  embedFrom: 1,
  maxWidth: 1,
  maxHeight: 1,
  data: 1,
  render: 1,
  ttl: 1,
  staleTtl: 1,
  force: 1,
  fields: (names: string[]) => newestOf(FIELD_FORMATS, names),
  include: (parts: string[]) => newestOf(INCLUDE_FORMATS, parts),
  embedHost: (hosts: string | string[]) => (Array.isArray(hosts) ? 2 : 1),
  // A worker of format 1 would drop an image's `colors` without an error.
  overrides: (values: object) =>
    Math.max(
      newestOf(FIELD_FORMATS, Object.keys(values)),
      Object.values(values).some((value) => value?.colors) ? 2 : 1,
    ),
  language: 2,
  contentSelector: 3,
  contentExclude: 3,
  contentLinks: 3,
  contentImages: 3,
  contentComments: 3,
}

/** Returns the oldest format whose workers can run a job with these options, which must be valid. */
export function oldestFormatFor(options: Readonly<Record<string, unknown>>): number {
  const formats = Object.entries(options).map(([name, value]) => {
    // An undefined value is not stored.
    if (value === undefined) return 1
    const format = OPTION_FORMATS[name] ?? JOB_FORMAT
    return typeof format === 'number' ? format : format(value as never)
  })
  return Math.max(1, ...formats)
}

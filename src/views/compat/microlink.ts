import mime from 'mime/lite'
import type { Media } from '../../model/media.ts'
import type { Preview } from '../../model/preview.ts'
import { nestedRules, type Rules, toArray } from '../../model/rules.ts'
import { embedOrFile, htmlWithLoader } from '../embed-html.ts'
import { paletteKeys } from './palette.ts'

export const META_FIELDS = [
  'title',
  'description',
  'author',
  'publisher',
  'date',
  'lang',
  'url',
  'image',
  'logo',
] as const

/** The parts of a Microlink request that shape the response. */
export interface MicrolinkViewOptions {
  fields: readonly (typeof META_FIELDS)[number][]
  video: boolean
  audio: boolean
  iframe: boolean
  screenshot?: Media
  pdf?: Media
  /** The keys to keep, or paths such as `image.url`. */
  filter?: readonly string[]
}

type PlainObject = Record<string, unknown>

const FILE_TYPES = ['image', 'logo', 'video', 'audio']
const EXTENSIONS: Record<string, string> = { 'image/jpeg': 'jpg', 'image/x-icon': 'ico', 'audio/mpeg': 'mp3' }

const isPlainObject = (value: unknown): value is PlainObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function prettySize(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3))
  const power = Math.min(4, Math.floor(Math.log10(Math.max(rounded, 1)) / 3))
  return `${rounded / 1000 ** power} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`
}

function prettyDuration(seconds: number): string {
  const whole = Math.round(seconds)
  const parts = { h: Math.floor(whole / 3600), m: Math.floor(whole / 60) % 60, s: whole % 60 }
  return (
    Object.entries(parts)
      .flatMap(([unit, count]) => (count ? count + unit : []))
      .join(' ') || '0s'
  )
}

function assetOf(media: Media | undefined): PlainObject | null {
  if (!media) return null
  const { url, mime: given, size, width, height, duration } = media
  const type = given ?? (url.startsWith('data:') ? null : mime.getType(new URL(url).pathname))
  return {
    url,
    type: (type && (EXTENSIONS[type] ?? mime.getExtension(type))) ?? undefined,
    size,
    size_pretty: size === undefined ? undefined : prettySize(size),
    width,
    height,
    duration,
    duration_pretty: duration === undefined ? undefined : prettyDuration(duration),
    ...paletteKeys(media.colors),
  }
}

/** Microlink returns dates as UTC timestamps, so a date without a time or an offset is interpreted as UTC. */
function toIsoInstant(date: string | undefined): string | null {
  const time = date ? Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date) : Number.NaN
  return Number.isNaN(time) ? null : new Date(time).toISOString()
}

/** Converts the values of custom rules, turning each media value into a Microlink asset. */
function ruleValues(values: PlainObject, rules: Rules): PlainObject {
  const entries = Object.entries(values).map(([name, value]) => {
    const tried = Object.hasOwn(rules, name) ? toArray(rules[name]) : []
    const nested = tried.map(nestedRules).find(Boolean)
    const givesFiles = tried.some(({ type }) => toArray(type).some((each) => FILE_TYPES.includes(each)))
    const convert = (item: unknown): unknown => {
      if (!isPlainObject(item)) return item
      if (nested) return ruleValues(item, nested)
      return givesFiles ? assetOf(item as unknown as Media) : item
    }
    return [name, Array.isArray(value) ? value.map(convert) : convert(value)]
  })
  return Object.fromEntries(entries)
}

function pickPaths(object: PlainObject, paths: readonly string[]): PlainObject {
  const entries = Object.entries(object).flatMap(([name, value]) => {
    const inner = paths.filter((path) => path.startsWith(`${name}.`)).map((path) => path.slice(name.length + 1))
    if (paths.includes(name)) return [[name, value]]
    return inner.length > 0 ? [[name, isPlainObject(value) ? pickPaths(value, inner) : value]] : []
  })
  return Object.fromEntries(entries)
}

/** Builds the `data` of a Microlink response. A requested value that was not found is `null`. */
export function toMicrolink(preview: Preview, options: MicrolinkViewOptions, rules: Rules = {}): PlainObject {
  const embed = embedOrFile(preview)
  const meta = {
    title: preview.title,
    description: preview.description ?? null,
    author: preview.authors.join(', ') || null,
    publisher: preview.siteName,
    date: toIsoInstant(preview.published ?? preview.modified),
    lang: preview.lang?.split('-')[0] ?? null,
    url: preview.canonical ?? preview.url,
    image: assetOf(preview.image),
    logo: assetOf(preview.icon),
  }
  const scripts = embed?.script ? [{ src: embed.script, async: true, charset: 'utf-8' }] : []
  const found: PlainObject = {
    ...Object.fromEntries(options.fields.map((name) => [name, meta[name]])),
    ...(options.video && { video: assetOf(preview.video) }),
    ...(options.audio && { audio: assetOf(preview.audio) }),
    ...(options.screenshot && { screenshot: assetOf(options.screenshot) }),
    ...(options.pdf && { pdf: assetOf(options.pdf) }),
    ...(options.iframe && { iframe: embed ? { html: htmlWithLoader(embed), scripts } : null }),
  }
  // A rule with the name of a field has already overridden that field, if its value was usable.
  const own = Object.entries(ruleValues(preview.data ?? {}, rules)).filter(
    ([name]) => !Object.hasOwn(found, name) || found[name] === null,
  )
  const data = { ...found, ...Object.fromEntries(own) }
  return options.filter ? pickPaths(data, options.filter) : data
}

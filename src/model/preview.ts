import type { Archive, Embed, OEmbed, Platform } from './embeds.ts'
import type { Fact } from './facts.ts'
import type { FileDetails, Kind, Media } from './media.ts'
import type { Json, RawPage } from './raw.ts'

export interface Feed {
  url: string
  title?: string
  mime?: string
}

export interface Product {
  /** A plain decimal, such as `1299.00`. */
  price?: string
  /** ISO 4217. */
  currency?: string
  /** As schema.org names it, such as `InStock`. */
  availability?: string
}

export interface Fediverse {
  /** The author's account, such as `@ada@social.example`. */
  creator?: string
  /** The same thing as an ActivityPub object. */
  activityUrl?: string
}

export interface Warning {
  code: string
  message: string
}

/** The page's own text, without what stands around it. */
export interface MainContent {
  text: string
  markdown: string
  words: number
  /** To read it. */
  minutes: number
}

export type Wall = 'bot' | 'consent' | 'login' | 'missing'

/** The values that are each chosen from among several sources. */
export interface FieldValues {
  canonical: string
  /** What the link mainly stands for. */
  kind: Kind
  /** The publisher's word: article, product, profile … */
  type: string
  /** Never empty: at the last, made from the URL. */
  title: string
  description: string
  siteName: string
  authors: string[]
  /** The first author's page. */
  authorUrl: string
  /** ISO 8601, as precise as the source, with the source's offset. */
  published: string
  modified: string
  lang: string
  keywords: string[]
  themeColor: string
  image: Media
  icon: Media
  video: Media
  audio: Media
  embed: Embed
  feeds: Feed[]
  product: Product
  /** The most telling first. */
  facts: Fact[]
  /** Its publisher has marked it as for adults. */
  sensitive: boolean
  fediverse: Fediverse
}

export type FieldName = keyof FieldValues

export const FIELD_NAMES = [
  'canonical',
  'kind',
  'type',
  'title',
  'description',
  'siteName',
  'authors',
  'authorUrl',
  'published',
  'modified',
  'lang',
  'keywords',
  'themeColor',
  'image',
  'icon',
  'video',
  'audio',
  'embed',
  'feeds',
  'product',
  'facts',
  'sensitive',
  'fediverse',
] as const satisfies readonly FieldName[]

/** Every preview has these, whatever `fields` asks for, and they cannot be cleared. */
export const REQUIRED_FIELDS = ['kind', 'title', 'siteName'] as const

/** For each field, the source that won and the values that lost. */
export type Sources = {
  [Name in FieldName]?: { source?: string; lost: { source: string; value: Json; reason: string }[] }
}

type AlwaysPresent = 'kind' | 'title' | 'siteName' | 'authors' | 'keywords' | 'feeds'

/** Plain JSON. What is unknown is left out. */
export interface Preview<Data = Record<string, unknown>>
  extends Pick<FieldValues, AlwaysPresent>,
    Partial<Omit<FieldValues, AlwaysPresent>>,
    FileDetails {
  /** After redirects. */
  url: string
  requestedUrl: string
  /** The address to share: no tracking, and the article itself for an AMP or wrapper link. Left out if it is `url`. */
  cleanUrl?: string
  mime: string
  ext?: string
  /** Of the whole page or file, in bytes. */
  size?: number
  charset?: string
  oembed?: OEmbed
  platform?: Platform
  archive?: Archive
  /** What was served is not the page itself. */
  wall?: Wall
  /** A side step failed, or a limit cut the read short. */
  warnings: Warning[]
  /** The results of the caller's rules. */
  data?: Data
  /** With `include: ['content']`. */
  content?: MainContent
  /** With `include: ['raw']`. */
  raw?: RawPage
  /** With `include: ['body']`: the decoded HTML. */
  body?: string
  /** With `include: ['sources']`. */
  sources?: Sources
}

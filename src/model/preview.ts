import type { Archive, Embed, OEmbed, Platform } from './embeds.ts'
import type { Fact } from './facts.ts'
import type { FileDetails, Kind, Media } from './media.ts'
import type { Json, RawPage } from './raw.ts'
import type { Warning } from './warnings.ts'

/** A feed that the page links to, such as RSS or Atom. */
export interface Feed {
  /** The URL of the feed. */
  url: string
  /** The title that the page gives the feed. */
  title?: string
  /** The MIME type, such as `application/rss+xml`. */
  mime?: string
}

/** The offer on a product page. */
export interface Product {
  /** The price as a plain decimal, such as `1299.00`. */
  price?: string
  /** The ISO 4217 currency code, such as `EUR`. */
  currency?: string
  /** The availability as schema.org names it, such as `InStock`. */
  availability?: string
}

/** The page's links to the fediverse. */
export interface Fediverse {
  /** The author's account, such as `@ada@social.example`. */
  creator?: string
  /** The URL of the page's ActivityPub object. */
  activityUrl?: string
}

/** An image in the main content. */
export interface ContentImage {
  /** The image's absolute URL. */
  url: string
  /** Its alternative text. */
  alt?: string
  /** The caption of its figure, as plain text. */
  caption?: string
}

/** A heading in the main content. */
export interface ContentHeading {
  /** The level, from 1 to 6. */
  level: number
  /** The heading as plain text. */
  text: string
  /** The index in `markdown` at which the heading's line starts. */
  offset: number
}

/** The account that wrote a post. */
export interface PostAuthor {
  /** The display name. */
  name: string
  /** The account's name with its `@`, such as `@ada.bsky.social`. */
  handle?: string
  /** The URL of the account's page. */
  url?: string
  /** The URL of the account's picture. */
  avatar?: string
}

/** A post on a social network. */
export interface Post {
  /** The account that wrote the post. */
  author: PostAuthor
  /** The plain text, with its line breaks. If the post has a content warning, this is the warning. */
  text: string
  /** Up to four images. A video is represented by its poster. */
  images: Media[]
  /** The post that this one quotes. */
  quote?: Post
}

/** The lines of code that a link names. */
export interface Snippet {
  /** The lines, joined with `\n`. */
  text: string
  /** The language as a Markdown code fence names it, such as `typescript`. */
  language?: string
  /** The number of the first line in its file, counted from 1. */
  firstLine: number
}

/** The main content of a page, without boilerplate such as menus and footers. */
export interface MainContent {
  /** The content as plain text. */
  text: string
  /** The content as Markdown. */
  markdown: string
  /** The number of words in `text`. */
  words: number
  /** The estimated reading time in minutes, rounded up. */
  minutes: number
  /** The images, in reading order. */
  images: ContentImage[]
  /** The headings, in reading order. */
  headings: ContentHeading[]
  /** It is `true` if a limit, a timeout or a broken connection cut the content short. `warnings` says which. */
  truncated?: true
}

/** What a site served instead of the page: a bot challenge, a consent form, a login form or a soft 404. */
export type Wall = 'bot' | 'consent' | 'login' | 'missing'

/** The fields whose values are chosen from several competing sources. */
export interface FieldValues {
  /** The URL that the page declares for itself, as with `<link rel="canonical">`. */
  canonical: string
  /** What the link mainly points to: `page`, `image`, `video`, `audio`, `document` or `file`. */
  kind: Kind
  /** The type that the publisher declares, in lower case, such as `article`, `product` or `profile`. */
  type: string
  /** The headline without the site name. If the page has none, it is derived from the URL, so it is never empty. */
  title: string
  /**
   * A plain-text summary from the meta tags. If they are missing or describe the whole site, it comes from the content.
   */
  description: string
  /** The name of the site. If the page names none, it is the host name. */
  siteName: string
  /**
   * The authors' names. For a product this is the brand, and for an article that names no person it is the publisher.
   */
  authors: string[]
  /** The URL of the first author's page. */
  authorUrl: string
  /**
   * The publication date in ISO 8601. It keeps the precision and UTC offset of its source, so it may be `2026` or
   * `2026-03-14T09:05+01:00`.
   */
  published: string
  /** The date of the last update, in the same format as `published`. */
  modified: string
  /** The language as a BCP 47 tag, such as `en` or `pt-BR`. */
  lang: string
  /** The keywords or tags that the publisher gives. */
  keywords: string[]
  /** The site's theme colour as a CSS colour, such as `#003344`. */
  themeColor: string
  /** The image that best represents the link. */
  image: Media
  /** The site's icon. */
  icon: Media
  /** The link's main video. */
  video: Media
  /** The link's main audio file. */
  audio: Media
  /** A player or other embeddable markup for the link. */
  embed: Embed
  /** The feeds that the page links to. */
  feeds: Feed[]
  /** The price and availability, if the page offers a product. */
  product: Product
  /** Labelled values, such as a rating or a repository's stars. The most informative one comes first. */
  facts: Fact[]
  /** Whether the publisher has marked the content as for adults. */
  sensitive: boolean
  /** The author's fediverse account and the page's ActivityPub URL. */
  fediverse: Fediverse
  /** The post, if the link is to one on Bluesky, Mastodon or X. */
  post: Post
  /** The lines of code, if the link names lines of a file on GitHub, as with `#L4-L9`. */
  snippet: Snippet
}

/** The name of a field that `fields`, `overrides` and a plugin's `sources` can refer to, such as `'title'`. */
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
  'post',
  'snippet',
] as const satisfies readonly FieldName[]

/** Every preview has these fields, even if `fields` omits them. They cannot be cleared. */
export const REQUIRED_FIELDS = ['kind', 'title', 'siteName'] as const

/** For each field, the source that won and the values that were rejected. See `include: ['sources']`. */
export type Sources = {
  [Name in keyof FieldValues]?: {
    /** The source of the field's value, such as `og:title`. It is left out if the field has no value. */
    source?: string
    /** The rejected values, each with its source and the reason. */
    lost: { source: string; value: Json; reason: string }[]
  }
}

type AlwaysPresent = 'kind' | 'title' | 'siteName' | 'authors' | 'keywords' | 'feeds'

/**
 * The preview of a link, as plain JSON. A field with no known value is left out, except that `authors`, `keywords` and
 * `feeds` are always arrays. Text fields hold plain text, so escape them before you put them into HTML.
 */
export interface Preview<Data = Record<string, unknown>>
  extends Pick<FieldValues, AlwaysPresent>,
    Partial<Omit<FieldValues, AlwaysPresent>>,
    FileDetails {
  /** The final URL, after redirects. */
  url: string
  /** The URL that you asked for. */
  requestedUrl: string
  /**
   * The URL to share, without tracking parameters and with AMP and wrapper links resolved. It is left out if it equals
   * `url`.
   */
  cleanUrl?: string
  /** The MIME type of the page or file, such as `text/html`. */
  mime: string
  /** The file extension for the type, without a dot, such as `html` or `pdf`. */
  ext?: string
  /** The size of the whole page or file, in bytes. */
  size?: number
  /** The encoding that the text was decoded from, such as `utf-8`. */
  charset?: string
  /** The oEmbed response for the link. */
  oembed?: OEmbed
  /** The link's id and app link, if it matches the platform table. */
  platform?: Platform
  /** The details of the capture, if the link is a copy in a web archive. */
  archive?: Archive
  /**
   * What the site served instead of the page: a bot challenge, a consent form, a login form, or a not-found page with
   * status 200. The preview uses none of the wall's text.
   */
  wall?: Wall
  /** Problems that did not stop the preview, such as a failed side request or a limit that was reached. */
  warnings: Warning[]
  /** The results of your selector rules and plugins, by name. */
  data?: Data
  /** The main content as text and Markdown. It needs `include: ['content']`. */
  content?: MainContent
  /** Every tag, link and response header, unfiltered. It needs `include: ['raw']`. */
  raw?: RawPage
  /** The decoded HTML. It needs `include: ['body']`. */
  body?: string
  /** The source of each field, with the rejected values. It needs `include: ['sources']`. */
  sources?: Sources
}

import type { Preview } from '../../model/preview.ts'
import type { ConvertedFormats } from './firecrawl-formats.ts'

export const FIRECRAWL_FORMATS = ['markdown', 'html', 'rawHtml', 'links', 'images', 'screenshot'] as const

export type FirecrawlFormat = (typeof FIRECRAWL_FORMATS)[number]

/** The parts of a Firecrawl request that shape the response. */
export interface FirecrawlViewOptions {
  /** The URL exactly as the client sent it. */
  sourceURL: string
  formats: readonly FirecrawlFormat[]
  onlyMainContent: boolean
  /** Whether `includeTags` or `excludeTags` chose the preview's content. */
  hasTags: boolean
  screenshot?: string
}

/** Renames our options in a message to those that the client sent. */
export const withFirecrawlNames = (message: string): string =>
  message.replace('"contentSelector"', '"includeTags"').replace('"contentExclude"', '"excludeTags"')

function metadataOf(preview: Preview, sourceURL: string): object {
  const tags = preview.raw?.meta ?? {}
  const tag = (name: string): string | undefined => [tags[name] ?? []].flat()[0]
  // The page's own tags are spread first, so that they cannot override the keys below.
  return {
    ...tags,
    title: preview.title,
    description: preview.description,
    language: preview.lang,
    keywords: preview.keywords.join(', ') || undefined,
    favicon: preview.icon?.url,
    ogTitle: tag('og:title'),
    ogDescription: tag('og:description'),
    ogImage: tag('og:image') && preview.image?.url,
    ogUrl: tag('og:url'),
    ogSiteName: tag('og:site_name'),
    ogVideo: tag('og:video'),
    publishedTime: preview.published,
    modifiedTime: preview.modified,
    numPages: preview.pages,
    sourceURL,
    url: preview.url,
    statusCode: preview.wall === 'missing' ? 404 : 200,
    error: undefined,
    contentType: preview.raw?.headers['content-type'] ?? preview.mime,
  }
}

function warningOf({ content, warnings }: Preview): string | undefined {
  const messages = warnings.map(({ message }) => withFirecrawlNames(message))
  return (content?.truncated ? ['The content is truncated.', ...messages] : messages).join(' ') || undefined
}

/** Builds the `data` of a scrape response. */
export function toFirecrawl(
  preview: Preview,
  { sourceURL, formats, hasTags, screenshot }: FirecrawlViewOptions,
  { markdown = preview.content?.markdown ?? '', html, links }: ConvertedFormats = {},
): object {
  const addresses = (list: { url: string }[] = []): string[] => [...new Set(list.map(({ url }) => url))]
  const makers: Record<FirecrawlFormat, () => unknown> = {
    markdown: () => markdown,
    html: () => html,
    rawHtml: () => preview.body ?? '',
    links: () => links ?? addresses(preview.raw?.links),
    images: () => addresses(hasTags ? preview.content?.images : preview.raw?.images),
    screenshot: () => screenshot,
  }
  return {
    ...Object.fromEntries(formats.map((format) => [format, makers[format]()])),
    metadata: metadataOf(preview, sourceURL),
    warning: warningOf(preview),
  }
}

/** Firecrawl reports a site's error page as a successful scrape that carries the site's status code. */
export function toFirecrawlErrorPage(
  { sourceURL, formats }: FirecrawlViewOptions,
  url: string,
  statusCode: number,
  error: string,
): object {
  const empty = formats.map((format) => [format, format === 'links' || format === 'images' ? [] : ''])
  return { ...Object.fromEntries(empty), metadata: { sourceURL, url, statusCode, error } }
}

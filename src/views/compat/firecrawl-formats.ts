import MarkdownIt from 'markdown-it'
import type { Preview } from '../../model/preview.ts'
import { convertHtml } from '../../readers/content/fragment.ts'

/** The costly part of a scrape. It is plain data, so it can be sent to a worker thread. */
export interface FirecrawlConversion {
  /** The main content as Markdown or, if there is a `base`, the whole page as HTML. */
  source: string
  base?: string
  wantsHtml: boolean
}

export interface ConvertedFormats {
  /** It is absent if the preview's own Markdown serves. */
  markdown?: string
  html?: string
}

/**
 * Returns undefined if the preview already holds all the formats. The whole page is converted if that was requested or
 * no main content was found.
 */
export function conversionFor(
  { content, body, raw, url }: Preview,
  formats: readonly string[],
  onlyMainContent: boolean,
): FirecrawlConversion | undefined {
  const wantsHtml = formats.includes('html')
  if (!body || (onlyMainContent && content))
    return wantsHtml ? { source: content?.markdown ?? '', wantsHtml } : undefined
  return wantsHtml || formats.includes('markdown') ? { source: body, base: raw?.base ?? url, wantsHtml } : undefined
}

/** `html` is rendered from the Markdown, so it has none of the page's own markup. */
export function convertFormats({ source, base, wantsHtml }: FirecrawlConversion): ConvertedFormats {
  const markdown = base === undefined ? undefined : convertHtml(source, base).markdown
  return { markdown, html: wantsHtml ? new MarkdownIt().render(markdown ?? source) : undefined }
}

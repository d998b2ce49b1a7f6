import MarkdownIt from 'markdown-it'
import type { Preview } from '../../model/preview.ts'
import { convertHtml } from '../../readers/content/fragment.ts'

/** The costly part of a scrape. It is plain data, so it can be sent to a worker thread. */
export interface FirecrawlConversion {
  /** The main content as Markdown or, if there is a `base`, the whole page as HTML. */
  source: string
  base?: string
  wantsHtml: boolean
  /** Whether to list the links in the Markdown. */
  wantsLinks?: boolean
}

export interface ConvertedFormats {
  /** It is absent if the preview's own Markdown serves. */
  markdown?: string
  html?: string
  links?: string[]
}

/**
 * Returns undefined if the preview already holds all the formats. The whole page is converted if that was requested or
 * no main content was found, unless the client's tags chose the content.
 */
export function conversionFor(
  { content, body, raw, url }: Preview,
  { formats, onlyMainContent, hasTags }: { formats: readonly string[]; onlyMainContent: boolean; hasTags: boolean },
): FirecrawlConversion | undefined {
  const wantsHtml = formats.includes('html')
  const wantsLinks = hasTags && formats.includes('links')
  if (!body || hasTags || (onlyMainContent && content))
    return wantsHtml || wantsLinks ? { source: content?.markdown ?? '', wantsHtml, wantsLinks } : undefined
  return wantsHtml || formats.includes('markdown') ? { source: body, base: raw?.base ?? url, wantsHtml } : undefined
}

function linksIn(markdown: string): string[] {
  const inline = new MarkdownIt().parse(markdown, {}).flatMap(({ children }) => children ?? [])
  return [...new Set(inline.filter(({ type }) => type === 'link_open').map((link) => String(link.attrGet('href'))))]
}

/** `html` is rendered from the Markdown, so it has none of the page's own markup. */
export function convertFormats({ source, base, wantsHtml, wantsLinks }: FirecrawlConversion): ConvertedFormats {
  const markdown = base === undefined ? undefined : convertHtml(source, base).markdown
  return {
    markdown,
    html: wantsHtml ? new MarkdownIt().render(markdown ?? source) : undefined,
    links: wantsLinks ? linksIn(source) : undefined,
  }
}

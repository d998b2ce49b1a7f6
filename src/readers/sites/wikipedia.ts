import * as v from 'valibot'
import { number, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const SUMMARY = v.object({
  title: text,
  extract: text,
  thumbnail: optionalObject({ source: v.string(), width: number, height: number }),
  timestamp: text,
  lang: text,
})

/** The `<title>` ends with Wikipedia's name in the edition's language. Some editions add a slogan after the name. */
function read({ tag }: SiteContext): SiteData {
  const [, title, siteName] = /^(.+) [-–—] ([^-–—,，،]+)(?:[,，،][^–—]*)?$/.exec(tag('title')) ?? []
  return { title, siteName: siteName ?? 'Wikipedia' }
}

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const edition = /^(?!www\.)([a-z-]+)\./.exec(url.hostname)?.[1]
  const name = /^\/wiki\/(.+)/.exec(url.pathname)?.[1]?.replaceAll('/', '%2F')
  const apiUrl = `https://${edition}.wikipedia.org/api/rest_v1/page/summary/${name}`
  const summary = edition && name ? await client.json(apiUrl, SUMMARY) : undefined
  if (!summary) return undefined
  const { title, extract, thumbnail, timestamp, lang } = summary
  const image = thumbnail ? { url: thumbnail.source, width: thumbnail.width, height: thumbnail.height } : undefined
  return { title, description: extract, fallback: { image, modified: timestamp, lang } }
}

export const wikipedia: Site = {
  name: 'Wikipedia',
  domains: ['wikipedia.org'],
  hasSubdomains: true,
  // Every page names "contributors to Wikimedia projects" as its author, in its own language, so all are ignored.
  placeholders: { authors: /^/ },
  neverGuessed: ['authors'],
  read,
  api: { query },
  shareLinks: { 'w.wiki/*': 'Wikipedia article' },
}

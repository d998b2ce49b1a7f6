import * as v from 'valibot'
import { decodePercents } from '../../text/clean.ts'
import { number, optionalList, optionalObject, text } from './table/response-schema.ts'
import type { ApiClient, ApiResponse, Site, SiteContext, SiteData } from './table/site.ts'

const CROSSREF_WORK = optionalObject({
  title: optionalList(text),
  author: optionalList(v.object({ given: text, family: text, name: text })),
  issued: optionalObject({ 'date-parts': optionalList(v.array(number)) }),
  'container-title': optionalList(text),
  'is-referenced-by-count': number,
  abstract: text,
})
const RESPONSE = v.object({ message: CROSSREF_WORK })

/** Queries Crossref, which knows the DOIs of most papers. Publishers' own pages often refuse a preview. */
async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const doi = /^\/(10\.\d{4,9}\/.+)/.exec(decodePercents(url.pathname))?.[1]
  const apiUrl = `https://api.crossref.org/works/${encodeURIComponent(doi ?? '').replaceAll('%2F', '/')}`
  const work = doi ? (await client.json(apiUrl, RESPONSE))?.message : undefined
  if (!work) return undefined
  const journal = work['container-title']?.[0]
  const parts = work.issued?.['date-parts']?.[0]?.filter(Boolean)
  return {
    title: work.title?.[0],
    authors: work.author?.map(({ given, family, name }) => name ?? [given, family].filter(Boolean).join(' ')),
    published: parts?.map((part) => String(part).padStart(2, '0')).join('-'),
    fallback: {
      siteName: journal,
      description: work.abstract?.replace(/<jats:title>[^<]*<\/jats:title>|<\/?jats:[^<>]*>/g, ' '),
    },
    facts: { journal, citations: work['is-referenced-by-count'], doi },
  }
}

/** Every Crossref response states a limit of so many requests per interval. This spreads the requests evenly. */
const backoffFrom = (_: string, { headers }: ApiResponse): number =>
  (Number.parseFloat(headers.get('x-rate-limit-interval') ?? '') * 1000) / Number(headers.get('x-rate-limit-limit')) ||
  0

export const doi: Site = {
  name: 'DOI',
  domains: ['doi.org', 'dx.doi.org'],
  hasOtherNames: true,
  api: { query, backoffFrom, minInterval: 200 },
}

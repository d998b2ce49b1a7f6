import * as v from 'valibot'
import { optionalList, text } from './table/response-schema.ts'
import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const SUMMARY = v.object({
  error: text,
  title: text,
  authors: optionalList(v.object({ name: text })),
  pubdate: text,
  fulljournalname: text,
  articleids: optionalList(v.object({ idtype: text, value: text })),
})

const API_HOST = 'eutils.ncbi.nlm.nih.gov'
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec'

const articleIdOf = ({ hostname, pathname }: URL): string | undefined =>
  (hostname.startsWith('pubmed.') ? /^\/(\d+)\/?$/ : /^\/(?:m\/)?pubmed\/(\d+)/).exec(pathname)?.[1]

/** Converts a date such as `2014 Jul 3`, `2014 Jul-Aug` or `2014 Winter` to as much of an ISO date as it states. */
function toIsoDate(written = ''): string {
  const [, year, month = '?', day] = /^(\d{4})(?: ([A-Z][a-z]{2})\b(?: (\d\d?))?)?/.exec(written) ?? []
  const parts = MONTHS.includes(month) ? [MONTHS.indexOf(month) / 3 + 1, day] : []
  return [year, ...parts.filter(Boolean).map((part) => String(part).padStart(2, '0'))].join('-')
}

function read({ url, markup, page, tag }: SiteContext): SiteData | undefined {
  if (!articleIdOf(url)) return undefined
  const shown = [...markup.first('.authors-list').all('.full-name'), ...markup.all('.auths a')].map(({ text }) => text)
  const hasAuthorTags = page?.meta('citation_author').length
  return {
    siteName: 'PubMed',
    authors: hasAuthorTags ? [] : shown.length > 0 ? shown : tag('citation_authors').split(';'),
  }
}

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const id = articleIdOf(url)
  const apiUrl = `https://${API_HOST}/entrez/eutils/esummary.fcgi?db=pubmed&retmode=json&tool=descry&id=${id}`
  if (!id) return undefined
  const schema = v.object({ result: v.nullish(v.object({ [id]: v.nullish(SUMMARY) })) })
  const summary = (await client.json(apiUrl, schema))?.result?.[id]
  if (!summary || summary.error) return undefined
  return {
    title: summary.title,
    authors: summary.authors?.map(({ name }) => name),
    published: toIsoDate(summary.pubdate),
    facts: { journal: summary.fulljournalname, doi: summary.articleids?.find(({ idtype }) => idtype === 'doi')?.value },
  }
}

export const pubmed: Site = {
  name: 'PubMed',
  domains: ['pubmed.ncbi.nlm.nih.gov', 'ncbi.nlm.nih.gov'],
  hasOtherNames: true,
  read,
  api: {
    query,
    minInterval: 340,
    backoffFrom: (body) => (/"error":\s*"API rate limit/.test(body) ? 10_000 : undefined),
    token: { name: 'pubmed', host: API_HOST, parameter: 'api_key' },
  },
}

import type { ApiClient, Site, SiteContext, SiteData } from './table/site.ts'

const PAPER = /^\/(?:abs|pdf|html)\/(\d{4}\.\d{4,5}(?:v\d+)?|[a-z.-]+\/\d{7}(?:v\d+)?)/i

async function query({ url }: SiteContext, client: ApiClient): Promise<SiteData | undefined> {
  const id = PAPER.exec(url.pathname)?.[1]
  const feed = id && (await client.text(`https://export.arxiv.org/api/query?id_list=${id}`))
  const [entry] = feed ? (await import('../files/containers/xml.ts')).parseXml(feed).all('entry') : []
  if (!entry || entry.first('id')?.includes('/api/errors')) return undefined
  return {
    title: entry.first('title'),
    description: entry.first('summary'),
    authors: entry.all('author').map((author) => author.first('name')),
    published: entry.first('published'),
    facts: {
      journal: entry.first('arxiv:journal_ref'),
      doi: entry.first('arxiv:doi'),
      tags: entry
        .all('category')
        .map(({ attributes }) => attributes.term)
        .join(', '),
    },
  }
}

export const arxiv: Site = { name: 'arXiv.org', domains: ['arxiv.org'], api: { query, minInterval: 3000 } }

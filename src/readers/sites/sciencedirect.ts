import type { Site, SiteContext, SiteData } from './table/site.ts'

/** Reads the authors from the markup, because the page's citation tags do not name them. */
function read({ markup }: SiteContext): SiteData {
  const group = markup.first('#author-group', '.author-group')
  const given = group.all('.given-name')
  return { authors: group.all('.surname').map(({ text }, index) => `${given[index]?.text ?? ''} ${text}`) }
}

export const scienceDirect: Site = {
  name: 'ScienceDirect',
  domains: ['sciencedirect.com'],
  neverGuessed: ['authors'],
  read,
}

import type { Site } from './table/site.ts'

export const internetArchive: Site = {
  name: 'Internet Archive',
  domains: ['archive.org'],
  // A collection's page shows a byline for each item, and none of those is the collection's author.
  neverGuessed: ['authors'],
  read: ({ markup }) => ({ authors: markup.all('.item-details-metadata a[href*=creator]').map(({ text }) => text) }),
}

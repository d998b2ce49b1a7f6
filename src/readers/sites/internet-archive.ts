import type { Site } from './table/site.ts'

export const internetArchive: Site = {
  name: 'Internet Archive',
  domains: ['archive.org'],
  // A collection lists its items, each with a byline.
  neverGuessed: ['authors'],
  read: ({ markup }) => ({ authors: markup.all('.item-details-metadata a[href*=creator]').map(({ text }) => text) }),
}

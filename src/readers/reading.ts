import type { Claim } from '../model/claim.ts'
import type { Media } from '../model/media.ts'
import type { FieldName, FieldValues, Wall } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import type { Candidate, Evidence } from './evidence.ts'
import { winnerOf } from './evidence.ts'
import type { Page } from './html/page.ts'
import type { Run } from './run.ts'

/** What has been learnt of a link so far. */
export interface Reading {
  url: URL
  mime: string
  size?: number
  charset?: string
  /** Missing where nothing was opened. */
  response?: Pick<Resource, 'status' | 'headers' | 'redirects' | 'redirectCookies' | 'openRange' | 'reopen'>
  /** Up to where its fields were settled. Missing for a file, and for a wall. */
  page?: Page
  /** All that was read, which is more than `page` where an option needs the whole. */
  wholePage?: Page
  /** The decoded page, where an option needs it. */
  html?: string
  /** As much of it as was read, as bytes. */
  utf8?: Uint8Array
  /** Taken where the page was drawn, and has no picture of its own. */
  screenshot?: Media
  wall?: Wall
  /** The site says that there is no such page. */
  isGone?: boolean
  claims: Claim[]
}

/** The reading of a link that was not opened. */
export const emptyReading = (url: URL, claims: Claim[] = []): Reading => ({ url, mime: 'text/html', claims })

/** Within a rank, `claims` lose to those that the reading has. */
export const withClaims = (reading: Reading, claims: Claim[]): Reading => ({
  ...reading,
  claims: [...reading.claims, ...claims],
})

export function evidenceFor({ url, page, claims }: Reading, { settings }: Pick<Run, 'settings'>): Evidence {
  return { url, page, claims, settings }
}

/** The value that a field would take if nothing more were learnt. */
export function bestCandidate<Name extends FieldName>(
  name: Name,
  reading: Reading,
  run: Run,
): Candidate<FieldValues[Name]> | undefined {
  return winnerOf(run.fields.candidates(name, evidenceFor(reading, run)))
}

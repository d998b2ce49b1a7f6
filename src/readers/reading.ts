import type { Claim } from '../model/claim.ts'
import type { Media } from '../model/media.ts'
import type { FieldName, FieldValues, Wall } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import { type Candidate, type Evidence, winnerOf } from './evidence.ts'
import type { Page } from './html/page.ts'
import type { Run } from './run.ts'

/** Everything that is known about a link so far. */
export interface Reading {
  url: URL
  mime: string
  size?: number
  charset?: string
  /** It is absent if the link was not opened. */
  response?: Pick<Resource, 'url' | 'status' | 'headers' | 'redirects' | 'redirectCookies' | 'openRange' | 'reopen'>
  /** The page up to the point where its fields were settled. It is absent for a file and for a wall. */
  page?: Page
  /** All of the page that was read. It is longer than `page` if an option needed the rest. */
  wholePage?: Page
  /** The requested fields that `page` could not settle, and the whole page on which they are decided instead. */
  unsettled?: { fields: readonly FieldName[]; page: Page }
  /** The decoded page. It is kept only if an option needs it. */
  html?: string
  /** The bytes that were read, converted to UTF-8. */
  utf8?: Uint8Array
  /** A screenshot of the rendered page, which is taken if the page has no image of its own. */
  screenshot?: Media
  wall?: Wall
  /** Whether the site says that the page does not exist. */
  isGone?: boolean
  /** Whether an oEmbed provider or the site's API described the link. */
  hasProviderData?: boolean
  claims: Claim[]
}

/** Creates the reading of a link that was not opened. */
export const emptyReading = (url: URL, claims: Claim[] = []): Reading => ({ url, mime: 'text/html', claims })

/** Appends claims. Within a rank, they lose to those that the reading already has. */
export const withClaims = (reading: Reading, claims: Claim[]): Reading => ({
  ...reading,
  claims: [...reading.claims, ...claims],
})

/** Returns the evidence on which the field `name` is decided. */
export function evidenceFor(
  name: FieldName,
  { url, page, unsettled, claims }: Reading,
  { settings }: Pick<Run, 'settings'>,
): Evidence {
  return { url, page: unsettled?.fields.includes(name) ? unsettled.page : page, claims, settings }
}

/** Returns the candidate that a field would take if nothing more were learnt. */
export function bestCandidate<Name extends FieldName>(
  name: Name,
  reading: Reading,
  run: Run,
): Candidate<FieldValues[Name]> | undefined {
  return winnerOf(run.fields.candidates(name, evidenceFor(name, reading, run)))
}

import type { Claim } from '../../model/claim.ts'
import type { Media } from '../../model/media.ts'
import { type Reading, withClaims } from '../reading.ts'
import type { Run } from '../run.ts'

/** A screenshot is a fallback for a missing image, unless the caller asked for the screenshot itself. */
export function withScreenshot(reading: Reading, image: Media, { settings }: Run): Reading {
  const claim: Claim = { source: 'screenshot', rank: 'fallback', values: { image } }
  if (!settings.screenshotFirst) return withClaims(reading, [claim])
  return { ...reading, claims: [{ ...claim, rank: 'caller' }, ...reading.claims] }
}

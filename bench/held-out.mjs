import { createHash } from 'node:crypto'
import { getDomain } from 'tldts'

/** Holds out a third of the sites, chosen by a hash of the domain. Their pages must not be looked at while tuning. */
export function isHeldOut({ url }) {
  return (
    createHash('sha256')
      .update(getDomain(url) ?? '')
      .digest()
      .readUInt32BE(0) %
      3 ===
    0
  )
}

import { unzipSync } from 'fflate'

/** Returns the size of each part of a zip file, from its directory alone. Any other file has no parts. */
export function unpackedSizes(bytes: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>()
  try {
    unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, originalSize) })
  } catch {
    // The converter deals with older formats and with damage.
  }
  return sizes
}

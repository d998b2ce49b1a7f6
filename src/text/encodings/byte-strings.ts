const CHUNK_BYTES = 8192

/** One character for each byte, for matching patterns in bytes of no known encoding. */
export function toByteString(bytes: Uint8Array): string {
  let text = ''
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK_BYTES))
  }
  return text
}

const CHUNK_BYTES = 8192

/**
 * Converts each byte to one character, so that patterns can search bytes of unknown encoding. Passing a whole chunk as
 * arguments is faster than appending characters one by one or spreading through an iterator. The chunks stay below the
 * engine's limit on arguments.
 */
export function toByteString(bytes: Uint8Array): string {
  let text = ''
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK_BYTES))
  }
  return text
}

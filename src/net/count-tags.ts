export const LESS_THAN = 0x3c

/** Estimates the tags in a piece of HTML. The memory that a page takes depends more on them than on its length. */
export function countTags(html: Uint8Array): number {
  let tags = 0
  for (let at = html.indexOf(LESS_THAN); at >= 0; at = html.indexOf(LESS_THAN, at + 1)) tags++
  return tags
}

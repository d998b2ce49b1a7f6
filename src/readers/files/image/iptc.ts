import { decodeUtf8OrLegacy, latin1, viewOf } from '../bytes/binary.ts'
import type { Facts } from '../facts.ts'

const DATASET = { title: 5, keyword: 25, date: 55, time: 60, byline: 80, headline: 105, caption: 120 }
const APPLICATION_RECORD = 2

/** Parses IPTC records, which are either bare or inside a Photoshop resource block. */
export async function parseIptc(block: Uint8Array): Promise<Facts> {
  const view = viewOf(block)
  const resource = latin1(block).indexOf('8BIM\x04\x04')
  // A resource has a name, padded to an even length, and then its length.
  let at = resource < 0 ? 0 : resource + 6 + ((view.getUint8(resource + 6) + 2) & ~1) + 4
  const values = new Map<number, string[]>(Object.values(DATASET).map((dataset) => [dataset, []]))
  while (block[at] === 0x1c && at + 5 <= block.length) {
    const end = at + 5 + view.getUint16(at + 3)
    const list = block[at + 1] === APPLICATION_RECORD ? values.get(view.getUint8(at + 2)) : undefined
    list?.push(await decodeUtf8OrLegacy(block.subarray(at + 5, end)))
    at = end
  }
  const first = (dataset: number): string | undefined => values.get(dataset)?.[0]
  return {
    title: first(DATASET.title) ?? first(DATASET.headline),
    description: first(DATASET.caption),
    authors: values.get(DATASET.byline),
    keywords: values.get(DATASET.keyword),
    published: first(DATASET.date) && [first(DATASET.date), first(DATASET.time)].filter(Boolean).join('T'),
  }
}

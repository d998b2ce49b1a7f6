import { MAX_URL_LENGTH } from '../../../text/links/parse.ts'
import type { ImageTag } from '../collect/image-tag.ts'

export interface PageImage {
  /** The URL as written, which may be relative. */
  url: string
  alt?: string
  width?: number
  height?: number
}

/** This width is enough for any card. A larger candidate would only be a larger download. */
const WIDE_ENOUGH = 1200
const CANDIDATE = /[\s,]*(\S*[^\s,])(?:,|\s+([\d.]+)([wx])[^,]*|\s*)/y

export function parsePixels(written: string | undefined): number | undefined {
  return /^\s*\d+(?:\.\d+)?(?:px)?\s*$/.test(written ?? '') ? Math.round(Number.parseFloat(written ?? '')) : undefined
}

function bestInSrcset(srcset: string): { url: string; width?: number } | undefined {
  const candidates: { url: string; size: number; width?: number }[] = []
  CANDIDATE.lastIndex = 0
  for (let match = CANDIDATE.exec(srcset); match && candidates.length < 50; match = CANDIDATE.exec(srcset)) {
    const [, url = '', size = '1', unit] = match
    if (!url.startsWith('data:'))
      candidates.push({ url, size: Number(size), width: unit === 'w' ? Number(size) : undefined })
  }
  candidates.sort((a, b) => a.size - b.size)
  return candidates.find(({ size }) => size >= WIDE_ENOUGH) ?? candidates.at(-1)
}

/** Returns the best file that an `<img>` offers, with that file's size if the page states it. */
export function imageOf(tag: ImageTag): PageImage | undefined {
  const alt = tag.alt?.value
  const { original, src: stated, srcset } = tag
  if (original && original.length <= MAX_URL_LENGTH) return { url: original.value, alt }
  const [width, height] = [parsePixels(tag.width?.value), parsePixels(tag.height?.value)]
  const written = stated && stated.length <= MAX_URL_LENGTH ? stated.value : undefined
  const src = written?.startsWith('data:') ? undefined : written
  const best = srcset ? bestInSrcset(srcset.value.slice(0, MAX_URL_LENGTH)) : undefined
  if (!best || (src && best.width && width && best.width <= width))
    return src ? { url: src, alt, width, height } : undefined
  const scaled = best.width && width && height ? Math.round((height * best.width) / width) : undefined
  return { url: best.url, alt, width: best.width, height: scaled }
}

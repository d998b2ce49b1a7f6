import type { Pixels } from '../../model/imaging.ts'

/** An image is scaled down to this size before its colours are counted. */
export const SAMPLE_SIDE = 64
const MAX_COLORS = 5
/** A colour must cover at least this share of the visible pixels. */
const MIN_SHARE = 0.02
/** Shades closer than this in RGB space count as one colour. */
const MERGE_DISTANCE = 60

type Rgb = [red: number, green: number, blue: number]

interface Shade {
  count: number
  mean: Rgb
}

function mergeShades({ count, mean }: Shade, other: Shade): Shade {
  const total = count + other.count
  const mixed = mean.map((level, at) => (level * count + (other.mean[at] ?? 0) * other.count) / total)
  return { count: total, mean: mixed as Rgb }
}

const distance = (one: Rgb, other: Rgb): number => Math.hypot(one[0] - other[0], one[1] - other[1], one[2] - other[2])
const byCountDescending = (one: Shade, other: Shade): number => other.count - one.count
const hexOf = (rgb: Rgb): string => `#${rgb.map((level) => Math.round(level).toString(16).padStart(2, '0')).join('')}`

/** Builds a histogram with 16 levels per channel. Pixels that are mostly transparent are ignored. */
function countShades({ data, channels }: Pixels): Shade[] {
  const shades = new Map<number, Shade>()
  for (let at = 0; at < data.length; at += channels) {
    const [red = 0, green = 0, blue = 0, alpha = 255] = data.subarray(at, at + channels)
    if (alpha < 128) continue
    const key = ((red >> 4) << 8) | (green & 0xf0) | (blue >> 4)
    const pixel: Shade = { count: 1, mean: [red, green, blue] }
    const known = shades.get(key)
    shades.set(key, known ? mergeShades(known, pixel) : pixel)
  }
  return [...shades.values()].sort(byCountDescending)
}

/** Returns the dominant colours of a small image. Each common shade absorbs the rarer shades close to it. */
export function findDominantColors(pixels: Pixels): string[] {
  const groups: { first: Shade; all: Shade }[] = []
  for (const shade of countShades(pixels)) {
    const group = groups.find(({ first }) => distance(first.mean, shade.mean) < MERGE_DISTANCE)
    if (group) group.all = mergeShades(group.all, shade)
    else groups.push({ first: shade, all: shade })
  }
  const visibleCount = groups.reduce((sum, { all }) => sum + all.count, 0)
  return (
    groups
      // A group that is mostly one shade keeps that shade, so that anti-aliased edges do not muddy a logo's colour.
      .map(({ first, all }) => (first.count * 2 > all.count ? { ...all, mean: first.mean } : all))
      .sort(byCountDescending)
      .filter(({ count }, index) => index === 0 || count >= visibleCount * MIN_SHARE)
      .slice(0, MAX_COLORS)
      .map(({ mean }) => hexOf(mean))
  )
}

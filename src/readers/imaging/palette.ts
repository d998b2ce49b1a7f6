import type { Pixels } from '../../model/imaging.ts'

/** A picture is scaled down to this before its colours are counted. */
export const SAMPLE_SIDE = 64
const MOST_COLORS = 5
/** Of the pixels that show. */
const LEAST_SHARE = 0.02
/** Shades nearer than this in RGB count as one colour. */
const NEAR = 60

type Rgb = [red: number, green: number, blue: number]

interface Shade {
  count: number
  mean: Rgb
}

function joined({ count, mean }: Shade, other: Shade): Shade {
  const total = count + other.count
  const mixed = mean.map((level, at) => (level * count + (other.mean[at] ?? 0) * other.count) / total)
  return { count: total, mean: mixed as Rgb }
}

const distance = (one: Rgb, other: Rgb): number => Math.hypot(one[0] - other[0], one[1] - other[1], one[2] - other[2])
const commonestFirst = (one: Shade, other: Shade): number => other.count - one.count
const hexOf = (rgb: Rgb): string => `#${rgb.map((level) => Math.round(level).toString(16).padStart(2, '0')).join('')}`

/** At sixteen levels a channel. What is mostly see-through does not count. */
function shadesIn({ data, channels }: Pixels): Shade[] {
  const shades = new Map<number, Shade>()
  for (let at = 0; at < data.length; at += channels) {
    const [red = 0, green = 0, blue = 0, alpha = 255] = data.subarray(at, at + channels)
    if (alpha < 128) continue
    const key = ((red >> 4) << 8) | (green & 0xf0) | (blue >> 4)
    const pixel: Shade = { count: 1, mean: [red, green, blue] }
    const known = shades.get(key)
    shades.set(key, known ? joined(known, pixel) : pixel)
  }
  return [...shades.values()].sort(commonestFirst)
}

/** The colours that cover most of a small picture. Each common shade gathers the rarer ones near it. */
export function findDominantColors(pixels: Pixels): string[] {
  const groups: { first: Shade; all: Shade }[] = []
  for (const shade of shadesIn(pixels)) {
    const group = groups.find(({ first }) => distance(first.mean, shade.mean) < NEAR)
    if (group) group.all = joined(group.all, shade)
    else groups.push({ first: shade, all: shade })
  }
  const shown = groups.reduce((sum, { all }) => sum + all.count, 0)
  return (
    groups
      // A flat colour, such as a logo's, is not muddied by its own soft edges.
      .map(({ first, all }) => (first.count * 2 > all.count ? { ...all, mean: first.mean } : all))
      .sort(commonestFirst)
      .filter(({ count }, place) => place === 0 || count >= shown * LEAST_SHARE)
      .slice(0, MOST_COLORS)
      .map(({ mean }) => hexOf(mean))
  )
}

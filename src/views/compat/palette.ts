const BLACK_AND_WHITE = ['#000000', '#FFFFFF']
/** The minimum contrast ratio for text, from WCAG 2 success criterion 1.4.3. */
const MIN_CONTRAST = 4.5

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = [1, 3, 5].map((at) => {
    const level = Number.parseInt(hex.slice(at, at + 2), 16) / 255
    return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4
  })
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue
}

function contrast(one: string, other: string): number {
  const [darker = 0, lighter = 0] = [luminance(one), luminance(other)].sort((a, b) => a - b)
  return (lighter + 0.05) / (darker + 0.05)
}

/**
 * Returns an image's colours in Microlink's format: the dominant one as the background, and two that are legible on it.
 */
export function paletteKeys(colors: readonly string[] = []): object {
  const palette = colors.map((color) => color.toUpperCase())
  const [background] = palette
  if (!background) return {}
  const [color, other = color] = [...palette, ...BLACK_AND_WHITE].filter(
    (each) => contrast(each, background) >= MIN_CONTRAST,
  )
  return { palette, background_color: background, color, alternative_color: other }
}

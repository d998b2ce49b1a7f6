const BLACK_AND_WHITE = ['#000000', '#FFFFFF']
/** WCAG's least for text. */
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

/** A picture's colours as Microlink gives them: the main one as a background, and two that can be read on it. */
export function paletteKeys(colors: readonly string[] = []): object {
  const palette = colors.map((color) => color.toUpperCase())
  const [background] = palette
  if (!background) return {}
  const [color, other = color] = [...palette, ...BLACK_AND_WHITE].filter(
    (each) => contrast(each, background) >= MIN_CONTRAST,
  )
  return { palette, background_color: background, color, alternative_color: other }
}

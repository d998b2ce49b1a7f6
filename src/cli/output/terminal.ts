import { styleText } from 'node:util'

export type TerminalStyle = 'bold' | 'dim' | 'cyan' | 'yellow' | 'green' | 'blue'

export interface Terminal {
  width: number
  paint(style: TerminalStyle, text: string): string
}

const WIDE = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{Emoji_Presentation}\u3000-\u303f\uff00-\uff60]/u
let graphemes: Intl.Segmenter | undefined

export function createTerminal(stream: NodeJS.WriteStream): Terminal {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env
  const hasColour = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && !NO_COLOR && TERM !== 'dumb'
  return {
    width: Math.max(30, Math.min(stream.columns || 100, 100)),
    paint: (style, text) => (hasColour ? styleText(style, text, { validateStream: false }) : text),
  }
}

/** Replaces control and bidi characters with spaces, so that text from a server cannot inject terminal escape codes. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ')

/** Wraps text to `width` columns. It breaks at spaces, or between any two graphemes if a line has no space. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = []
  let cells: { segment: string; columns: number }[] = []
  let used = 0
  graphemes ??= new Intl.Segmenter('en')
  for (const { segment } of graphemes.segment(printable(text))) {
    const columns = WIDE.test(segment) ? 2 : 1
    if (used + columns > width && segment !== ' ') {
      const end = cells.findLastIndex((cell) => cell.segment === ' ') + 1 || cells.length
      lines.push(
        cells
          .slice(0, end)
          .map((cell) => cell.segment)
          .join('')
          .trimEnd(),
      )
      cells = cells.slice(end)
      used = cells.reduce((sum, cell) => sum + cell.columns, 0)
    }
    cells.push({ segment, columns })
    used += columns
  }
  return [...lines, cells.map((cell) => cell.segment).join('')]
}

import type { Field } from './field.ts'
import { final, meta } from './shared/sources.ts'

const HEX = /^#?((?:[\da-f]{3,4}){1,2})$/
const FUNCTION = /^(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\((?:[\d\s.,%/+-]|deg){1,60}\)$/
const NAME = /^(?!(?:none|null|undefined|false|true|inherit|initial|unset|default|transparent)$)[a-z]{3,20}$/

/** Accepts only values that are safe to put in a style sheet as a colour, so that a page cannot inject CSS. */
function cleanColor(written: string): string | undefined {
  const color = written.trim().toLowerCase()
  const hex = HEX.exec(color)?.[1]
  if (hex) return hex.length === 7 ? undefined : `#${hex}`
  return FUNCTION.test(color) || NAME.test(color) ? color : undefined
}

export const themeColor: Field<string> = {
  declared: [...final(...meta('theme-color')), ...meta('msapplication-tilecolor')],
  clean: cleanColor,
}

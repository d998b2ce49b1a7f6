import { expect, test } from 'vitest'
import { cleanText } from '../clean.ts'

test.each([
  ['The keeperâ€™s log', 'The keeper’s log'],
  ['LANTERNâ\x80\x99SÂ®', 'LANTERN’S®'],
  ['Ãœber die StraÃŸe', 'Über die Straße'],
  ['Caf&#195;&#169; du port', 'Café du port'],
  ['ÐŸÑ€Ð¸Ð»Ð¸Ð²', 'Прилив'],
  ['Tides ðŸŒŠ', 'Tides 🌊'],
])('repairs the mojibake %s', (written, meant) => {
  expect(cleanText(written)).toBe(meant)
})

test.each(['CAFÉ® du port', 'ATÉ AMANHÃ…', 'AMANHÃ…', '„Zu Fuß“', 'Zu Fuß…', 'Why é turns into Ã©', 'Âge et marée'])(
  '%s stays as it is',
  (text) => {
    expect(cleanText(text)).toBe(text)
  },
)

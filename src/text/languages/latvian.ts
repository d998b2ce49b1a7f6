import type { Language } from './language.ts'

export const latvian: Language = {
  tags: ['lv'],
  legacyEncodings: ['windows-1257'],
  months: [
    'janvāris, janv',
    'februāris, febr',
    'marts',
    'aprīlis, apr',
    'maijs',
    'jūnijs, jūn',
    'jūlijs, jūl',
    'augusts, aug',
    'septembris, sept',
    'oktobris, okt',
    'novembris, nov',
    'decembris, dec',
  ],
}

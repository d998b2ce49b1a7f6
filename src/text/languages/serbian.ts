import type { Language } from './language.ts'

export const serbian: Language = {
  tags: ['sr'],
  legacyEncodings: ['windows-1251', 'koi8-r', 'iso-8859-5'],
  months: [
    'јануар, јан',
    'фебруар, феб',
    'март, мар',
    'април, апр',
    'мај',
    'јун',
    'јул',
    'август, авг',
    'септембар, сеп',
    'октобар, окт',
    'новембар, нов',
    'децембар, дец',
  ],
}

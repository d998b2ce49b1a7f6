import type { Language } from './language.ts'

export const bulgarian: Language = {
  tags: ['bg'],
  legacyEncodings: ['windows-1251', 'koi8-r', 'iso-8859-5'],
  months: [
    'януари',
    'февруари',
    'март',
    'април',
    'май',
    'юни',
    'юли',
    'август',
    'септември',
    'октомври',
    'ноември',
    'декември',
  ],
  botTexts: ['не сте робот'],
}

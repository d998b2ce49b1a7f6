import type { Language } from './language.ts'

export const slovene: Language = {
  tags: ['sl'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'januar, jan',
    'februar, feb',
    'marec, mar',
    'april, apr',
    'maj',
    'junij, jun',
    'julij, jul',
    'avgust, avg',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'december, dec',
  ],
}

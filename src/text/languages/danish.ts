import type { Language } from './language.ts'

export const danish: Language = {
  tags: ['da'],
  legacyEncodings: ['windows-1252'],
  months: [
    'januar, jan',
    'februar, feb',
    'marts, mar',
    'april, apr',
    'maj',
    'juni, jun',
    'juli, jul',
    'august, aug',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'december, dec',
  ],
  modifiedLabels: ['opdater'],
  bylinePrefixes: ['af'],
  creditLeads: ['skrevet'],
  authorLabels: ['forfatter'],
  otherJoiners: ['og'],
  particles: ['af'],
  missingTitles: ['siden blev ikke fundet'],
}

import type { Language } from './language.ts'

export const swedish: Language = {
  tags: ['sv'],
  legacyEncodings: ['windows-1252'],
  months: [
    'januari, jan',
    'februari, feb',
    'mars',
    'april, apr',
    'maj',
    'juni',
    'juli',
    'augusti, aug',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'december, dec',
  ],
  beforeTime: ['kl(.)'],
  modifiedLabels: ['uppdater'],
  bylinePrefixes: ['av'],
  creditLeads: ['skriven'],
  authorLabels: ['skribent', 'författare'],
  otherJoiners: ['och'],
  missingTitles: ['sidan [hittades inte|kunde inte hittas]'],
}

import type { Language } from './language.ts'

export const norwegian: Language = {
  tags: ['nb', 'no'],
  legacyEncodings: ['windows-1252'],
  months: [
    'januar, jan',
    'februar, feb',
    'mars, mar',
    'april, apr',
    'mai',
    'juni, jun',
    'juli, jul',
    'august, aug',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'desember, des',
  ],
  modifiedLabels: ['oppdater'],
  missingTitles: ['siden ble ikke funnet'],
  browserWords: ['nettleser'],
  outdatedWords: ['støttes ikke', 'utdatert', 'oppdater'],
  enableWords: ['krever'],
  consentWords: ['godta', 'bruker'],
  browserTitles: ['nettleseren (din )støttes ikke', 'utdatert nettleser'],
  errorTitles: ['noe gikk galt', 'serverfeil'],
  loginTitles: ['logg inn'],
}

import type { Language } from './language.ts'

export const dutch: Language = {
  tags: ['nl'],
  aliases: ['nld', 'dut', 'dutch'],
  legacyEncodings: ['windows-1252'],

  months: [
    'januari, jan',
    'februari, feb',
    'maart, mrt',
    'april, apr',
    'mei',
    'juni, jun',
    'juli, jul',
    'augustus, aug',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'december, dec',
  ],
  beforeTime: ['om'],
  publishedLabels: ['geplaatst'],
  modifiedLabels: ['bijgewerkt'],

  bylinePrefixes: ['door'],
  creditLeads: ['geschreven'],
  authorFactLabels: ['geschreven '],
  afterNames: ['op'],
  otherJoiners: ['en'],
  particles: ['van', 'ten', 'ter'],
  organisationWords: ['B(.)V(.)'],

  consentTitles: ['voordat je [verdergaat|doorgaat]({name})'],
  consentPaths: ['cookiemuur'],
  loginTitles: ['inloggen'],
  missingTitles: ['pagina niet gevonden'],
}

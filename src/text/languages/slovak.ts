import type { Language } from './language.ts'

export const slovak: Language = {
  tags: ['sk'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'január, januára, jan',
    'február, februára, feb',
    'marec, marca, mar',
    'apríl, apríla, apr',
    'máj, mája',
    'jún, júna',
    'júl, júla',
    'august, augusta, aug',
    'september, septembra, sep',
    'október, októbra, okt',
    'november, novembra, nov',
    'december, decembra, dec',
  ],
  botTexts: ['nie ste robot'],
}

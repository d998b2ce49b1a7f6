import type { Language } from './language.ts'

export const hungarian: Language = {
  tags: ['hu'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'január, jan',
    'február, febr',
    'március, márc',
    'április, ápr',
    'május, máj',
    'június, jún',
    'július, júl',
    'augusztus, aug',
    'szeptember, szept',
    'október, okt',
    'november, nov',
    'december, dec',
  ],
  authorLabels: ['szerző'],
}

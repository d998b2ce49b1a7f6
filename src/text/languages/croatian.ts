import type { Language } from './language.ts'

export const croatian: Language = {
  tags: ['hr'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'siječanj, siječnja, sij',
    'veljača, veljače, velj',
    'ožujak, ožujka, ožu',
    'travanj, travnja, tra',
    'svibanj, svibnja, svi',
    'lipanj, lipnja, lip',
    'srpanj, srpnja, srp',
    'kolovoz, kolovoza, kol',
    'rujan, rujna, ruj',
    'listopad, listopada, lis',
    'studeni, studenoga, stu',
    'prosinac, prosinca, pro',
  ],
  authorLabels: ['piše'],
  botTexts: ['niste robot'],
}

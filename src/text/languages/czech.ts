import type { Language } from './language.ts'

export const czech: Language = {
  tags: ['cs'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'leden, ledna, led',
    'únor, února, úno',
    'březen, března, bře',
    'duben, dubna, dub',
    'květen, května, kvě',
    'červen, června, čvn',
    'červenec, července, čvc',
    'srpen, srpna, srp',
    'září, zář',
    'říjen, října, říj',
    'listopad, listopadu, lis',
    'prosinec, prosince, pro',
  ],
  missingTitles: ['stránka nenalezena'],
}

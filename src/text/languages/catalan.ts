import type { Language } from './language.ts'

export const catalan: Language = {
  tags: ['ca'],
  legacyEncodings: ['windows-1252'],
  months: [
    'gener, gen',
    'febrer, febr',
    'març',
    'abril, abr',
    'maig',
    'juny',
    'juliol, jul',
    'agost, ag',
    'setembre, set',
    'octubre, oct',
    'novembre, nov',
    'desembre, des',
  ],
}

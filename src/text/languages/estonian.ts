import type { Language } from './language.ts'

export const estonian: Language = {
  tags: ['et'],
  legacyEncodings: ['windows-1257'],
  months: [
    'jaanuar, jaan',
    'veebruar, veebr',
    'märts',
    'aprill, apr',
    'mai',
    'juuni',
    'juuli',
    'august, aug',
    'september, sept',
    'oktoober, okt',
    'november, nov',
    'detsember, dets',
  ],
}

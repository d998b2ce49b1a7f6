import type { Language } from './language.ts'

export const lithuanian: Language = {
  tags: ['lt'],
  legacyEncodings: ['windows-1257'],
  months: [
    'sausis, sausio',
    'vasaris, vasario',
    'kovas, kovo',
    'balandis, balandžio',
    'gegužė, gegužės',
    'birželis, birželio',
    'liepa, liepos',
    'rugpjūtis, rugpjūčio',
    'rugsėjis, rugsėjo',
    'spalis, spalio',
    'lapkritis, lapkričio',
    'gruodis, gruodžio',
  ],
}

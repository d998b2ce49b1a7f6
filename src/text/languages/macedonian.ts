import type { Language } from './language.ts'

export const macedonian: Language = {
  tags: ['mk'],
  legacyEncodings: ['windows-1251', 'koi8-r', 'iso-8859-5'],
}

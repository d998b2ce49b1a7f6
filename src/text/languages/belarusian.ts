import type { Language } from './language.ts'

export const belarusian: Language = {
  tags: ['be'],
  legacyEncodings: ['windows-1251', 'koi8-r', 'iso-8859-5'],
}

import type { Language } from './language.ts'

export const icelandic: Language = {
  tags: ['is'],
  legacyEncodings: ['windows-1252'],
}

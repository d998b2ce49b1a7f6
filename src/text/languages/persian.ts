import type { Language } from './language.ts'

export const persian: Language = {
  tags: ['fa'],
  legacyEncodings: ['windows-1256', 'iso-8859-6'],
  months: ['ژانویه', 'فوریه', 'مارس', 'آوریل', 'مه', 'ژوئن', 'ژوئیه', 'اوت', 'سپتامبر', 'اکتبر', 'نوامبر', 'دسامبر'],
}

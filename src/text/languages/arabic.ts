import type { Language } from './language.ts'

export const arabic: Language = {
  tags: ['ar'],
  legacyEncodings: ['windows-1256', 'iso-8859-6'],
  months: [
    'يناير, كانون الثاني',
    'فبراير, شباط',
    'مارس, آذار',
    'أبريل, نيسان',
    'مايو, أيار',
    'يونيو, حزيران',
    'يوليو, تموز',
    'أغسطس, آب',
    'سبتمبر, أيلول',
    'أكتوبر, تشرين الأول',
    'نوفمبر, تشرين الثاني',
    'ديسمبر, كانون الأول',
  ],
  unspacedCredits: ['بقلم'],
  particles: ['bin', 'ibn', 'al', 'el'],
  missingTitles: ['الصفحة غير موجودة'],
}

import type { Language } from './language.ts'

export const hebrew: Language = {
  tags: ['he'],
  legacyEncodings: ['windows-1255', 'iso-8859-8'],
  months: [
    'ינואר, ינו׳',
    'פברואר, פבר׳',
    'מרץ',
    'אפריל, אפר׳',
    'מאי',
    'יוני',
    'יולי',
    'אוגוסט, אוג׳',
    'ספטמבר, ספט׳',
    'אוקטובר, אוק׳',
    'נובמבר, נוב׳',
    'דצמבר, דצמ׳',
  ],
  beforeMonth: ['ב'],
  unspacedCredits: ['מאת'],
  botTexts: ['[לא|אינך] רובוט'],
}

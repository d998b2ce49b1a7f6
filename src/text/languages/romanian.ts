import type { Language } from './language.ts'

export const romanian: Language = {
  tags: ['ro'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'ianuarie, ian',
    'februarie, feb',
    'martie, mar',
    'aprilie, apr',
    'mai',
    'iunie, iun',
    'iulie, iul',
    'august, aug',
    'septembrie, sept',
    'octombrie, oct',
    'noiembrie, nov',
    'decembrie, dec',
  ],
  beforeTime: ['ora'],
  creditPhrases: ['(articol )[scris|publicat] de '],
  otherJoiners: ['și', 'şi'],
  publisherNames: ['redacția'],
  emptyTitles: ['acasă'],
  missingTitles: ['pagina nu a fost găsită'],
  relatedHeadings: ['citește și'],
  rightsReserved: ['toate drepturile'],
}

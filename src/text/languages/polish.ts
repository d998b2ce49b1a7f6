import type { Language } from './language.ts'

export const polish: Language = {
  tags: ['pl'],
  legacyEncodings: ['windows-1250', 'iso-8859-2'],
  months: [
    'styczeń, stycznia, sty',
    'luty, lutego, lut',
    'marzec, marca, mar',
    'kwiecień, kwietnia, kwi',
    'maj, maja',
    'czerwiec, czerwca, cze',
    'lipiec, lipca, lip',
    'sierpień, sierpnia, sie',
    'wrzesień, września, wrz',
    'październik, października, paź',
    'listopad, listopada, lis',
    'grudzień, grudnia, gru',
  ],
  beforeTime: ['o'],
  publishedLabels: ['opublikow'],
  modifiedLabels: ['aktualiz'],
  bylinePrefixes: ['przez'],
  creditLeads: ['napisane'],
  authorLabels: ['autorka', 'tekst'],
  missingTitles: ['nie znaleziono strony'],
}

import type { Language } from './language.ts'

export const indonesian: Language = {
  tags: ['id'],
  months: [
    'januari, jan',
    'februari, feb',
    'maret, mar',
    'april, apr',
    'mei',
    'juni, jun',
    'juli, jul',
    'agustus, agu',
    'september, sep',
    'oktober, okt',
    'november, nov',
    'desember, des',
  ],
  authorLabels: ['penulis'],
  missingTitles: ['halaman tidak ditemukan'],
}

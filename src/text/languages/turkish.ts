import type { Language } from './language.ts'

export const turkish: Language = {
  tags: ['tr'],
  legacyEncodings: ['windows-1254'],
  months: [
    'ocak, oca',
    'şubat, şub',
    'mart, mar',
    'nisan, nis',
    'mayıs, may',
    'haziran, haz',
    'temmuz, tem',
    'ağustos, ağu',
    'eylül, eyl',
    'ekim, eki',
    'kasım, kas',
    'aralık, ara',
  ],
  publishedLabels: ['yayın'],
  modifiedLabels: ['güncel'],
  authorLabels: ['yazar'],
  missingTitles: ['sayfa bulunamadı'],
}

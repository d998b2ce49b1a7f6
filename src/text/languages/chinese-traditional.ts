import type { Language } from './language.ts'

export const chineseTraditional: Language = {
  tags: ['zh-tw', 'zh-hk', 'zh-hant'],
  legacyEncodings: ['big5', 'gb18030'],
  publishedLabels: ['發布'],
  unspacedLabels: ['記者'],
  unspacedCredits: ['(本报)記者( )'],
  titlesAfterName: ['記者'],
  unspacedAfterNames: ['來源', '報導'],
  emptyTitles: ['首頁'],
  missingTitles: ['找不到網頁'],
}

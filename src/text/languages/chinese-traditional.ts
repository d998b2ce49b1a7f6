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
  browserWords: ['瀏覽器'],
  outdatedWords: ['不(受|再)支援', '過舊', '升級'],
  enableWords: ['啟用', '開啟', '停用'],
  readerWords: ['請', '我們', '本網站'],
  browserTitles: ['不支援的瀏覽器', '(您的)瀏覽器(版本)[過舊|不(受)支援]', '請[啟用|開啟]( )javascript'],
  ageTitles: ['年齡[驗證|確認]'],
  ageTexts: ['[年|已]滿( )[18|十八]'],
  errorTitles: ['發生錯誤', '(系統|網站)維護中'],
  botTitles: ['安全驗證'],
  loginTitles: ['登入'],
}

import type { Language } from './language.ts'

export const japanese: Language = {
  tags: ['ja'],
  aliases: ['jpn', 'jp', 'japanese'],
  legacyEncodings: ['shift_jis', 'euc-jp'],

  publishedLabels: ['公開', '投稿'],
  modifiedLabels: ['更新'],

  unspacedLabels: ['著者', '執筆(者)', '筆者', 'ライター', '取材・文', '文'],
  notInNames: ['更新(日)', '投稿日', '公開(日)'],
  placeholderNames: ['管理人'],

  emptyTitles: ['ホーム', 'トップページ'],

  botTitles: ['しばらくお待ちください'],
  loginTitles: ['ログイン'],
  missingTitles: ['(お探しの)ページ[が|は]見つかりません(でした)'],
}

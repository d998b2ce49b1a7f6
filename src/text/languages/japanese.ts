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

  botTitles: ['しばらくお待ちください', 'アクセスが拒否されました', 'セキュリティ[チェック|確認]'],
  loginTitles: ['ログイン'],
  missingTitles: ['(お探しの)ページ[が|は]見つかりません(でした)'],
  browserWords: ['ブラウザ'],
  outdatedWords: [
    'サポート[されていません|対象外|を終了|しておりません]',
    '対応して[いません|おりません]',
    '非対応',
    '推奨',
    '最新',
    '古い',
  ],
  enableWords: ['有効', '無効'],
  consentWords: ['同意', '使用し', '利用し'],
  readerWords: ['ください', 'お使いの', 'ご利用', '当[サイト|ウェブサイト]', 'この[サイト|ウェブサイト]'],
  browserTitles: [
    '[サポートされていない|非対応(の)|サポート対象外の]ブラウザ(ー)(です)',
    '(お使いの|ご利用の|この)ブラウザ(ー)は[サポートされていません|サポート対象外です|対応していません]',
    'javascript( )[を有効にしてください|が無効(です|になっています)]',
  ],
  ageTitles: ['年齢[確認|認証](ページ)', 'あなたは18歳以上ですか(？)'],
  ageTexts: ['[18|20]歳以上ですか', '18歳未満の方'],
  errorTitles: ['エラー(が発生しました)', '[システム|サーバー(内部)]エラー', '(ただいま)メンテナンス中(です)'],
  cookieWords: ['クッキー'],
  botTexts: ['ロボットでは[ない|ありません]'],

  relatedHeadings: ['関連記事', 'おすすめ記事', '人気記事'],
  pageFurniture: ['シェアする', '続きを読む', '無断転載'],
  mastheadWords: ['ホーム', 'トップ(ページ)', 'ロゴ'],
  rightsReserved: ['無断転載'],
  boilerplate: ['無断転載'],
  hatnotes: ['この項目では', 'この記事は検証'],
  readOn: ['続きを読む', 'もっと見る'],
}

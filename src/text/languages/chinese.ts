import type { Language } from './language.ts'

export const chinese: Language = {
  tags: ['zh'],
  aliases: ['zho', 'chi', 'chinese'],
  legacyEncodings: ['gb18030', 'big5'],

  publishedLabels: ['发布'],

  unspacedLabels: ['作者', '记者', '撰文'],
  unspacedCredits: ['(本报)记者( )'],
  creditsOfSpacedNames: ['记者', '作者'],
  titlesAfterName: ['记者'],
  unspacedAfterNames: ['来源', '(责任)编辑', '报道', '摄影'],
  notInNames: ['发布时间', '发布日期', '时间', '日期'],
  placeholderNames: ['管理员', '佚名'],

  emptyTitles: ['首页'],

  botTitles: ['请稍候', '安全验证', '验证码'],
  loginTitles: ['登录'],
  missingTitles: ['页面不存在', '页面未找到', '找不到页面'],
}

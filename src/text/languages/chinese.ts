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

  botTitles: ['请稍候', '安全验证', '验证码', '人机验证', '访问[验证|被拒绝|受限]', '环境异常', '访客系统'],
  loginTitles: ['登录'],
  missingTitles: ['页面不存在', '页面未找到', '找不到页面'],
  browserWords: ['浏览器'],
  outdatedWords: ['不(受|再)支持', '过低', '过旧', '太旧', '升级'],
  enableWords: ['启用', '开启', '禁用'],
  consentWords: ['同意', '使用', '隐私'],
  readerWords: ['您', '你的', '请', '我们', '本[站|网站]'],
  browserTitles: [
    '(您的|当前)浏览器(版本)[过低|过旧|不(受)支持]',
    '不(受)支持的浏览器',
    '请升级(您的)浏览器',
    '请[启用|开启]( )javascript',
  ],
  ageTitles: ['年龄[验证|确认]'],
  ageTexts: ['年满( )18'],
  errorTitles: ['(系统|服务器(内部))错误', '出错了', '(系统|网站)维护中'],
  botTexts: ['完成(安全|人机)验证', '当前环境异常'],

  relatedHeadings: ['相关[文章|阅读|新闻|推荐]', '推荐阅读', '猜你喜欢', '[上|下]一篇'],
  pageFurniture: ['分享到', '版权所有', '责任编辑', '阅读全文'],
  mastheadWords: ['首页'],
  rightsReserved: ['版权所有'],
  boilerplate: ['版权所有'],
  hatnotes: ['本条目', '此条目'],
  readOn: ['阅读[全文|更多]', '继续阅读'],
}

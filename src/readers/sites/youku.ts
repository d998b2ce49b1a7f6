import type { Site } from './table/site.ts'

export const youku: Site = {
  name: '优酷',
  domains: ['youku.com', 'v.youku.com'],
  neverGuessed: ['authors'],
  read: ({ tag }) => ({
    title: /^(.+?)[-—](?:[^-—]{1,6}[-—])?(?:在线播放|高清完整正版视频在线观看)[-—]/.exec(tag('title'))?.[1],
  }),
}

import type { Site } from './table/site.ts'

export const bilibili: Site = {
  name: 'Bilibili',
  icon: '▶',
  color: '#00A1D6',
  domains: ['bilibili.com', 'b23.tv'],
  shareLinks: { 'b23.tv/*': 'Bilibili video', 'bili2233.cn/*': 'Bilibili video' },
  links: {
    'bilibili-video': {
      kind: 'Video',
      extractors: [String.raw`^/video/(BV\w{10})`],
      idValidator: String.raw`^BV\w{10}$`,
      deepLink: 'bilibili://video/{id}',
      webLink: 'https://www.bilibili.com/video/{id}',
      media: 'video',
      params: { part: String.raw`[?&]p=(\d+)`, start: String.raw`[?&]t=([\d.]+)` },
      title: 'Bilibili video',
      player: {
        src: 'https://player.bilibili.com/player.html?bvid={id}&autoplay=0&p={part?}&t={start?}',
        width: 640,
        height: 360,
      },
      fields: { title: [{ from: 'og:title', pattern: '^(.+?)_哔哩哔哩' }] },
      samples: { 'https://m.bilibili.com/video/BV1aB4y1C7dE/?p=2&t=30': 'BV1aB4y1C7dE' },
    },
  },
}

import type { Site } from './table/site.ts'

export const vk: Site = {
  name: 'VK',
  icon: '▶',
  color: '#0077FF',
  domains: ['vk.com', 'vk.ru', 'vkvideo.ru'],
  shareLinks: { 'vk.com/wall-?\\d': 'Post on VK', 'vk.ru/wall-?\\d': 'Post on VK' },
  links: {
    'vk-video': {
      kind: 'Video',
      extractors: [String.raw`^/(?:[^#]*[?&]z=)?(?:video|clip)(?<id1>-?\d+)_(?<id2>\d+)`],
      idValidator: String.raw`^-?\d+/\d+$`,
      deepLink: 'https://vk.com/video{id1}_{id2}',
      webLink: 'https://vk.com/video{id1}_{id2}',
      media: 'video',
      title: 'VK video',
      player: { src: 'https://vk.com/video_ext.php?oid={id1}&id={id2}&hash={hash?}', width: 640, height: 360 },
      pageParams: { hash: String.raw`[?&](?:embed_)?hash=(\w+)` },
      samples: {
        'https://vkvideo.ru/video-4120_456239017': '-4120/456239017',
        'https://vk.com/keeper?z=video4120_17%2Fpl_1': '4120/17',
      },
    },
  },
}

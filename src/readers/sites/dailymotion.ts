import type { Site } from './table/site.ts'

export const dailymotion: Site = {
  name: 'Dailymotion',
  icon: '▶',
  color: '#0D0D0D',
  domains: ['dailymotion.com', 'geo.dailymotion.com', 'dai.ly'],
  links: {
    'dailymotion-video': {
      kind: 'Video',
      extractors: [
        String.raw`^https?://dai\.ly/([A-Za-z\d]+)`,
        String.raw`^/(?:embed/)?video/([A-Za-z\d]+)`,
        String.raw`^/player[\w/]*\.html\?(?:[^#]*&)?video=([A-Za-z\d]+)`,
      ],
      idValidator: String.raw`^[A-Za-z\d]+$`,
      deepLink: 'dailymotion://video/{id}',
      webLink: 'https://www.dailymotion.com/video/{id}',
      media: 'video',
      params: { start: String.raw`[?&]start(?:Time)?=([\dhms.:]+)` },
      title: 'Dailymotion video',
      player: { src: 'https://geo.dailymotion.com/player.html?video={id}&startTime={start?}', width: 640, height: 360 },
      thumbnail: { url: 'https://www.dailymotion.com/thumbnail/video/{id}' },
      samples: {
        'https://www.dailymotion.com/video/x84sh87_a-title?playlist=x6h': 'x84sh87',
        'https://dai.ly/x84sh87': 'x84sh87',
        'https://geo.dailymotion.com/player.html?video=x84sh87': 'x84sh87',
        'https://touch.dailymotion.com/video/x84sh87': 'x84sh87',
      },
    },
  },
}

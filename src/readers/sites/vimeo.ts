import { anyWord } from '../../text/patterns.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const FOLDER = anyWord(String.raw`video channels/[\w-]+ groups/[\w-]+/videos (?:album|showcase)/\d+/video
  ondemand/[\w-]+ manage/videos m`)

export const vimeo: Site = {
  name: 'Vimeo',
  icon: '▶',
  color: '#17D5FF',
  domains: ['vimeo.com', 'player.vimeo.com'],
  shareLinks: { 'vimeo.com/share/*': 'Vimeo video' },
  links: {
    'vimeo-video': {
      kind: 'Video',
      extractors: [
        String.raw`^/(?:manage/videos/)?(\d+/[\da-f]{8,12})${PATH_END}`,
        String.raw`^/(?:${FOLDER}/)?(?<id1>\d+)/?(?:\?(?:[^#]*&)?h=(?<id2>[\da-f]{8,12})|[?#]|$)`,
      ],
      idValidator: String.raw`^\d+(?:/[\da-f]{8,12})?$`,
      deepLink: 'vimeo://app.vimeo.com/videos/{id}',
      webLink: 'https://vimeo.com/{id}',
      media: 'video',
      params: { start: String.raw`#t=([\dhms.:]+)` },
      title: 'Vimeo video',
      player: {
        src: 'https://player.vimeo.com/video/{id1}?h={id2?}#t={start?}s',
        width: 640,
        height: 360,
        needs: ['media', 'clipboard'],
      },
      fields: { published: [{ from: 'json-ld:uploadDate' }] },
      samples: {
        'https://vimeo.com/1084537?share=copy#t=1m5s': '1084537',
        'https://player.vimeo.com/video/1084537?h=0a1b2c3d4e': '1084537/0a1b2c3d4e',
        'https://vimeo.com/channels/staffpicks/1084537': '1084537',
        'https://vimeo.com/showcase/77/video/1084537': '1084537',
        'https://vimeo.com/1084537/0a1b2c3d4e': '1084537/0a1b2c3d4e',
        'https://vimeo.com/manage/videos/1084537/0a1b2c3d4e': '1084537/0a1b2c3d4e',
      },
    },
  },
}

import type { OEmbedStatusError } from '../oembed/request.ts'
import type { PlatformEntry } from './table/match.ts'
import { PATH_END } from './table/path-patterns.ts'
import type { Site, SiteContext } from './table/site.ts'

const PLAYER = { width: 640, height: 360, needs: ['media', 'clipboard'] } satisfies Partial<PlatformEntry['player']>
const YOUTUBE_ERROR_BODY = /^(?:Bad Request|Unauthorized|Forbidden|Not Found)$/

/**
 * YouTube's oEmbed endpoint responds with 401 if embedding is off, 403 if the video is private, and 400 or 404 if it
 * was removed. A proxy or a bot block can send the last three too, so they need confirming: either the body is
 * YouTube's own error text, or the page was read. For 400 and 404, that page must also have no player tag.
 */
function isPlayerUnavailable({ status, text }: OEmbedStatusError, { key, page, tag }: SiteContext): boolean {
  if (key !== 'youtube' || ![400, 401, 403, 404].includes(status)) return false
  const playerTag = tag('og:video:url') || tag('og:video') || tag('twitter:player')
  return status === 401 || YOUTUBE_ERROR_BODY.test(text) || (page !== undefined && (status === 403 || !playerTag))
}

export const youtube: Site = {
  name: 'YouTube',
  icon: '▶',
  color: '#FF0033',
  domains: ['youtube.com', 'music.youtube.com', 'youtu.be', 'youtube-nocookie.com'],
  placeholders: { image: /\/img\/(?:desktop\/)?yt_\d+\.png/, description: /^Enjoy the videos and music you love/ },
  servesTransientShell: true,
  isPlayerUnavailable,
  shareLinks: { 'youtube.com/post/*': 'Post on YouTube' },
  links: {
    youtube: {
      kind: 'Video',
      extractors: [
        String.raw`^https?://(?:www\.)?youtu\.be/([\w-]{11})(?![\w-])`,
        String.raw`^/watch(?:_popup)?/?\?(?:[^#]*&)?v=([\w-]{11})(?![\w-])`,
        String.raw`^/(?:shorts|live|embed|v|e|watch)/(?!videoseries|live_stream)([\w-]{11})(?![\w-])`,
        String.raw`^/attribution_link\?(?:[^#]*&)?u=(?:/|%2F)watch%3Fv%3D([\w-]{11})(?![\w-])`,
      ],
      idValidator: String.raw`^[\w-]{11}$`,
      deepLink: 'vnd.youtube://www.youtube.com/watch?v={id}',
      webLink: 'https://www.youtube.com/watch?v={id}',
      media: 'video',
      params: { start: String.raw`[?&#](?:t|start|time_continue)=([\dhms.:]+)` },
      title: 'YouTube video',
      player: { src: 'https://www.youtube.com/embed/{id}?start={start?}', ...PLAYER },
      thumbnail: { url: 'https://i.ytimg.com/vi/{id}/hqdefault.jpg', width: 480, height: 360 },
      fields: { authors: [{ from: 'microdata:author' }], published: [{ from: 'microdata:datePublished' }] },
      samples: {
        'https://www.youtube.com/watch?v=aqz-KE-bpKQ': 'aqz-KE-bpKQ',
        'https://m.youtube.com/watch?app=desktop&v=aqz-KE-bpKQ&list=PL6B3937A5D230E335': 'aqz-KE-bpKQ',
        'https://youtu.be/aqz-KE-bpKQ?si=Xy1_z&t=90': 'aqz-KE-bpKQ',
        'https://youtube.com/shorts/aqz-KE-bpKQ?feature=share': 'aqz-KE-bpKQ',
        'https://www.youtube.com/live/aqz-KE-bpKQ?si=Xy1': 'aqz-KE-bpKQ',
        'https://music.youtube.com/watch?v=aqz-KE-bpKQ&si=Xy1': 'aqz-KE-bpKQ',
        'https://www.youtube-nocookie.com/embed/aqz-KE-bpKQ': 'aqz-KE-bpKQ',
      },
    },
    'youtube-playlist': {
      kind: 'Playlist',
      extractors: [String.raw`^/(?:playlist|watch|embed(?:/videoseries)?)/?\?(?:[^#]*&)?list=([\w-]+)`],
      idValidator: String.raw`^[\w-]{2,80}$`,
      deepLink: 'vnd.youtube://www.youtube.com/playlist?list={id}',
      webLink: 'https://www.youtube.com/playlist?list={id}',
      media: 'video',
      title: 'YouTube playlist',
      player: { src: 'https://www.youtube.com/embed/videoseries?list={id}', ...PLAYER },
      samples: {
        'https://youtube.com/playlist?list=PL6B3937A5D230E335&si=Xy1': 'PL6B3937A5D230E335',
        'https://music.youtube.com/playlist?list=PL6B3937A5D230E335': 'PL6B3937A5D230E335',
        'https://www.youtube.com/embed/videoseries?list=PL6B3937A5D230E335': 'PL6B3937A5D230E335',
      },
    },
    'youtube-clip': {
      kind: 'Clip',
      extractors: [String.raw`^/clip/([\w-]+)`],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'vnd.youtube://www.youtube.com/clip/{id}',
      webLink: 'https://www.youtube.com/clip/{id}',
      media: 'video',
      pageParams: { video: String.raw`/embed/([\w-]{11})\?`, span: String.raw`[?&]clipt=([\w%-]+)` },
      title: 'YouTube clip',
      player: { src: 'https://www.youtube.com/embed/{video}?clip={id}&clipt={span}', ...PLAYER },
      samples: { 'https://youtube.com/clip/UgkxAb1_c-D?si=Xy1': 'UgkxAb1_c-D' },
    },
    'youtube-channel': {
      kind: 'Channel',
      domains: ['youtube.com', 'music.youtube.com'],
      extractors: [String.raw`^/((?:@|channel/|c/|user/)[\w.%-]+)(?:/[a-z]+)?${PATH_END}`],
      idValidator: String.raw`^(?:@|channel/|c/|user/)[\w.%-]+$`,
      deepLink: 'vnd.youtube://www.youtube.com/{id}',
      webLink: 'https://www.youtube.com/{id}',
      params: { handle: '^/(?:c/|user/)?(@[^/?#]+|(?<=/c/|/user/)[^/?#]+)' },
      title: ['{handle}', 'YouTube channel'],
      fields: { authors: [{ from: 'og:title' }] },
      samples: {
        'https://youtube.com/@Blender?si=Xy1': '@Blender',
        'https://www.youtube.com/channel/UCSMOQeBJ2RAnuFungnQOxLg/videos': 'channel/UCSMOQeBJ2RAnuFungnQOxLg',
      },
    },
  },
}

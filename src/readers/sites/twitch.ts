import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED = exceptSegments(`directory downloads drops friends inventory jobs login prime search settings signup
  store subscriptions turbo videos wallet`)

export const twitch: Site = {
  name: 'Twitch',
  icon: '▶',
  color: '#9146FF',
  domains: ['twitch.tv'],
  neverGuessed: ['authors', 'published'],
  links: {
    'twitch-clip': {
      kind: 'Clip',
      extractors: [
        String.raw`^https?://clips\.twitch\.tv/(?:embed\?clip=)?([\w-]+)`,
        String.raw`^/(?:\w+/)?clip/([\w-]+)`,
      ],
      idValidator: String.raw`^[\w-]+$`,
      deepLink: 'https://clips.twitch.tv/{id}',
      webLink: 'https://clips.twitch.tv/{id}',
      media: 'video',
      title: 'Twitch clip',
      player: {
        src: 'https://clips.twitch.tv/embed?clip={id}&parent={embedHost}&autoplay=false',
        width: 640,
        height: 360,
      },
      samples: {
        'https://clips.twitch.tv/CalmTideGull-a1_B2': 'CalmTideGull-a1_B2',
        'https://m.twitch.tv/keeper/clip/CalmTideGull-a1_B2?tt_medium=share': 'CalmTideGull-a1_B2',
      },
    },
    'twitch-video': {
      kind: 'Video',
      extractors: [String.raw`^/(?:videos|\w+/v(?:ideo)?)/(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'twitch://video/v{id}',
      webLink: 'https://www.twitch.tv/videos/{id}',
      media: 'video',
      params: { start: String.raw`[?&]t=([\dhms.:]+)` },
      title: 'Twitch video',
      player: {
        src: 'https://player.twitch.tv/?video=v{id}&parent={embedHost}&autoplay=false&time={start?}s',
        width: 640,
        height: 360,
      },
      samples: { 'https://www.twitch.tv/videos/40464143?t=1h2m3s': '40464143' },
    },
    'twitch-channel': {
      kind: 'Channel',
      extractors: [
        String.raw`^/${NOT_RESERVED}(\w+)(?:/(?:home|about|clips|schedule|videos))?${PATH_END}`,
        String.raw`^https?://player\.twitch\.tv/\?(?:[^#]*&)?channel=(\w+)`,
      ],
      idValidator: String.raw`^\w{3,25}$`,
      deepLink: 'twitch://stream/{id}',
      webLink: 'https://www.twitch.tv/{id}',
      media: 'video',
      title: '{id}',
      player: {
        src: 'https://player.twitch.tv/?channel={id}&parent={embedHost}&autoplay=false',
        width: 640,
        height: 360,
      },
      samples: {
        'https://www.twitch.tv/keeper': 'keeper',
        'https://m.twitch.tv/keeper/home?sr=a': 'keeper',
        'https://www.twitch.tv/keeper/videos': 'keeper',
        'https://player.twitch.tv/?channel=keeper&parent=app.example': 'keeper',
      },
    },
  },
}

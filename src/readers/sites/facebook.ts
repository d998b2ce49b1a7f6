import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const facebook: Site = {
  name: 'Facebook',
  icon: 'f',
  color: '#0866FF',
  domains: ['facebook.com', 'web.facebook.com', 'mbasic.facebook.com', 'business.facebook.com', 'fb.com', 'fb.watch'],
  shareLinks: {
    'facebook.com/share/[rv]/*': 'Facebook video',
    'facebook.com/share/p/*': 'Post on Facebook',
    'facebook.com/share/g/*': 'Facebook group',
    'facebook.com/share/*': 'Shared on Facebook',
    'fb.watch/*': 'Facebook video',
    'fb.me/*': 'Shared on Facebook',
  },
  links: {
    'facebook-video': {
      kind: 'Video',
      extractors: [
        String.raw`^/(?:watch(?:/live)?/?|video\.php)\?(?:[^#]*&)?v=(\d+)`,
        String.raw`^/(?:reel|[\w.-]+/videos(?:/[^/?#]+)?)/(\d+)${PATH_END}`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'https://www.facebook.com/watch/?v={id}',
      webLink: 'https://www.facebook.com/watch/?v={id}',
      media: 'video',
      params: { reel: String.raw`^/reel/(\d+)` },
      permalink: ['https://www.facebook.com/reel/{reel}', 'https://www.facebook.com/video.php?v={id}'],
      oembed: 'https://graph.facebook.com/oembed_video',
      title: 'Facebook video',
      player: { src: 'https://www.facebook.com/plugins/video.php?href={url}&show_text=false', width: 640, height: 360 },
      samples: {
        'https://www.facebook.com/keeper/videos/10153231379946729/': '10153231379946729',
        'https://m.facebook.com/watch/?v=10153231379946729&mibextid=a1': '10153231379946729',
        'https://www.facebook.com/reel/10153231379946729': '10153231379946729',
      },
    },
    'facebook-post': {
      kind: 'Post',
      extractors: [String.raw`^/((?:groups/)?[\w.-]+/(?:posts|permalink)/(?:[\w%.-]+/)?(?:pfbid\w+|\d+))${PATH_END}`],
      idValidator: String.raw`^(?:groups/)?[\w.-]+/(?:posts|permalink)/(?:[\w%.-]+/)?(?:pfbid\w+|\d+)$`,
      deepLink: 'https://www.facebook.com/{id}',
      webLink: 'https://www.facebook.com/{id}',
      oembed: 'https://graph.facebook.com/oembed_post',
      title: 'Post on Facebook',
      player: {
        src: 'https://www.facebook.com/plugins/post.php?href={url}&show_text=true&width=500',
        width: 500,
        height: 600,
      },
      samples: {
        'https://m.facebook.com/keeper/posts/pfbid02AbC?mibextid=a1': 'keeper/posts/pfbid02AbC',
        'https://www.facebook.com/groups/tides/permalink/1234567/': 'groups/tides/permalink/1234567',
        'https://de-de.facebook.com/keeper/posts/1234567': 'keeper/posts/1234567',
      },
    },
    'facebook-permalink': {
      kind: 'Post',
      extractors: [String.raw`^/(?:permalink|story)\.php(?=[^#]*[?&]id=(?<id1>\d+))[^#]*[?&]story_fbid=(?<id2>\w+)`],
      idValidator: String.raw`^\d+/\w+$`,
      deepLink: 'https://www.facebook.com/permalink.php?story_fbid={id2}&id={id1}',
      webLink: 'https://www.facebook.com/permalink.php?story_fbid={id2}&id={id1}',
      oembed: 'https://graph.facebook.com/oembed_post',
      title: 'Post on Facebook',
      player: {
        src: 'https://www.facebook.com/plugins/post.php?href={url}&show_text=true&width=500',
        width: 500,
        height: 600,
      },
      samples: {
        'https://m.facebook.com/story.php?story_fbid=pfbid02AbC&id=100064': '100064/pfbid02AbC',
        'https://www.facebook.com/permalink.php?id=100064&story_fbid=1234567&mibextid=a1': '100064/1234567',
      },
    },
    'facebook-photo': {
      kind: 'Photo',
      extractors: [
        String.raw`^/photo(?:\.php|/)?\?(?:[^#]*&)?fbid=(\d+)`,
        String.raw`^/[\w.-]+/photos/(?:[^/?#]+/)?(\d+)${PATH_END}`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'https://www.facebook.com/photo.php?fbid={id}',
      webLink: 'https://www.facebook.com/photo.php?fbid={id}',
      oembed: 'https://graph.facebook.com/oembed_post',
      title: 'Photo on Facebook',
      player: {
        src: 'https://www.facebook.com/plugins/post.php?href={url}&show_text=true&width=500',
        width: 500,
        height: 600,
      },
      samples: {
        'https://www.facebook.com/photo/?fbid=1234567&set=a.89': '1234567',
        'https://www.facebook.com/keeper/photos/a.89/1234567/': '1234567',
      },
    },
  },
}

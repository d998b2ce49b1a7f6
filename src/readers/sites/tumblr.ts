import { exceptSegments } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED = exceptSegments('explore search tagged post')

export const tumblr: Site = {
  name: 'Tumblr',
  icon: 't',
  color: '#001935',
  domains: ['tumblr.com', 'tmblr.co'],
  shareLinks: { 'tmblr.co/*': 'Post on Tumblr', 'at.tumblr.com/*/*': 'Post by $1' },
  links: {
    'tumblr-post': {
      kind: 'Post',
      extractors: [
        String.raw`^/${NOT_RESERVED}(?:blog/view/)?([\w-]+/\d+)(?:[/?#]|$)`,
        String.raw`^https?://(?!www\.)(?<id1>[\w-]+)\.tumblr\.com/post/(?<id2>\d+)`,
      ],
      idValidator: String.raw`^[\w-]+/\d+$`,
      deepLink: 'tumblr://x-callback-url/blog?blogName={id1}&postID={id2}',
      webLink: 'https://www.tumblr.com/{id}',
      permalink: 'https://{id1}.tumblr.com/post/{id2}',
      title: 'Post by {id1}',
      player: { src: 'https://embed.tumblr.com/embed/post/{id}', width: 542, height: 600 },
      samples: {
        'https://www.tumblr.com/keeper/729384756102938624/spring-tides?source=share': 'keeper/729384756102938624',
        'https://keeper.tumblr.com/post/729384756102938624/spring-tides': 'keeper/729384756102938624',
      },
    },
  },
}

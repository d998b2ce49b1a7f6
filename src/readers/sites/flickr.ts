import type { Site } from './table/site.ts'

export const flickr: Site = {
  name: 'Flickr',
  icon: '••',
  color: '#FF0084',
  domains: ['flickr.com', 'flic.kr'],
  shareLinks: {
    'flic.kr/p/*': 'Photo on Flickr',
    'flic.kr/s/*': 'Album on Flickr',
    'flickr.com/gp/*': 'Shared on Flickr',
  },
  links: {
    'flickr-photo': {
      kind: 'Photo',
      extractors: [String.raw`^/photos/(?!tags/)([\w@%-]+/\d+)(?:[/?#]|$)`],
      idValidator: String.raw`^[\w@%-]+/\d+$`,
      deepLink: 'https://www.flickr.com/photos/{id}/',
      webLink: 'https://www.flickr.com/photos/{id}/',
      media: 'image',
      params: { photo: String.raw`^/photos/[^/]+/(\d+)` },
      title: 'Photo on Flickr',
      player: { src: 'https://embedr.flickr.com/photos/{photo}', width: 640, height: 480 },
      samples: {
        'https://www.flickr.com/photos/keeper/2341623661/in/photostream/': 'keeper/2341623661',
        'https://m.flickr.com/photos/12037949754@N01/2341623661': '12037949754@N01/2341623661',
      },
    },
  },
}

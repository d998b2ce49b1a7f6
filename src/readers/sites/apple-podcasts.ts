import type { Site } from './table/site.ts'

export const applePodcasts: Site = {
  name: 'Apple Podcasts',
  icon: '♪',
  color: '#9933CC',
  domains: ['podcasts.apple.com', 'embed.podcasts.apple.com', 'itunes.apple.com'],
  links: {
    'apple-podcast-episode': {
      kind: 'Episode',
      extractors: [String.raw`^/(?:[a-z]{2}/)?podcast/(?:[^/?#]+/)?id(?<id1>\d+)/?\?(?:[^#]*&)?i=(?<id2>\d+)`],
      idValidator: String.raw`^\d+/\d+$`,
      deepLink: 'podcasts://podcasts.apple.com/podcast/id{id1}?i={id2}',
      webLink: 'https://podcasts.apple.com/podcast/id{id1}?i={id2}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      permalink: 'https://podcasts.apple.com/{country}/podcast/id{id1}?i={id2}',
      player: {
        src: [
          'https://embed.podcasts.apple.com/{country}/podcast/id{id1}?i={id2}',
          'https://embed.podcasts.apple.com/us/podcast/id{id1}?i={id2}',
        ],
        height: 175,
      },
      fields: {
        title: [{ from: 'json-ld:name' }, { from: 'apple:title' }],
        description: [{ from: 'json-ld:description' }, { from: 'description' }],
        authors: [{ from: 'json-ld:creator' }, { from: 'json-ld:author' }, { from: 'json-ld:productionCompany' }],
      },
      samples: {
        'https://podcasts.apple.com/es/podcast/la-marea/id1200361736?i=1000623871376': '1200361736/1000623871376',
      },
    },
    'apple-podcast': {
      kind: 'Podcast',
      extractors: [String.raw`^/(?:[a-z]{2}/)?podcast/(?:[^/?#]+/)?id(\d+)`],
      idValidator: String.raw`^\d+$`,
      deepLink: 'podcasts://podcasts.apple.com/podcast/id{id}',
      webLink: 'https://podcasts.apple.com/podcast/id{id}',
      media: 'audio',
      params: { country: '^/([a-z]{2})/' },
      player: {
        src: [
          'https://embed.podcasts.apple.com/{country}/podcast/id{id}',
          'https://embed.podcasts.apple.com/us/podcast/id{id}',
        ],
        height: 450,
      },
      fields: {
        title: [{ from: 'json-ld:name' }, { from: 'apple:title' }],
        description: [{ from: 'json-ld:description' }, { from: 'description' }],
        authors: [{ from: 'json-ld:creator' }, { from: 'json-ld:author' }, { from: 'json-ld:productionCompany' }],
      },
      samples: {
        'https://podcasts.apple.com/us/podcast/tide-tables/id1200361736': '1200361736',
        'https://itunes.apple.com/us/podcast/tide-tables/id1200361736?mt=2': '1200361736',
      },
    },
  },
}

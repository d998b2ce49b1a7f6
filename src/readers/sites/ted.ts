import type { Site } from './table/site.ts'

export const ted: Site = {
  name: 'TED',
  icon: '▶',
  color: '#EB0028',
  domains: ['ted.com', 'embed.ted.com'],
  shareLinks: { 'go.ted.com/*': 'TED Talk' },
  links: {
    'ted-talk': {
      kind: 'Talk',
      extractors: [String.raw`^/talks/(?:lang/[\w-]+/)?(\w+)`],
      idValidator: String.raw`^\w+$`,
      deepLink: 'https://www.ted.com/talks/{id}',
      webLink: 'https://www.ted.com/talks/{id}',
      media: 'video',
      player: { src: 'https://embed.ted.com/talks/{id}', width: 640, height: 360 },
      samples: {
        'https://www.ted.com/talks/ada_keeper_why_tides_matter?utm_campaign=tedspread': 'ada_keeper_why_tides_matter',
        'https://www.ted.com/talks/ada_keeper_why_tides_matter/transcript': 'ada_keeper_why_tides_matter',
      },
    },
  },
}

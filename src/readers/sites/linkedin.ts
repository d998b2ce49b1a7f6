import { dateFromId, parseBigInt } from './table/id-timestamps.ts'
import type { Site } from './table/site.ts'

export const linkedin: Site = {
  name: 'LinkedIn',
  icon: 'in',
  color: '#0A66C2',
  domains: ['linkedin.com', 'lnkd.in'],
  read: ({ values }) => ({
    fallback: { published: dateFromId(parseBigInt(values.id ?? ''), { shift: 22, since: '2012-01-01' }) },
  }),
  shareLinks: { 'lnkd.in/*': 'Shared on LinkedIn' },
  links: {
    'linkedin-post': {
      kind: 'Post',
      extractors: [
        String.raw`^/(?:embed/)?feed/update/urn(?::|%3A)li(?::|%3A)activity(?::|%3A)(\d+)`,
        String.raw`^/posts/(?:[^/?#]*[-_])?activity-(\d+)`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'https://www.linkedin.com/feed/update/urn:li:activity:{id}/',
      webLink: 'https://www.linkedin.com/feed/update/urn:li:activity:{id}/',
      title: 'Post on LinkedIn',
      player: { src: 'https://www.linkedin.com/embed/feed/update/urn:li:activity:{id}', width: 504, height: 600 },
      samples: {
        'https://www.linkedin.com/posts/keeper_tides-activity-7123456789012345678-AbCd?utm_source=share':
          '7123456789012345678',
        'https://www.linkedin.com/feed/update/urn:li:activity:7123456789012345678/': '7123456789012345678',
        'https://www.linkedin.com/posts/activity-7123456789012345678-AbCd': '7123456789012345678',
      },
    },
    'linkedin-share': {
      kind: 'Post',
      extractors: [
        String.raw`^/(?:embed/)?feed/update/urn(?::|%3A)li(?::|%3A)share(?::|%3A)(\d+)`,
        String.raw`^/posts/[^/?#]*[-_]share-(\d+)`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'https://www.linkedin.com/feed/update/urn:li:share:{id}/',
      webLink: 'https://www.linkedin.com/feed/update/urn:li:share:{id}/',
      title: 'Post on LinkedIn',
      player: { src: 'https://www.linkedin.com/embed/feed/update/urn:li:share:{id}', width: 504, height: 600 },
      samples: {
        'https://www.linkedin.com/posts/keeper_tides-share-7123456789012345678-AbCd?utm_source=share':
          '7123456789012345678',
        'https://www.linkedin.com/feed/update/urn:li:share:7123456789012345678/': '7123456789012345678',
      },
    },
    'linkedin-ugc-post': {
      kind: 'Post',
      extractors: [
        String.raw`^/(?:embed/)?feed/update/urn(?::|%3A)li(?::|%3A)ugcPost(?::|%3A)(\d+)`,
        String.raw`^/posts/[^/?#]*[-_]ugcPost-(\d+)`,
      ],
      idValidator: String.raw`^\d+$`,
      deepLink: 'https://www.linkedin.com/feed/update/urn:li:ugcPost:{id}/',
      webLink: 'https://www.linkedin.com/feed/update/urn:li:ugcPost:{id}/',
      title: 'Post on LinkedIn',
      player: { src: 'https://www.linkedin.com/embed/feed/update/urn:li:ugcPost:{id}', width: 504, height: 600 },
      samples: {
        'https://www.linkedin.com/posts/keeper_tides-ugcPost-7123456789012345678-AbCd?utm_source=share':
          '7123456789012345678',
        'https://www.linkedin.com/feed/update/urn:li:ugcPost:7123456789012345678/': '7123456789012345678',
      },
    },
    'linkedin-profile': {
      kind: 'Profile',
      extractors: [String.raw`^/(?:mwlite/|comm/)?in/([\w%-]+)`],
      idValidator: String.raw`^[\w%-]+$`,
      deepLink: 'linkedin://in/{id}',
      webLink: 'https://www.linkedin.com/in/{id}/',
      samples: {
        'https://uk.linkedin.com/in/ada-keeper-1a2b?utm_source=share': 'ada-keeper-1a2b',
        'https://www.linkedin.com/in/rené-phare/': 'ren%C3%A9-phare',
        'https://www.linkedin.com/comm/in/ada-keeper-1a2b?trk=eml': 'ada-keeper-1a2b',
      },
    },
    'linkedin-company': {
      kind: 'Company',
      extractors: [String.raw`^/(?:mwlite/|comm/)?company/([\w%.-]+)`],
      idValidator: String.raw`^[\w%.-]+$`,
      deepLink: 'linkedin://company/{id}',
      webLink: 'https://www.linkedin.com/company/{id}/',
      samples: { 'https://de.linkedin.com/company/lantern-works/about/': 'lantern-works' },
    },
  },
}

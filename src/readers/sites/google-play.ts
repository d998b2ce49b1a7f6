import type { Site } from './table/site.ts'

export const googlePlay: Site = {
  name: 'Google Play',
  icon: '▶',
  color: '#01875F',
  domains: ['play.google.com'],
  // The dates on the page belong to reviews, not to the app.
  neverGuessed: ['published'],
  links: {
    'google-play-app': {
      kind: 'App',
      extractors: [String.raw`^/store/apps/details(?:/[^/?#]*)?\?(?:[^#]*&)?id=([\w.]+)`],
      idValidator: String.raw`^[\w.]+$`,
      deepLink: 'market://details?id={id}',
      webLink: 'https://play.google.com/store/apps/details?id={id}',
      title: '{id}',
      fields: {
        title: [
          { from: 'og:title', pattern: '^(.+) [-–] [^-–]*Google.Play[^-–]*$' },
          { from: 'title', pattern: '^(.+) [-–] [^-–]*Google.Play[^-–]*$' },
        ],
      },
      samples: { 'https://play.google.com/store/apps/details?id=example.lantern.tides&hl=de': 'example.lantern.tides' },
    },
  },
}

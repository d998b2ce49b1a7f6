import type { Site } from './table/site.ts'

export const codepen: Site = {
  name: 'CodePen',
  icon: '⬡',
  color: '#131417',
  domains: ['codepen.io'],
  links: {
    // A pen with no owner cannot be embedded.
    codepen: {
      kind: 'Playground',
      extractors: [String.raw`^/(?!anon/)(?:team/)?(?<id1>[\w-]+)/(?:pen|full|details|pres|embed)/(?<id2>\w+)`],
      idValidator: String.raw`^[\w-]+/\w+$`,
      webLink: 'https://codepen.io/{id1}/pen/{id2}',
      title: 'Pen by {id1}',
      player: {
        src: 'https://codepen.io/{id1}/embed/{id2}',
        height: 400,
        needs: ['forms', 'dialogs', 'clipboard', 'fullscreen'],
      },
      samples: { 'https://codepen.io/keeper/full/aBcDeF?editors=1100': 'keeper/aBcDeF' },
    },
  },
}

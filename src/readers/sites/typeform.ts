import type { Site } from './table/site.ts'

export const typeform: Site = {
  name: 'Typeform',
  icon: 'T',
  color: '#262627',
  domains: ['typeform.com'],
  links: {
    'typeform-form': {
      kind: 'Form',
      extractors: [String.raw`^https?://(?<id1>[\w-]+)\.typeform\.com/to/(?<id2>\w+)`],
      idValidator: String.raw`^[\w-]+/\w+$`,
      webLink: 'https://{id1}.typeform.com/to/{id2}',
      title: 'Form',
      player: { src: 'https://{id1}.typeform.com/to/{id2}', height: 500, needs: ['forms'] },
      samples: { 'https://lantern.typeform.com/to/aB1cD2?typeform-source=x': 'lantern/aB1cD2' },
    },
  },
}

import { END, unlessNamed } from './table/path-parts.ts'
import type { Site } from './table/site.ts'

const NO_OWN_PAGE =
  unlessNamed(`about account advisories apps codespaces collections contact customer-stories enterprise
  enterprises events explore features issues login marketplace notifications organizations
  orgs pricing pulls readme resources search security settings site solutions sponsors
  topics trending user-attachments users`)

export const github: Site = {
  name: 'GitHub',
  icon: '⌥',
  color: '#1F2328',
  domains: ['github.com'],
  links: {
    'github-repo': {
      kind: 'Repository',
      extractors: [String.raw`^/${NO_OWN_PAGE}([\w-]+/[\w.-]+?)(?:\.git)?${END}`],
      idValidator: String.raw`^[\w-]+/[\w.-]+$`,
      deepLink: 'https://github.com/{id}',
      webLink: 'https://github.com/{id}',
      params: { owner: String.raw`^/([\w-]+)` },
      title: '{id}',
      thumbnail: { url: 'https://github.com/{owner}.png?size=400', width: 400, height: 400 },
      fields: {
        title: [{ from: 'og:title', pattern: String.raw`^(?:GitHub - )?([\w-]+/[\w.-]+)(?::|$)` }],
        description: [{ from: 'og:title', pattern: String.raw`^(?:GitHub - )?[\w-]+/[\w.-]+: (.+)` }],
        authors: [{ from: '{owner}' }],
      },
      samples: {
        'https://github.com/nodejs/node?tab=readme-ov-file#readme': 'nodejs/node',
        'https://www.github.com/nodejs/node.git': 'nodejs/node',
      },
    },
  },
}

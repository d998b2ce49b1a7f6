import { API_HOST, backoffFrom, query } from './github/api.ts'
import { read } from './github/pages.ts'
import { exceptSegments, PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

const NOT_RESERVED =
  exceptSegments(`about account advisories apps codespaces collections contact customer-stories enterprise
  enterprises events explore features issues login marketplace notifications organizations
  orgs pricing pulls readme resources search security settings site solutions sponsors
  topics trending user-attachments users`)

const REPO = String.raw`^/${NOT_RESERVED}(?<id1>[\w-]+)/(?<id2>[\w.-]+)`
const IN_TREE = '^/[^/]+/[^/]+/(?:blob|blame|tree)/'
const PATH_PARAMS = { ref: `${IN_TREE}([^/?#]+)`, path: `${IN_TREE}[^/?#]+/([^?#]*[^/?#])` }

/** GitHub's app opens ordinary github.com URLs, so the deep link is the same as the web link. */
const linksTo = (path: string): { deepLink: string; webLink: string } => ({
  deepLink: `https://github.com/${path}`,
  webLink: `https://github.com/${path}`,
})

export const github: Site = {
  name: 'GitHub',
  icon: '⌥',
  color: '#1F2328',
  domains: ['github.com'],
  placeholders: { description: /^Contribute to \S+ development by|^GitHub is where |^GitHub Gist: instantly share/ },
  neverGuessed: ['authors', 'published'],
  read,
  api: { query, backoffFrom, token: { name: 'github', host: API_HOST } },
  thread: {
    post: '.timeline-comment, [data-testid=issue-body], .react-issue-comment',
    body: '.comment-body, .markdown-body',
    author: 'a.author, [data-testid=issue-body-header-author], [data-testid=avatar-link]',
  },
  links: {
    'github-repo': {
      kind: 'Repository',
      extractors: [String.raw`^/${NOT_RESERVED}([\w-]+/[\w.-]+?)(?:\.git)?${PATH_END}`],
      idValidator: String.raw`^[\w-]+/[\w.-]+$`,
      ...linksTo('{id}'),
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
    'github-issue': {
      kind: 'Issue',
      extractors: [String.raw`${REPO}/issues/(?<id3>\d+)`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/\d+$`,
      ...linksTo('{id1}/{id2}/issues/{id3}'),
      title: '{id1}/{id2}#{id3}',
      samples: { 'https://github.com/lantern/tides/issues/12#issuecomment-99': 'lantern/tides/12' },
    },
    'github-pull': {
      kind: 'Pull request',
      extractors: [String.raw`${REPO}/pull/(?<id3>\d+)(?![\d.])`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/\d+$`,
      ...linksTo('{id1}/{id2}/pull/{id3}'),
      title: '{id1}/{id2}#{id3}',
      samples: { 'https://github.com/lantern/tides/pull/13/files?w=1': 'lantern/tides/13' },
    },
    'github-discussion': {
      kind: 'Discussion',
      extractors: [String.raw`${REPO}/discussions/(?<id3>\d+)`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/\d+$`,
      ...linksTo('{id1}/{id2}/discussions/{id3}'),
      title: '{id1}/{id2}#{id3}',
      samples: { 'https://github.com/lantern/tides/discussions/14': 'lantern/tides/14' },
    },
    'github-commit': {
      kind: 'Commit',
      extractors: [String.raw`${REPO}/commit/(?<id3>[\da-f]{7,64})${PATH_END}`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/[\da-f]{7,64}$`,
      ...linksTo('{id1}/{id2}/commit/{id3}'),
      params: { short: String.raw`/commit/([\da-f]{7})` },
      title: '{id1}/{id2}@{short}',
      samples: { 'https://github.com/lantern/tides/commit/0a1b2c3d4e?diff=split': 'lantern/tides/0a1b2c3d4e' },
    },
    'github-release': {
      kind: 'Release',
      extractors: [`${REPO}/(?<id3>releases/tag/[^?#]*[^/?#])`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/releases/tag/\S+$`,
      ...linksTo('{id}'),
      params: { tag: '/releases/tag/([^?#]*[^/?#])' },
      title: '{tag} · {id1}/{id2}',
      samples: { 'https://github.com/lantern/tides/releases/tag/v1.2.0': 'lantern/tides/releases/tag/v1.2.0' },
    },
    'github-file': {
      kind: 'File',
      extractors: [`${REPO}/(?<id3>(?:blob|blame)/[^/?#]+/[^?#]*[^/?#])`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/(?:blob|blame)/\S+$`,
      ...linksTo('{id}'),
      params: { ...PATH_PARAMS, from: String.raw`#L(\d+)`, to: String.raw`#L\d+(?:C\d+)?-L(\d+)` },
      samples: {
        'https://github.com/lantern/tides/blob/main/src/moon.ts#L4-L9': 'lantern/tides/blob/main/src/moon.ts',
      },
    },
    'github-folder': {
      kind: 'Folder',
      extractors: [`${REPO}/(?<id3>tree/[^?#]*[^/?#])`],
      idValidator: String.raw`^[\w-]+/[\w.-]+/tree/\S+$`,
      ...linksTo('{id}'),
      params: PATH_PARAMS,
      samples: { 'https://github.com/lantern/tides/tree/main/src/': 'lantern/tides/tree/main/src' },
    },
    gist: {
      name: 'Gist',
      kind: 'Gist',
      domains: ['gist.github.com'],
      extractors: [String.raw`^/(?:[\w-]+/)?([\da-f]{20,32}|\d+)${PATH_END}`],
      idValidator: String.raw`^[\da-f]+$`,
      webLink: 'https://gist.github.com/{id}',
      params: { owner: String.raw`^/([\w-]+)/[\da-f]+` },
      samples: { 'https://gist.github.com/keeper/0a1b2c3d4e5f60718293#file-tides-md': '0a1b2c3d4e5f60718293' },
    },
  },
}

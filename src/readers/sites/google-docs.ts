import type { PlatformEntry } from './table/match.ts'
import type { Site } from './table/site.ts'

const DOCS = 'https://docs.google.com'
const ID = String.raw`^[\w-]+$`
const PUBLISHED_ID = String.raw`^(?:e/)?[\w-]+$`
const SHEET = { sheet: String.raw`[?&#]gid=(\d+)` }
const SLIDE = { slide: String.raw`[?&#]slide=([\w.-]+)` }

/** The frame needs storage access to use the viewer's Google sign-in. */
const PAGE = { width: 720, height: 540, needs: ['storage'] } satisfies Partial<PlatformEntry['player']>
const SLIDES = { width: 720, height: 434, needs: ['storage', 'fullscreen'] } satisfies Partial<PlatformEntry['player']>

/** The path may include a Workspace domain (`/a/example.com/`) and an account number (`/u/1/`). */
const pathPatterns = (kind: string, rest: string): string[] => [
  String.raw`^/(?:a/[\w.-]+/)?${kind}/(?:u/\d+/)?d/${rest}`,
]
const editorPatterns = (kind: string): string[] => pathPatterns(kind, String.raw`(?!e/)([\w-]+)(?![\w-]|/export)`)
const publishedPatterns = (kind: string): string[] => pathPatterns(kind, String.raw`((?:e/)?[\w-]+)/pub`)

export const googleDocs: Site = {
  name: 'Google Docs',
  icon: '▤',
  color: '#4285F4',
  domains: ['docs.google.com', 'forms.gle'],
  neverGuessed: ['authors', 'published'],
  shareLinks: { 'forms.gle/*': 'Form' },
  links: {
    'google-doc-published': {
      kind: 'Document',
      extractors: publishedPatterns('document'),
      idValidator: PUBLISHED_ID,
      webLink: `${DOCS}/document/d/{id}/pub`,
      title: 'Document',
      player: { src: `${DOCS}/document/d/{id}/pub?embedded=true`, ...PAGE },
      samples: { [`${DOCS}/document/d/e/2PACX-1a_B/pub`]: 'e/2PACX-1a_B' },
    },
    'google-doc': {
      kind: 'Document',
      extractors: editorPatterns('document'),
      idValidator: ID,
      deepLink: `${DOCS}/document/d/{id}/edit`,
      webLink: `${DOCS}/document/d/{id}/edit`,
      title: 'Document',
      player: { src: `${DOCS}/document/d/{id}/preview`, ...PAGE },
      samples: { [`${DOCS}/document/u/1/d/1aB-c_D/edit?usp=sharing`]: '1aB-c_D' },
    },
    'google-sheet-published': {
      name: 'Google Sheets',
      kind: 'Spreadsheet',
      color: '#0F9D58',
      extractors: publishedPatterns('spreadsheets'),
      idValidator: PUBLISHED_ID,
      webLink: `${DOCS}/spreadsheets/d/{id}/pubhtml`,
      params: SHEET,
      title: 'Spreadsheet',
      player: { src: `${DOCS}/spreadsheets/d/{id}/pubhtml?widget=true&gid={sheet?}`, ...PAGE },
      samples: { [`${DOCS}/spreadsheets/d/e/2PACX-1a_B/pubhtml?gid=7`]: 'e/2PACX-1a_B' },
    },
    'google-sheet': {
      name: 'Google Sheets',
      kind: 'Spreadsheet',
      color: '#0F9D58',
      extractors: editorPatterns('spreadsheets'),
      idValidator: ID,
      deepLink: `${DOCS}/spreadsheets/d/{id}/edit`,
      webLink: `${DOCS}/spreadsheets/d/{id}/edit`,
      params: SHEET,
      title: 'Spreadsheet',
      player: { src: `${DOCS}/spreadsheets/d/{id}/preview#gid={sheet?}`, ...PAGE },
      samples: { [`${DOCS}/spreadsheets/d/1aB-c_D/edit#gid=7`]: '1aB-c_D' },
    },
    'google-slides-published': {
      name: 'Google Slides',
      kind: 'Presentation',
      color: '#F4B400',
      extractors: [...publishedPatterns('presentation'), ...pathPatterns('presentation', String.raw`(e/[\w-]+)`)],
      idValidator: PUBLISHED_ID,
      webLink: `${DOCS}/presentation/d/{id}/pub`,
      params: SLIDE,
      title: 'Presentation',
      player: { src: `${DOCS}/presentation/d/{id}/embed?slide={slide?}`, ...SLIDES },
      samples: { [`${DOCS}/presentation/d/e/2PACX-1a_B/pub?start=false`]: 'e/2PACX-1a_B' },
    },
    'google-slides': {
      name: 'Google Slides',
      kind: 'Presentation',
      color: '#F4B400',
      extractors: editorPatterns('presentation'),
      idValidator: ID,
      deepLink: `${DOCS}/presentation/d/{id}/edit`,
      webLink: `${DOCS}/presentation/d/{id}/edit`,
      params: SLIDE,
      title: 'Presentation',
      player: { src: `${DOCS}/presentation/d/{id}/embed?slide={slide?}`, ...SLIDES },
      samples: { [`${DOCS}/presentation/d/1aB-c_D/edit#slide=id.p3`]: '1aB-c_D' },
    },
    'google-form': {
      name: 'Google Forms',
      kind: 'Form',
      color: '#7248B9',
      extractors: pathPatterns('forms', String.raw`((?:e/)?[\w-]+)`),
      idValidator: PUBLISHED_ID,
      webLink: `${DOCS}/forms/d/{id}/viewform`,
      title: 'Form',
      player: {
        src: `${DOCS}/forms/d/{id}/viewform?embedded=true`,
        width: 640,
        height: 720,
        needs: ['forms', 'storage'],
      },
      samples: { [`${DOCS}/forms/d/e/1FAIp-a_B/viewform?usp=sf_link`]: 'e/1FAIp-a_B' },
    },
  },
}

import { readdirSync, readFileSync } from 'node:fs'

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

/** Returns the manual's code blocks in any of `languages`, each with its file and line. */
export const blocksIn = (...languages) =>
  PAGES.flatMap((page) => {
    const text = readFileSync(page, 'utf8')
    return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
      .filter(([, language]) => languages.includes(language))
      .map(({ 2: code, index }) => ({ place: `${page}:${text.slice(0, index).split('\n').length}`, code }))
  })

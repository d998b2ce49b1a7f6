import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, normalize } from 'node:path/posix'
import { expect, test } from 'vitest'

/** A folder may import only from the folders that are listed before it. */
const FOLDERS = ['model', 'text', 'net', 'readers', 'fields', 'pipeline', 'views', 'cache', 'service', 'cli']
const READERS = ['html', 'content', 'saved', 'files', 'imaging', 'oembed', 'rendering', 'sites', 'archives', 'rules']
const ENTRIES = ['index.ts', 'web.ts', 'card.ts', 'links.ts', 'remark.ts']

const importsIn = (path, code) =>
  [...code.matchAll(/\b(?:from|import)\s*\(?'(\.[^']+)'/g)].map(([, target]) => normalize(join(dirname(path), target)))

function goesAgainstOrder(from, to) {
  const [[folder, reader], [toFolder, toReader]] = [from.split('/'), to.split('/')]
  if (folder !== toFolder) return [...FOLDERS, ...ENTRIES].indexOf(toFolder) > [...FOLDERS, ...ENTRIES].indexOf(folder)
  return folder === 'readers' && READERS.includes(reader) && READERS.indexOf(toReader) > READERS.indexOf(reader)
}

const forbiddenImportsIn = (path, code) => importsIn(path, code).filter((target) => goesAgainstOrder(path, target))

test('src/ has the ten folders and the entry points, and nothing else', () => {
  expect(readdirSync('src').sort()).toEqual([...FOLDERS, ...ENTRIES].sort())
  const inReaders = readdirSync('src/readers').filter((name) => !name.endsWith('.ts'))
  expect(READERS).toEqual(expect.arrayContaining(inReaders))
})

test('no import breaks the order of the layers', () => {
  const files = readdirSync('src', { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /(?<!\.test)\.ts$/.test(path))
  expect(files).toContain('pipeline/steps.ts')
  const forbidden = files.flatMap((path) =>
    forbiddenImportsIn(path, readFileSync(`src/${path}`, 'utf8')).map((to) => [path, to]),
  )
  expect(forbidden).toEqual([])
})

test.each([
  ['net/a.ts', "import type { Page } from '../readers/html/page.ts'"],
  ['readers/a.ts', "const { title } = await import('../fields/title.ts')"],
  ['readers/oembed/a.ts', "export { SITES } from '../sites/index.ts'"],
  ['cli/a.ts', "import '../index.ts'"],
])('in %s, the check rejects %s', (path, code) => expect(forbiddenImportsIn(path, code)).toHaveLength(1))

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { descry, scratchFolder } from './command.ts'

export const PATH = 'r/youtube/aqz-KE-bpKQ'
export const OEMBED = {
  title: 'Ebb "$&" <flow>',
  author_name: 'Coast Desk',
  thumbnail_url: 'https://pictures.example/a.jpg',
}
export const TIDECAST = {
  name: 'Tidé</script>',
  domains: ['tide.example'],
  extractors: ['^/(\\d+)'],
  idValidator: '^\\d+$',
  deepLink: 'tide://play/{id}',
  webLink: 'https://tide.example/{id}',
}

/** Runs the built `descry export` for one test, and gives access to the site that it writes. */
export async function exported(...flags) {
  const folder = join(scratchFolder(), 'my site')
  const result = await descry(['export', folder, ...flags])
  expect(result).toMatchObject({ status: 0, stderr: '' })
  const read = (name) => readFileSync(join(folder, name), 'utf8')
  return { folder, read, write: (name, content) => writeFileSync(join(folder, name), content) }
}

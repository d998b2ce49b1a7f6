import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { EXAMPLE } from '../../src/service/http/openapi/operation.ts'
import { blocksIn } from '../support/manual.ts'
import { programPath } from '../support/programs.ts'
import { serviceOn } from '../support/service.ts'

test.skipIf(!programPath('python3'))('the Python examples print what their comments say', async () => {
  const page = `<title>${EXAMPLE.title}</title><article><p>${EXAMPLE.text}`
  const { url } = await serviceOn({ [EXAMPLE.url]: page }, { apiKeys: ['key'] })
  const program = blocksIn('python')
    .map(({ code }) => code)
    .join('\n')
  const expected = [...program.matchAll(/print\(.*\) {2}# (.*)/g)].map(([, output]) => output)
  const env = { ...process.env, DESCRY_URL: url, DESCRY_API_KEY: 'key', no_proxy: '127.0.0.1', PYTHONUTF8: '1' }
  const { stdout } = await promisify(execFile)(programPath('python3'), ['-c', program], { env })
  expect(expected.length).toBeGreaterThan(5)
  expect(stdout.trimEnd().split('\n')).toEqual(expected)
})

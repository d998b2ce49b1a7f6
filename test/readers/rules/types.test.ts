import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'

test('the type of preview.data is inferred from the rules', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node'
  const args = ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/fixtures/rules/types.ts']
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 })
})

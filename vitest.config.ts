import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

// Node reads these certificates at every start, and no test has a use for them.
delete process.env.NODE_EXTRA_CA_CERTS

const quickStart = JSON.stringify(fileURLToPath(new URL('test/support/quick-start.cjs', import.meta.url)))
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require=${quickStart}`

const FOLDERS = ['src', 'test']

/** A module that an earlier file has loaded would not see a mock. */
const mocking = FOLDERS.flatMap((folder) =>
  readdirSync(new URL(folder, import.meta.url), { recursive: true }).map((path) =>
    `${folder}/${path}`.replaceAll('\\', '/'),
  ),
).filter(
  (path) =>
    path.endsWith('.test.ts') &&
    /\bvi\.(?:mock|doMock|resetModules)\(/.test(readFileSync(new URL(path, import.meta.url), 'utf8')),
)

const common = {
  setupFiles: ['test/support/each-file.ts'],
  testTimeout: 30_000,
  expect: { poll: { timeout: 10_000 } },
  hookTimeout: 60_000,
  restoreMocks: true,
  unstubEnvs: true,
  unstubGlobals: true,
}

export default defineConfig({
  test: {
    globalSetup: ['test/support/programs.ts', 'test/support/build.ts'],
    // The spare one works while another waits.
    maxWorkers: availableParallelism() + 1,
    projects: [
      { test: { ...common, name: 'isolated', include: mocking } },
      // Files share a process, since loading the source anew takes longer than most of them do.
      {
        test: {
          ...common,
          name: 'shared',
          include: FOLDERS.map((folder) => `${folder}/**/*.test.ts`),
          exclude: mocking,
          isolate: false,
        },
      },
    ],
  },
})

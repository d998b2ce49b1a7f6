import { execFileSync } from 'node:child_process'

/** Builds the package, because the tests of the command run the built version. */
export default function build() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' })
}

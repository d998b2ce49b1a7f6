import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { messageOf } from '../model/errors.ts'
import { embedOptions } from '../model/options/embeds.ts'
import { settingsFrom } from '../model/options/index.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { loadPlatformTable } from '../readers/sites/table/load.ts'
import { webUrl } from '../text/links/parse.ts'
import { siteFiles } from '../views/app-links/site.ts'
import { type Flag, flagsOf, HELP, parseFlags, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { printable } from './output/terminal.ts'

const FLAGS: Flag[] = [
  {
    name: 'endpoint',
    form: 'string',
    about: 'The URL of a Descry service, for cards that oEmbed and the platform table cannot fill in',
  },
  ...flagsOf({ platforms: embedOptions.platforms, builtInPlatforms: embedOptions.builtInPlatforms }),
  { name: 'force', form: 'boolean', about: 'Overwrite existing files that have different content' },
  HELP,
]

const HELP_TEXT = `Writes the app-link generator and its redirect page as a static site.

Usage:
  descry export <dir> [flags]

Flags:
${formatFlags(FLAGS)}
`

function validateEndpoint(given: unknown): string | undefined {
  if (given === undefined) return undefined
  const url = webUrl(String(given))
  if (url && !url.username && !url.password) return url.href
  throw usageError('--endpoint must be an http(s) URL with no password, such as https://descry.example.com.')
}

/** Checks every file before writing any, so that a conflict leaves the folder unchanged. */
async function writeSite(folder: string, files: Record<string, string>, mayReplace: boolean): Promise<void> {
  const differing: string[] = []
  for (const [path, content] of Object.entries(files)) {
    const present = await readFile(join(folder, path), 'utf8').catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return content
      throw usageError(
        `Cannot write to ${folder}: ${error.code === 'ENOTDIR' ? 'it is not a folder.' : messageOf(error)}`,
      )
    })
    if (present !== content) differing.push(path)
  }
  if (differing.length > 0 && !mayReplace) {
    throw usageError(
      `${folder} already has a different ${differing.join(', ')}. Name a new folder, or pass --force to overwrite.`,
    )
  }
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true })
    await writeFile(join(folder, path), content)
  }
}

/** Runs `descry export` and returns the exit status. */
export async function exportCommand(args: readonly string[]): Promise<number> {
  const { values, operands } = parseFlags(args, FLAGS)
  const { help, force, endpoint, ...options } = values
  if (help) {
    process.stdout.write(HELP_TEXT)
    return 0
  }
  const [folder] = operands
  if (!folder || operands.length > 1) throw usageError('Name one folder, as in: descry export site.')

  const context: Parameters<typeof loadPlatformTable>[0] = {
    settings: settingsFrom(options),
    runtime: nodeRuntime(),
    warnings: [],
  }
  const files = siteFiles(await loadPlatformTable(context), validateEndpoint(endpoint))
  for (const { message } of context.warnings) process.stderr.write(`descry: ${message}\n`)
  await writeSite(folder, files, force === true)
  const written = Object.keys(files).map((path) => `  ${printable(join(folder, path))}\n`)
  process.stdout.write(
    `Wrote the app-link site:\n${written.join('')}Open index.html, or put the folder on a static host.\n`,
  )
  return 0
}

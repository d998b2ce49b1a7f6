import { PREVIEW_OPTIONS, parseOptions } from '../model/options/index.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../pipeline/previewer.ts'
import { explainMissingContent } from '../views/markdown.ts'
import { sliceOptions, toMarkdownSlice } from '../views/slices/markdown.ts'
import { type Flag, flagsOf, HELP, parseFlags, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { createTasks } from './arguments/inputs.ts'
import { applyRuleFlags, RULE_FLAGS } from './arguments/rule-flags.ts'
import { replaceOptionsWithFlags } from './output/report.ts'
import { printable } from './output/terminal.ts'
import { disableRegExpOptimization } from './start-up.ts'

const OWN_FLAGS: Flag[] = [
  { name: 'url', form: 'string', about: 'The URL that a file or standard input came from' },
  ...flagsOf(sliceOptions),
  HELP,
]

const helpText = (): string => `Prints the main content as Markdown, with its title, authors, date and URL.

Usage:
  descry read <url, file or -> [flags]

It also takes the preview options, which descry --help lists.

Flags:
${formatFlags(OWN_FLAGS)}
`

/** A text file may contain terminal escape codes. Newlines and tabs are kept. */
const stripControlCharacters = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '')

/** Runs `descry read` and returns the exit status. */
export async function readCommand(args: readonly string[]): Promise<number> {
  const { values, operands } = parseFlags(args, [...OWN_FLAGS, ...flagsOf(PREVIEW_OPTIONS), ...RULE_FLAGS])
  const { url, help, offset, maxLength, ...options } = values
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  const oneOnly = usageError('Name one link or file, as in: descry read example.com/post.')
  if (operands.length !== 1) throw oneOnly
  const range = parseOptions(sliceOptions, { offset, maxLength })
  disableRegExpOptimization()
  const include = [options.include ?? [], 'content'].flat()
  const previewer = createUncachedPreviewer(nodeRuntime(), await applyRuleFlags({ ...options, include }))
  try {
    const [task, another] = await createTasks(operands[0] as string, url?.toString(), previewer)
    if (!task || another) throw oneOnly
    const preview = await task()
    if (!preview.content) throw new Error(explainMissingContent(preview))
    for (const { message } of preview.warnings)
      process.stderr.write(`descry: ${printable(replaceOptionsWithFlags(message))}\n`)
    process.stdout.write(stripControlCharacters(toMarkdownSlice(preview, range)))
    return 0
  } finally {
    await previewer.close()
  }
}

import { PREVIEW_OPTIONS } from '../model/options/index.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { previewerOn } from '../pipeline/previewer.ts'
import { markdownDocument, whyNoContent } from '../views/markdown.ts'
import { type Flag, flagsOf, misuse, parseFlags } from './arguments/flags.ts'
import { flagLines } from './arguments/help.ts'
import { tasksFor } from './arguments/inputs.ts'
import { RULE_FLAGS, withRuleFlags } from './arguments/rule-flags.ts'
import { inTermsOfFlags } from './output/report.ts'
import { printable } from './output/terminal.ts'
import { compilePatternsQuickly } from './start-up.ts'

const OWN_FLAGS: Flag[] = [
  { name: 'url', form: 'string', about: 'The address that a file or standard input came from' },
  { name: 'help', short: 'h', form: 'boolean', about: 'Show this text' },
]

const helpText = (): string => `Prints the main content as Markdown, with its title, authors, date and address.

Usage:
  descry read <url, file or -> [flags]

It also takes the options of a preview, which descry --help lists.

Flags:
${flagLines(OWN_FLAGS)}
`

/** A text file may hold what would steer a terminal. */
const withoutControls = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '')

/** `descry read`. */
export async function readCommand(args: readonly string[]): Promise<number> {
  const { values, operands } = parseFlags(args, [...OWN_FLAGS, ...flagsOf(PREVIEW_OPTIONS), ...RULE_FLAGS])
  const { url, help, ...options } = values
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  const oneOnly = misuse('Name one link or file, as in: descry read example.com/post.')
  if (operands.length !== 1) throw oneOnly
  compilePatternsQuickly()
  const include = [options.include ?? [], 'content'].flat()
  const previewer = previewerOn(nodeRuntime(), await withRuleFlags({ ...options, include }))
  try {
    const [task, another] = await tasksFor(operands[0] as string, url?.toString(), previewer)
    if (!task || another) throw oneOnly
    const preview = await task()
    if (!preview.content) throw new Error(whyNoContent(preview))
    for (const { message } of preview.warnings) process.stderr.write(`descry: ${printable(inTermsOfFlags(message))}\n`)
    process.stdout.write(withoutControls(markdownDocument(preview)))
    return 0
  } finally {
    await previewer.close()
  }
}

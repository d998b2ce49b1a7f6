import { PREVIEW_OPTIONS } from '../model/options/index.ts'
import { VERSION } from '../model/package/version.ts'
import type { Preview } from '../model/preview.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../pipeline/previewer.ts'
import { type Flag, flagsOf, HELP, parseFlags, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { createTasks, type PreviewTask } from './arguments/inputs.ts'
import { applyRuleFlags, RULE_FLAGS } from './arguments/rule-flags.ts'
import { explanationText, terminalCard } from './output/card.ts'
import { reportError } from './output/report.ts'
import { createTerminal } from './output/terminal.ts'
import { disableRegExpOptimization } from './start-up.ts'

const CONCURRENCY = 6

const OWN_FLAGS: Flag[] = [
  {
    name: 'json',
    form: 'boolean',
    about: 'Print JSON, which is the default when output is piped. Use --no-json to print a card',
  },
  { name: 'explain', form: 'boolean', about: 'Show the source of each field, and the values that were rejected' },
  { name: 'url', form: 'string', about: 'The URL that a file or standard input came from' },
  HELP,
  { name: 'version', short: 'v', form: 'boolean', about: 'Show the version' },
]
const OPTION_FLAGS = [...flagsOf(PREVIEW_OPTIONS), ...RULE_FLAGS]

const helpText = (): string => `Descry turns any link into one preview.

Usage:
  descry <url or file>... [flags]
  descry - [flags]                Read a page, a file or a list of links from standard input
  descry read <url or file>       Print the main content as Markdown
  descry batch <file or ->        Preview a list of links, as JSON lines or CSV
  descry mcp                      Serve MCP to an agent, on standard input and output
  descry serve                    Start the HTTP service and its web page
  descry worker                   Process the service's job queue
  descry backup <file>            Back up the service's SQLite file
  descry export <dir>             Write the app-link site as static files

Each command has its own --help.

Examples:
  descry example.com/post
  descry example.com/post --fields title,image | jq -r .image.url
  descry saved-page.html --explain
  descry http://localhost:3000 --allow-private
  curl -s https://example.com | descry - --url https://example.com

Flags:
${formatFlags(OWN_FLAGS)}

Preview options:
${formatFlags(OPTION_FLAGS)}
`

function print(text: string): number {
  process.stdout.write(`${text}\n`)
  return 0
}

/** Runs the default command, `descry <url or file>…`, and returns the exit status. */
export async function previewCommand(args: readonly string[]): Promise<number> {
  const { values, operands } = parseFlags(args, [...OWN_FLAGS, ...OPTION_FLAGS])
  const { json = !process.stdout.isTTY, explain, url, help, version, ...optionValues } = values
  if (help) return print(helpText().trimEnd())
  if (version) return print(VERSION)
  if (operands.length === 0) throw usageError('Name a link or a file, as in: descry example.com. See descry --help.')

  disableRegExpOptimization()
  if (explain) optionValues.include = [optionValues.include ?? [], 'sources'].flat()
  const previewer = createUncachedPreviewer(
    nodeRuntime({ backoff: true, cachesFavicons: true }),
    await applyRuleFlags(optionValues),
  )
  try {
    const tasks: PreviewTask[] = []
    for (const operand of operands) tasks.push(...(await createTasks(operand, url?.toString(), previewer)))
    const terminal = createTerminal(process.stdout)
    return await runInOrder(tasks, (preview, index) => {
      if (json) return print(JSON.stringify(preview, null, process.stdout.isTTY ? 2 : 0))
      const parts = [terminalCard(preview, terminal), explanationText(preview, terminal)].filter(Boolean)
      return print((index > 0 ? '\n' : '') + parts.join('\n\n'))
    })
  } finally {
    await previewer.close()
  }
}

/** Runs up to `CONCURRENCY` tasks at once and shows the results in input order. A failure does not stop the others. */
async function runInOrder(
  tasks: readonly PreviewTask[],
  show: (preview: Preview, index: number) => number,
): Promise<number> {
  const start = (task: PreviewTask, index: number): Promise<() => number> =>
    task().then(
      (preview) => () => show(preview, index),
      (error: unknown) => () => reportError(error),
    )
  const running = tasks.slice(0, CONCURRENCY).map(start)
  let status = 0
  for (let next = CONCURRENCY; running.length > 0; next++) {
    status = Math.max(status, (await running.shift())?.() ?? 0)
    const task = tasks[next]
    if (task) running.push(start(task, next))
  }
  return status
}

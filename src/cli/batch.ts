import { createReadStream, fstatSync, statSync } from 'node:fs'
import * as v from 'valibot'
import { messageOf } from '../model/errors.ts'
import { previewerOptions } from '../model/options/cache.ts'
import { PREVIEW_OPTIONS, parseOptions } from '../model/options/index.ts'
import { type OptionTable, wholeNumber } from '../model/options/spec.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../pipeline/previewer.ts'
import { limitHeapGrowth } from '../service/process/heap.ts'
import { type Flag, flagNameOf, flagsOf, HELP, parseFlags, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { applyRuleFlags, RULE_FLAGS } from './arguments/rule-flags.ts'
import { FORMATS } from './batch/formats.ts'
import { type ListOptions, linksInList } from './batch/lists/index.ts'
import { type BatchOutput, fileOutput, streamOutput } from './batch/output.ts'
import { formatSummary, showProgress } from './batch/progress.ts'
import { BatchCounters, pendingLinks, runBatch } from './batch/run.ts'
import { printable } from './output/terminal.ts'

const text = v.optional(v.pipe(v.string(), v.nonEmpty()))

const OWN_OPTIONS = {
  output: {
    schema: text,
    about: 'Append the results to this file, and skip the links that are already in it',
    expects: 'the path of a file',
    text: 'string',
    setBy: 'operator',
  },
  retryFailed: {
    schema: v.optional(v.boolean(), false),
    about: 'Retry the links in --output that had a transient failure, such as a timeout or a 503',
    text: 'boolean',
    setBy: 'operator',
  },
  format: {
    schema: v.optional(v.picklist(['json', 'csv'])),
    about: 'Write json (one line per link) or csv. The default is json, unless --output ends in .csv',
    expects: 'json or csv',
    text: 'string',
    setBy: 'operator',
  },
  column: {
    schema: text,
    about: 'The header or number of the column that holds the links, or their key in JSON. It is detected by default',
    expects: 'a header, or a number from 1',
    text: 'string',
    setBy: 'operator',
  },
  concurrency: {
    schema: v.optional(wholeNumber(1, 10_000), 32),
    about: 'The number of links to fetch at once',
    expects: 'a whole number from 1 to 10000',
    text: 'number',
    setBy: 'operator',
  },
  maxPerSite: previewerOptions.maxPerSite,
} satisfies OptionTable

const OWN_FLAGS: Flag[] = [
  ...flagsOf(OWN_OPTIONS).map((flag) => (flag.name === 'output' ? { ...flag, short: 'o' } : flag)),
  HELP,
]
const OPTION_FLAGS = [...flagsOf(PREVIEW_OPTIONS), ...RULE_FLAGS]

const helpText = (): string => `Previews every link in a list.
The list can be text, Markdown, CSV, .xlsx, .ods, bookmarks, JSON, OPML, a feed or a sitemap.

Usage:
  descry batch <file or -> [flags]

Examples:
  descry batch links.txt | jq -r .preview.title
  descry batch bookmarks.html --output previews.csv
  descry batch bookmarks.html --output previews.csv --retry-failed

Flags:
${formatFlags(OWN_FLAGS)}

Preview options:
${formatFlags(OPTION_FLAGS)}
`

/**
 * Returns whether the list is a regular file, which can be read twice, unlike a pipe. Throws if it is missing or a
 * folder.
 */
function isRegularFile(path: string): boolean {
  if (path === '-') return false
  let reason = 'it is a folder'
  try {
    const stats = statSync(path)
    if (!stats.isDirectory()) return stats.isFile()
  } catch (error) {
    reason = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file' : messageOf(error)
  }
  throw usageError(`Cannot read the links in ${path}: ${reason}. Name a file, or - for standard input.`)
}

function parseBatchOptions(values: Record<string, unknown>) {
  try {
    return parseOptions(OWN_OPTIONS, values)
  } catch (error) {
    throw usageError(messageOf(error).replace(/^The option "(\w+)"/, (_, name: string) => `--${flagNameOf(name)}`))
  }
}

/** Runs `descry batch` and returns the exit status. */
export async function batchCommand(args: readonly string[]): Promise<number> {
  const { values, operands } = parseFlags(args, [...OWN_FLAGS, ...OPTION_FLAGS])
  if (values.help) {
    process.stdout.write(helpText())
    return 0
  }
  const [path] = operands
  if (!path || operands.length > 1) throw usageError('Name one list of links, as in: descry batch links.txt.')
  const { output: outputPath, column, concurrency, maxPerSite, retryFailed, ...own } = parseBatchOptions(values)
  const options = Object.entries(values).filter(([name]) => !Object.hasOwn(OWN_OPTIONS, name))
  // A batch previews each link only once, so a cache would only waste memory.
  const previewer = createUncachedPreviewer(
    nodeRuntime({ backoff: true, cachesFavicons: true }),
    await applyRuleFlags(Object.fromEntries(options)),
  )
  const list = { name: path === '-' ? 'Standard input' : path, column, isLive: !isRegularFile(path) }
  const format = FORMATS[own.format ?? (/\.csv$/i.test(outputPath ?? '') ? 'csv' : 'json')]
  const isToFile = outputPath !== undefined && outputPath !== '-'
  if (retryFailed && !isToFile)
    throw usageError('--retry-failed needs --output to name the results file of the earlier run.')
  // Start at most one second's worth of links per site. Any more would only wait for the rate limit, while holding
  // concurrency slots that other sites could use.
  const perSite = Math.min(maxPerSite, Math.ceil(Number(values.siteRate) || maxPerSite))
  const output = isToFile ? fileOutput(outputPath, format, retryFailed) : streamOutput(process.stdout, format)

  limitHeapGrowth(30)
  const counters = new BatchCounters()
  if (process.stderr.isTTY && !list.isLive) counters.total = await countPendingLinks(path, list, output)
  const bar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? showProgress(counters, process.stderr) : undefined
  const notify = (line: string): void => {
    bar?.clear()
    process.stderr.write(`${printable(line)}\n`)
  }
  const start = performance.now()
  const summary = (): string => formatSummary(counters, (performance.now() - start) / 1000)
  const interrupt = (signal: NodeJS.Signals): void => {
    notify(`Stopped. ${summary()}${isToFile ? ' Run it again to resume.' : ''}`)
    try {
      output.close()
    } finally {
      process.kill(process.pid, signal)
    }
  }
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt)

  const source = path === '-' ? process.stdin : createReadStream(path)
  // Output that is piped to a program such as jq usually ends up on the same terminal as the progress bar.
  const sharesTerminal = !isToFile && !fstatSync(process.stdout.fd).isFile()
  const write: BatchOutput['write'] = (line, url) => {
    if (sharesTerminal) bar?.clear()
    return output.write(line, url)
  }
  try {
    const links = linksInList(source, { ...list, onSkip: (reason) => counters.skip(reason), onNotice: notify })
    await runBatch({
      links,
      preview: previewer.preview,
      format,
      output: { ...output, write },
      concurrency,
      perSite,
      counters,
      notify,
    })
  } finally {
    bar?.stop()
    source.destroy()
    output.close()
    await previewer.close()
  }
  if (counters.total === 0 && counters.earlier === 0) {
    const hint = counters.skipped.has('in code') ? 'Links in code blocks are skipped.' : 'See descry batch --help.'
    throw usageError(`${list.name} holds no links. ${hint}`)
  }
  notify(summary())
  return counters.failed + counters.failedEarlier > 0 ? 1 : 0
}

/** Counts the links in a separate first pass, so that the progress bar can estimate the time left. */
async function countPendingLinks(path: string, list: ListOptions, { earlier }: BatchOutput): Promise<number> {
  let count = 0
  for await (const _ of pendingLinks(linksInList(createReadStream(path), list), earlier, new BatchCounters())) count++
  return count
}

import { createReadStream, fstatSync, statSync } from 'node:fs'
import * as v from 'valibot'
import { messageOf } from '../model/errors.ts'
import { previewerOptions } from '../model/options/cache.ts'
import { PREVIEW_OPTIONS, parseOptions, settingsFrom } from '../model/options/index.ts'
import { type OptionTable, wholeNumber } from '../model/options/spec.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { createUncachedPreviewer } from '../pipeline/previewer.ts'
import { limitHeapGrowth } from '../service/process/heap.ts'
import { parseTypedLink, publicHref } from '../text/links/parse.ts'
import { type Flag, flagNameOf, flagsOf, HELP, parseFlags, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { applyRuleFlags, RULE_FLAGS } from './arguments/rule-flags.ts'
import { createDownload } from './batch/download.ts'
import { FORMATS } from './batch/formats.ts'
import { hasHttpScheme } from './batch/lists/context.ts'
import { type ListOptions, linksInList } from './batch/lists/index.ts'
import { type BatchOutput, fileOutput, streamOutput } from './batch/output.ts'
import { formatSummary, type ProgressBar, showProgress } from './batch/progress.ts'
import { RemoteLists } from './batch/remote-lists.ts'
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
  notes: {
    schema: text,
    about: 'Write one Markdown file for each link into this folder, and skip the links that already have one',
    expects: 'the path of a folder',
    text: 'string',
    setBy: 'operator',
  },
  saveImages: {
    schema: v.optional(v.boolean(), false),
    about: 'Store the images of the notes in their folder',
    text: 'boolean',
    setBy: 'operator',
  },
  retryFailed: {
    schema: v.optional(v.boolean(), false),
    about: 'Retry the links in --output or --notes that had a transient failure, such as a timeout or a 503',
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
It may be compressed with gzip.

Usage:
  descry batch <file, url or -> [flags]

Examples:
  descry batch links.txt | jq -r .preview.title
  descry batch bookmarks.html --output previews.csv
  descry batch bookmarks.html --output previews.csv --retry-failed
  descry batch https://example.com/sitemap.xml --notes Reading --save-images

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
  throw usageError(
    `Cannot read the links in ${path}: ${reason}. Name a file, a URL with its https://, or - for standard input.`,
  )
}

type OwnOptions = ReturnType<typeof parseBatchOptions>

function parseBatchOptions(values: Record<string, unknown>) {
  try {
    return parseOptions(OWN_OPTIONS, values)
  } catch (error) {
    throw usageError(messageOf(error).replace(/^The option "(\w+)"/, (_, name: string) => `--${flagNameOf(name)}`))
  }
}

/** Refuses the flags that would otherwise be ignored. */
function checkOutputFlags({ output, format, notes, saveImages, retryFailed }: OwnOptions, hasImages: boolean): void {
  if (notes && (output || format))
    throw usageError(`--notes writes Markdown files, so it cannot be used with --${output ? 'output' : 'format'}.`)
  if (notes === '-') throw usageError('--notes needs a folder, as in: descry batch links.txt --notes Reading.')
  if (saveImages && !notes) throw usageError('--save-images needs --notes to name the folder of the notes.')
  if (saveImages && !hasImages) throw usageError('--save-images cannot be used with --no-content-images.')
  if (retryFailed && !notes && (output ?? '-') === '-')
    throw usageError('--retry-failed needs --output or --notes to name the results of the earlier run.')
}

/** CSV has one line for each link and a fixed set of columns. Of the optional parts, only `probe` changes a column. */
function checkCsvIncludes(include: readonly string[], notify: (line: string) => void): void {
  if (include.includes('content'))
    throw usageError('CSV has no column for --include content. Write JSON with --format json, or use --notes.')
  const unused = include.filter((name) => name !== 'probe')
  if (unused.length > 0) notify(`CSV has no column for --include ${unused}. Use --format json to get it.`)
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
  const own = parseBatchOptions(values)
  const { column, concurrency, maxPerSite, notes, retryFailed } = own
  const options = await applyRuleFlags(
    Object.fromEntries(Object.entries(values).filter(([name]) => !Object.hasOwn(OWN_OPTIONS, name))),
  )
  const settings = settingsFrom(options)
  checkOutputFlags(own, settings.contentImages)
  const url = hasHttpScheme(path) ? parseTypedLink(path) : undefined
  const name = url ? publicHref(url) : path === '-' ? 'Standard input' : path
  const list = { name, column, isLive: !url && !isRegularFile(path) }
  // Start at most one second's worth of links per site. Any more would only wait for the rate limit, while holding
  // concurrency slots that other sites could use.
  const perSite = Math.min(maxPerSite, Math.ceil(Number(values.siteRate) || maxPerSite))

  const runtime = nodeRuntime({ backoff: true, cachesFavicons: true })
  // A batch previews each link only once, so a cache would only waste memory.
  const previewer = createUncachedPreviewer(
    runtime,
    notes ? { ...options, include: [...settings.include, 'content'] } : options,
  )
  const download = createDownload(runtime, settings)
  const counters = new BatchCounters()
  let bar: ProgressBar | undefined
  const notify = (line: string): void => {
    bar?.clear()
    process.stderr.write(`${printable(line)}\n`)
  }

  const outputPath = own.output === '-' ? undefined : own.output
  const isToFile = (notes ?? outputPath) !== undefined
  const format = FORMATS[own.format ?? (/\.csv$/i.test(outputPath ?? '') ? 'csv' : 'json')]
  if (format === FORMATS.csv) checkCsvIncludes(settings.include, notify)
  let output: BatchOutput
  if (notes) {
    const { notesOutput } = await import('./batch/notes/index.ts')
    const images = own.saveImages
      ? new (await import('./batch/notes/images.ts')).ImageSaver({ download, runtime, settings })
      : undefined
    output = notesOutput(notes, {
      retriesFailed: retryFailed,
      images,
      notify,
      onIncomplete: () => counters.incomplete++,
    })
  } else output = outputPath ? fileOutput(outputPath, format, retryFailed) : streamOutput(process.stdout, format)

  limitHeapGrowth(30)
  if (process.stderr.isTTY && !url && !list.isLive) counters.total = await countPendingLinks(path, list, output)
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') bar = showProgress(counters, process.stderr)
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

  const source = url ? undefined : path === '-' ? process.stdin : createReadStream(path)
  // Output that is piped to a program such as jq usually ends up on the same terminal as the progress bar.
  const sharesTerminal = !isToFile && !fstatSync(process.stdout.fd).isFile()
  const write: BatchOutput['write'] = (result, entry) => {
    if (sharesTerminal) bar?.clear()
    return output.write(result, entry)
  }
  try {
    const reports = { onSkip: (reason: string) => counters.skip(reason), onNotice: notify }
    const remote = new RemoteLists({ ...reports, download, onMissedSitemap: () => counters.missedSitemaps++ })
    const entries = source ? linksInList(source, { ...list, ...reports }) : remote.read(url as URL, column)
    await runBatch({
      links: remote.followSitemaps(entries),
      preview: previewer.preview,
      output: { ...output, write },
      concurrency,
      perSite,
      counters,
      notify,
    })
  } finally {
    bar?.stop()
    source?.destroy()
    output.close()
    await previewer.close()
  }
  if (counters.total === 0 && counters.earlier === 0 && counters.missedSitemaps === 0) {
    const hint = counters.skipped.has('in code') ? 'Links in code blocks are skipped.' : 'See descry batch --help.'
    throw usageError(`${list.name} holds no links. ${hint}`)
  }
  notify(summary())
  return counters.failed + counters.failedEarlier + counters.missedSitemaps > 0 ? 1 : 0
}

/**
 * Counts the links in a separate first pass, so that the progress bar can estimate the time left. The links of a sitemap
 * index are not counted, because its sitemaps would be fetched twice.
 */
async function countPendingLinks(
  path: string,
  list: ListOptions,
  { earlier }: BatchOutput,
): Promise<number | undefined> {
  let count = 0
  for await (const { isSitemap } of pendingLinks(
    linksInList(createReadStream(path), list),
    earlier,
    new BatchCounters(),
  )) {
    if (isSitemap) return undefined
    count++
  }
  return count
}

import * as v from 'valibot'
import { openCache } from '../cache/open.ts'
import { createPreviewCache } from '../cache/previews.ts'
import { messageOf, toDescryError } from '../model/errors.ts'
import { cacheOptions, duration, MAX_TTL, MINUTE, previewerOptions } from '../model/options/cache.ts'
import { parseOptions, settingsFrom } from '../model/options/index.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { createSettingsResolver, withIncluded } from '../service/access/caller-options.ts'
import { NO_OPTIONS } from '../service/http/parameters.ts'
import { serveMcpOnStdio } from '../service/mcp/stdio.ts'
import type { LoadPreview } from '../service/mcp/tool.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../service/settings.ts'
import { flagsOf, HELP } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'
import { replaceOptionsWithFlags } from './output/report.ts'
import { printable } from './output/terminal.ts'

const OWN_SETTINGS = {
  ...previewerOptions,
  // This is long enough to read a document in slices, and short enough that an agent sees today's news.
  ttl: { ...cacheOptions.ttl, schema: v.optional(duration(MINUTE, MAX_TTL), 15 * MINUTE) },
  headerOrigins: SERVICE_SETTINGS.headerOrigins,
}

const helpText = (): string => `Serves the tools fetch and preview to an agent, over MCP on standard input and output.

Usage:
  descry mcp [flags]

It also takes the options for every preview, such as --allow-private, which descry serve --help lists.
Each flag can also be set as an environment variable, such as DESCRY_TTL for --ttl.

Flags:
${formatFlags([...flagsOf(OWN_SETTINGS), HELP])}
`

/** Runs `descry mcp` until its client closes standard input. */
export async function mcpCommand(args: readonly string[]): Promise<number> {
  const { help, values } = readSettings(args, { ...OPERATOR_OPTIONS, ...OWN_SETTINGS })
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  const own = parseOptions(OWN_SETTINGS, values)
  const options = Object.fromEntries(Object.entries(values).filter(([name]) => !Object.hasOwn(OWN_SETTINGS, name)))
  const operator = settingsFrom({ ...options, ttl: own.ttl })
  // The agent chooses the links, so it is treated as a caller of the service: it gets no files and no secret headers.
  const settingsFor = createSettingsResolver(operator, { allowRender: false, headerOrigins: own.headerOrigins })
  const runtime = nodeRuntime({ backoff: true, cachesFavicons: true })
  const { cache, close } = await openCache(own, { ttl: own.ttl })
  const preview = createPreviewCache(cache, runtime, operator)

  const load: LoadPreview = async (link, include) => {
    try {
      return (await preview(link, settingsFor(withIncluded(operator, NO_OPTIONS, ...include), link))).preview
    } catch (cause) {
      // No flag gives an agent the local files, so the library's advice does not apply.
      const message = toDescryError(cause).message.replace(', or set allowFiles', '')
      throw new Error(replaceOptionsWithFlags(message), { cause })
    }
  }
  try {
    await serveMcpOnStdio(load, (error) => process.stderr.write(`descry: ${printable(messageOf(error))}\n`))
    return 0
  } finally {
    await close()
    await runtime.close()
  }
}

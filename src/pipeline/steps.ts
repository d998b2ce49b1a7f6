import type { Settings } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import { conditionsOf, noteValidators, type Refresh } from '../net/conditional.ts'
import { Deadline } from '../net/deadline.ts'
import { checkTitlePolicy, checkUrlPolicy } from '../net/guard/policy.ts'
import { openLink } from '../net/in-parts.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'
import { faviconClaims } from '../readers/favicon.ts'
import { read } from '../readers/read.ts'
import { customLoad, withCustomFields } from '../readers/rules/index.ts'
import { overrideClaims } from '../readers/rules/overrides.ts'
import type { Reading, Run } from '../readers/run.ts'
import { withEmbeds } from '../readers/sites/reader/index.ts'
import { requiredEncoding } from '../text/encodings/labels.ts'
import { looksLikePath, tidyLink, unwrap } from '../text/links/tidy.ts'
import { decide } from './decide.ts'
import { addressOf, type Content, contentOf, resourceOf } from './input.ts'
import { probed } from './probe.ts'

export async function previewLink(
  typed: string | URL,
  settings: Settings,
  runtime: Runtime,
  refresh?: Refresh,
): Promise<Preview> {
  const path = unwrap(String(typed))
  const files = settings.allowFiles && looksLikePath(path) ? runtime.files : undefined
  const link = files ? await files.urlOf(path) : tidyLink(typed)
  const [{ Fetcher }, transport] = await Promise.all([
    import('../net/fetcher.ts'),
    settings.fetch ? fetchTransport(settings.fetch) : runtime.transportFor(settings),
  ])

  return withRun(link, settings, runtime, (run) => {
    const fetcher = new Fetcher(link, settings, transport, run.deadline)
    const online: Run = { ...run, fetcher, sideFetcher: settings.sideRequests ? fetcher : undefined }
    const load = async (): Promise<Reading> => {
      const opened = await (files?.open(link) ?? openLink(link, fetcher, { conditions: conditionsOf(refresh?.held) }))
      return read(refresh ? noteValidators(opened, refresh) : opened, online)
    }
    return runSteps(() => customLoad(load, online), online)
  })
}

export async function previewContent(
  input: Content | Response,
  settings: Settings,
  runtime: Runtime,
): Promise<Preview> {
  const content = contentOf(input)
  const link = addressOf(content)
  const forBody = typeof content.body === 'string' ? { ...settings, charset: undefined } : settings
  return withRun(link, forBody, runtime, (run) =>
    runSteps(() => read(resourceOf(content, link, run.deadline), run), run),
  )
}

async function withRun(
  link: URL,
  settings: Settings,
  runtime: Runtime,
  work: (run: Run) => Promise<Preview>,
): Promise<Preview> {
  checkUrlPolicy(link, settings.blockUrls)
  if (typeof settings.charset === 'string') await requiredEncoding(settings.charset)
  const deadline = new Deadline(settings.timeout, settings.signal)
  try {
    return await work({ link, settings, runtime, deadline, fetcher: undefined, sideFetcher: undefined, warnings: [] })
  } finally {
    deadline.end()
  }
}

async function runSteps(load: () => Promise<Reading>, run: Run): Promise<Preview> {
  const reading = await withCustomFields(await withEmbeds(load, run), run)
  reading.claims.unshift(...overrideClaims(run))
  reading.claims.push(...(await faviconClaims(reading, run)))
  const preview = decide(reading, run)
  checkTitlePolicy([preview.title, ...(reading.page?.found.titles ?? [])], run.settings.blockTitles)
  return detached(await probed(preview, reading, run))
}

/** A slice of a string keeps the whole string alive. A copy through JSON lets the page go, and drops what is unknown. */
function detached(preview: Preview): Preview {
  return JSON.parse(JSON.stringify(preview))
}

import { fields } from '../fields/index.ts'
import type { Settings } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import { conditionsOf, noteValidators, type Refresh } from '../net/conditional.ts'
import { Deadline } from '../net/deadline.ts'
import { checkUrlPolicy } from '../net/guard/policy.ts'
import { hasCredentials } from '../net/request-headers.ts'
import type { Runtime } from '../net/runtime.ts'
import { isSchemeless } from '../net/schemeless.ts'
import { fetchTransport, type Transport } from '../net/transport.ts'
import type { Run } from '../readers/run.ts'
import { hasShortcutExtension } from '../readers/saved/extensions.ts'
import { resolveCharsetOption } from '../text/encodings/labels.ts'
import { looksLikePath, parseTypedLink, trimPastedLink } from '../text/links/parse.ts'
import { type Content, parseContent, resourceOf, urlOfContent } from './input.ts'
import { runSteps } from './steps.ts'

let network: Promise<[typeof import('../net/fetcher.ts'), typeof import('../net/open-link.ts')]> | undefined

/** Fetches a link, or opens a local file where that is allowed. */
export async function previewLink(
  typed: string | URL,
  settings: Settings,
  runtime: Runtime,
  refresh?: Refresh,
): Promise<Preview> {
  const path = trimPastedLink(String(typed))
  const files = settings.allowFiles && looksLikePath(path) ? runtime.files : undefined
  const link = files ? await files.urlOf(path) : parseTypedLink(typed)
  if (files && hasShortcutExtension(link.pathname)) {
    const { readShortcutTarget: targetOfShortcut } = await import('../readers/saved/shortcut.ts')
    const target = await targetOfShortcut(await files.open(link))
    if (target) return previewLink(target, settings, runtime, refresh)
  }
  network ??= Promise.all([import('../net/fetcher.ts'), import('../net/open-link.ts')])
  const [[{ Fetcher }, { openWithHttpFallback: openByEitherScheme, openLink }], transport] = await Promise.all([
    network,
    transportOf(settings, runtime, files !== undefined),
  ])

  const open = isSchemeless(typed) && !hasCredentials(link, settings) ? openByEitherScheme : openLink

  return withRun(link, settings, runtime, (run) => {
    const fetcher = new Fetcher(link, settings, transport, run.deadline, runtime)
    const openResource = async (): Promise<Resource> => {
      const request = { conditions: conditionsOf(refresh?.held) }
      const opened = await (files?.open(link) ?? open(fetcher, request, settings, run.deadline))
      return refresh ? noteValidators(opened, refresh) : opened
    }
    const sideFetcher = settings.sideRequests ? fetcher : undefined
    return runSteps(openResource, { ...run, fetcher, sideFetcher }).finally(() => fetcher.end())
  })
}

/** The client is slow to load, and a local file seldom leads to a request. */
function transportOf(settings: Settings, runtime: Runtime, mayGoUnused: boolean): Transport | Promise<Transport> {
  if (settings.fetch) return fetchTransport(settings.fetch)
  if (!mayGoUnused) return runtime.transportFor(settings)
  return { send: async (...request) => (await runtime.transportFor(settings)).send(...request), close: async () => {} }
}

/** Previews what the caller already has, with no request. */
export async function previewContent(
  input: Content | Response,
  settings: Settings,
  runtime: Runtime,
): Promise<Preview> {
  const content = parseContent(input)
  const link = urlOfContent(content)
  const forBody = typeof content.body === 'string' ? { ...settings, charset: undefined } : settings
  return withRun(link, forBody, runtime, (run) => runSteps(() => resourceOf(content, link, run.deadline), run))
}

async function withRun(
  link: URL,
  settings: Settings,
  runtime: Runtime,
  work: (run: Run) => Promise<Preview>,
): Promise<Preview> {
  checkUrlPolicy(link, settings.blockUrls)
  if (typeof settings.charset === 'string') await resolveCharsetOption(settings.charset)
  const deadline = new Deadline(settings.timeout, settings.signal)
  try {
    return await work({ link, settings, runtime, fields, deadline, warnings: [] })
  } finally {
    deadline.end()
  }
}

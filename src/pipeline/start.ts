import { fields } from '../fields/index.ts'
import type { Settings } from '../model/options/index.ts'
import { createPlan } from '../model/plan.ts'
import type { Preview } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import { isNotModified, type Validators } from '../net/conditional.ts'
import { Deadline } from '../net/deadline.ts'
import type { AcquirePermit } from '../net/fetcher.ts'
import { checkUrlPolicy } from '../net/guard/policy.ts'
import { hasCredentials } from '../net/request-headers.ts'
import type { Runtime } from '../net/runtime.ts'
import { isSchemeless } from '../net/schemeless.ts'
import { fetchTransport, type Transport } from '../net/transport.ts'
import type { Run } from '../readers/run.ts'
import { hasShortcutExtension } from '../readers/saved/extensions.ts'
import { SideRequests } from '../readers/side-requests.ts'
import { isPreviewedFromUrl } from '../readers/sites/reader/index.ts'
import { resolveCharsetOption } from '../text/encodings/labels.ts'
import { looksLikePath, parseTypedLink, trimPastedLink } from '../text/links/parse.ts'
import { type Content, parseContent, resourceOf, urlOfContent } from './input.ts'
import { type PipelineResult, runSteps } from './steps.ts'

/** What the cache adds to a fetch. */
export interface CacheHooks {
  /** The validators of the entry that is being refreshed. They make the request conditional. */
  validators?: Validators
  acquirePermit: AcquirePermit
  /** Whether the cache would still store a preview that a late answer has completed. */
  wantsLateAnswers(): boolean
}

/** Previews a link, or a local file where that is allowed. */
export function previewLink(typed: string | URL, settings: Settings, runtime: Runtime): Promise<PipelineResult>
/** Resolves to `undefined` if the server confirms that the page has not changed since `validators` were stored. */
export function previewLink(
  typed: string | URL,
  settings: Settings,
  runtime: Runtime,
  cacheHooks?: CacheHooks,
): Promise<PipelineResult | undefined>
export async function previewLink(
  typed: string | URL,
  settings: Settings,
  runtime: Runtime,
  cacheHooks?: CacheHooks,
): Promise<PipelineResult | undefined> {
  const path = trimPastedLink(String(typed))
  const files = settings.allowFiles && looksLikePath(path) ? runtime.files : undefined
  const link = files ? await files.urlOf(path) : parseTypedLink(typed)
  if (files && hasShortcutExtension(link.pathname)) {
    const { readShortcutTarget } = await import('../readers/saved/shortcut.ts')
    const target = await readShortcutTarget(await files.open(link))
    if (target) return previewLink(target, settings, runtime, cacheHooks)
  }
  // `extract` makes no request, so the network code is loaded for the first link.
  const [{ Fetcher }, { openWithHttpFallback, openLink }, transport, shared] = await Promise.all([
    import('../net/fetcher.ts'),
    import('../net/open-link.ts'),
    transportOf(settings, runtime, files !== undefined),
    runtime.sharedState(),
  ])
  const open = isSchemeless(typed) && !hasCredentials(link, settings) ? openWithHttpFallback : openLink
  const { validators, acquirePermit, wantsLateAnswers } = cacheHooks ?? {}

  return withRun(link, settings, runtime, async (base) => {
    const fetcher = new Fetcher(link, settings, transport, base.deadline, { ...shared, acquirePermit })
    const isFromUrl = await isPreviewedFromUrl(base)
    const run = { ...base, fetcher, sideFetcher: base.plan.makesSideRequests && !isFromUrl ? fetcher : undefined }
    let opening: Promise<Resource> | undefined
    const openResource = (): Promise<Resource> =>
      (opening ??= files?.open(link) ?? open(fetcher, { validators }, settings, run.deadline))
    // A conditional request goes first, because a 304 makes every step needless. The steps handle its failure.
    const response = validators && (await openResource().catch(() => undefined))
    try {
      return response && isNotModified(response, validators)
        ? undefined
        : await runSteps(openResource, run, wantsLateAnswers)
    } finally {
      response?.body.cancel()
      fetcher.end()
    }
  })
}

/** The HTTP client is slow to load and a local file seldom leads to a request, so for a file it loads on first use. */
function transportOf(settings: Settings, runtime: Runtime, isLocalFile: boolean): Transport | Promise<Transport> {
  if (settings.fetch) return fetchTransport(settings.fetch)
  if (!isLocalFile) return runtime.transportFor(settings)
  return { send: async (...request) => (await runtime.transportFor(settings)).send(...request), close: async () => {} }
}

/** Previews a page or a file that the caller already has. It makes no request. */
export async function previewContent(input: Content | Response, given: Settings, runtime: Runtime): Promise<Preview> {
  const content = parseContent(input)
  const link = urlOfContent(content)
  // A string is already decoded, so the `charset` option does not apply to it.
  const settings = typeof content.body === 'string' ? { ...given, charset: undefined } : given
  const { preview } = await withRun(link, settings, runtime, (run) =>
    runSteps(() => resourceOf(content, link, run.deadline), run),
  )
  return preview
}

async function withRun<T extends PipelineResult | undefined>(
  link: URL,
  given: Settings,
  runtime: Runtime,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  checkUrlPolicy(link, given.blockUrls)
  if (typeof given.charset === 'string') await resolveCharsetOption(given.charset)
  // A preview that is shed ends as if its caller had aborted it, which no step turns into a warning.
  const permit = runtime.workLimiter?.admit(given)
  const settings = permit ? { ...given, signal: permit.signal } : given
  const deadline = new Deadline(settings.timeout, settings.signal)
  const end = (): void => {
    deadline.end()
    permit?.release()
  }
  let result: T | undefined
  try {
    const sideRequests = new SideRequests(deadline)
    result = await work({
      link,
      settings,
      plan: createPlan(settings),
      runtime,
      fields,
      deadline,
      sideRequests,
      permit,
      warnings: [],
    })
    return result
  } finally {
    if (result?.completed) result.completed.then(end, end)
    else end()
  }
}

import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { DestinationStream, Logger } from 'pino'
import type { Cache, LookupOptions } from '../cache/cache.ts'
import { openCache } from '../cache/open.ts'
import { type CachedPreview, createPreviewCache, groupOfLink } from '../cache/previews.ts'
import { createLimiter } from '../cache/rate-limiter.ts'
import { reserveOnRedis, sharedHostState } from '../cache/shared-host-state.ts'
import { explainDatabaseError } from '../cache/stores/sqlite.ts'
import { messageOf } from '../model/errors.ts'
import { parseOptions, type Settings, settingsFrom } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { Deadline } from '../net/deadline.ts'
import { Fetcher, type HostLimits, type RequestOptions } from '../net/fetcher.ts'
import { AddressGuard } from '../net/guard/guard.ts'
import { proxyFor } from '../net/node/proxy.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'
import { WorkLimiter } from '../net/work-limiter.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import { loadPlatformTable, loadUserEndpoints } from '../readers/sites/table/load.ts'
import type { PlatformTable } from '../readers/sites/table/match.ts'
import { resolveCharsetOption } from '../text/encodings/labels.ts'
import { AccessControl } from './access/access.ts'
import { createSettingsResolver, type SettingsResolver } from './access/caller-options.ts'
import type { CallerOptions } from './http/parameters.ts'
import { badRequest, overloaded } from './http/problem.ts'
import type { MaxImageSize } from './images/convert.ts'
import { createImageProxy, type ImageProxy } from './images/proxy.ts'
import { openSigner, type Signer } from './images/signer.ts'
import { openLog } from './process/log.ts'
import { SERVICE_SETTINGS, type ServiceSettings } from './settings.ts'
import { createLocalLimits, type SharedLimits } from './shared-limits.ts'
import { databasePath, openStorage, type ServiceStorage } from './storage.ts'
import { type WorkLimits, workLimitsOf } from './work-limits.ts'

interface ServicePreviewOptions {
  /** Only jobs pass this. A job is never shed under overload, and ignores negative cache entries. */
  onHostChange?: LookupOptions['onHostChange']
  /** Overrides the settings without the checks that a caller's options get. */
  internalSettings?: Partial<Settings>
}

/** What routes and workers share. Apart from `access`, it knows nothing about HTTP. */
export interface Service extends Omit<ServiceStorage, 'store'> {
  settings: ServiceSettings
  log: Logger
  runtime: Runtime
  workLimits: WorkLimits
  platforms: PlatformTable
  access: AccessControl
  signer: Signer
  settingsFor: SettingsResolver
  /** Previews a link through the cache. */
  preview(link: string, options?: CallerOptions, extra?: ServicePreviewOptions): Promise<CachedPreview>
  /** Removes a link from the cache. Resolves to false if the store could not be written. */
  forget(link: string): Promise<boolean>
  /** Makes one request under the operator's SSRF guard, policy, proxy and timeout. The body is freed when `use` ends. */
  request<T>(
    url: URL,
    request: RequestOptions,
    use: (reply: Resource) => Promise<T>,
    context?: { settings: Settings; limits: HostLimits },
  ): Promise<T>
  /** Fetches an image through the cache, scaled down to fit `box`. `onMiss` may refuse the work by throwing. */
  image(url: URL, box?: MaxImageSize, onMiss?: () => Promise<void>): ReturnType<ImageProxy>
  /** Looks up a derived value, and reports the bytes that the cache holds in memory and whether its store accepts writes. */
  cache: { get: Cache['get']; bytes(): number; isWritten(): Promise<boolean> }
  /** Counts the fetches for HTTP callers that are running or waiting. */
  fetchesUnderWay(): number
  /** Registers a clean-up step. The steps run in reverse order after the last request is answered. */
  onClose(step: () => unknown): void
  close(): Promise<void>
}

export interface ServiceEnvironment {
  logTo?: DestinationStream
  /** It is present if the service has several processes. */
  sharedLimits?: SharedLimits
}

async function loadPlugins(path: string): Promise<unknown> {
  const module = await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw badRequest(`Cannot load the plugins in ${path}: ${messageOf(error)}`)
  })
  return module.default ?? null
}

/** `given` holds both the service's settings and the preview options, none of them validated yet. */
export async function openService(
  given: Record<string, unknown>,
  environment: ServiceEnvironment = {},
): Promise<Service> {
  const settings = parseOptions(SERVICE_SETTINGS, given)
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !Object.hasOwn(SERVICE_SETTINGS, name)))
  const plugins = settings.plugins && (await loadPlugins(settings.plugins))
  const operator = settingsFrom({ ...options, plugins, allowFiles: false })
  const log = openLog(settings.logLevel, environment.logTo)

  const steps: (() => unknown)[] = []
  const close = async (): Promise<void> => {
    for (let step = steps.pop(); step; step = steps.pop()) {
      await (async () => step())().catch((err: unknown) => log.error({ err }, 'A clean-up step failed.'))
    }
  }
  const onClose: Service['onClose'] = (step) => void steps.push(step)
  try {
    return await assembleService(operator, environment.sharedLimits ?? createLocalLimits(settings), {
      settings,
      log,
      close,
      onClose,
    })
  } catch (error) {
    await close()
    throw explainDatabaseError(databasePath(settings), error) ?? error
  }
}

/** Checks at start-up the settings that would otherwise fail every request, and loads the platform table. */
async function validateAndLoadPlatforms(operator: Settings, runtime: Runtime, log: Logger): Promise<PlatformTable> {
  new AddressGuard(operator.allowPrivate)
  proxyFor(new URL('https://any.invalid'), operator.proxy, process.env)
  if (typeof operator.charset === 'string') await resolveCharsetOption(operator.charset)
  const lists: Parameters<typeof loadPlatformTable>[0] = { settings: operator, runtime, warnings: [] }
  const [platforms] = await Promise.all([loadPlatformTable(lists), loadUserEndpoints(lists)])
  for (const { message } of lists.warnings) log.warn(message)
  return platforms
}

async function assembleService(
  operator: Settings,
  sharedLimits: SharedLimits,
  base: Pick<Service, 'settings' | 'log' | 'onClose' | 'close'>,
): Promise<Service> {
  const { settings, log, onClose } = base
  const settingsFor = createSettingsResolver(operator, settings)
  const { database, redis, store } = await openStorage(settings, log, onClose)
  const { reserveRequest, hostLimiter } = sharedLimits
  const backoff = sharedHostState(store, redis ? reserveOnRedis(redis, reserveRequest) : reserveRequest)
  const workLimits = workLimitsOf(settings)
  const workLimiter = new WorkLimiter(workLimits)
  const runtime = { ...nodeRuntime({ backoff, cachesFavicons: true }), workLimiter }
  onClose(() => runtime.close())
  const platforms = await validateAndLoadPlatforms(operator, runtime, log)

  const cacheSetup = { ttl: operator.ttl, defaultStore: store, permits: hostLimiter, log }
  const { cache, tiers, close } = await openCache(settings, cacheSetup)
  onClose(close)

  const preview = createPreviewCache(cache, runtime, operator)
  const forCallers = { overloadError: overloaded }
  const request: Service['request'] = async (url, options, use, context) => {
    const requestSettings = context?.settings ?? settingsFor()
    const transport = requestSettings.fetch
      ? fetchTransport(requestSettings.fetch)
      : await runtime.transportFor(requestSettings)
    const deadline = new Deadline(requestSettings.timeout)
    const fetcher = new Fetcher(url, requestSettings, transport, deadline, context?.limits)
    try {
      const reply = await fetcher.open(url, options)
      return await use(reply).finally(reply.body.cancel)
    } finally {
      fetcher.end()
      deadline.end()
    }
  }
  const image = createImageProxy({
    cache,
    runtime,
    settings,
    request,
    settingsFor: (url) => settingsFor(undefined, url),
  })

  return {
    ...base,
    runtime,
    workLimits,
    platforms,
    database,
    redis,
    settingsFor,
    request,
    access: new AccessControl(
      settings,
      redis ? (options) => createLimiter({ ...options, redis }) : sharedLimits.createRateLimiter,
    ),
    signer: await openSigner(settings.secret, { database, redis }),
    cache: {
      get: (lookup) => cache.get(lookup),
      bytes: () => tiers?.memoryBytes ?? 0,
      isWritten: async () => tiers?.isWritable() ?? true,
    },
    fetchesUnderWay: () => hostLimiter.admitted,
    image: (url, box, onMiss) => image(url, box, { ...forCallers, onMiss }),
    forget: async (link) => cache.forget(groupOfLink(link)),
    async preview(link, options, { onHostChange, internalSettings } = {}) {
      const asked = settingsFor(options, link)
      return preview(
        link,
        internalSettings ? { ...asked, ...internalSettings } : asked,
        onHostChange ? { skipsNegativeCache: true, onHostChange } : forCallers,
      )
    },
  }
}

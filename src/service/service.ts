import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { DestinationStream, Logger } from 'pino'
import type { LookupOptions } from '../cache/cache.ts'
import { openCache } from '../cache/open.ts'
import { type CachedPreview, createPreviewCache, groupOfLink } from '../cache/previews.ts'
import { createLimiter } from '../cache/rate-limiter.ts'
import { reserveOnRedis, sharedHostState } from '../cache/shared-host-state.ts'
import { explainDatabaseError } from '../cache/stores/sqlite.ts'
import { messageOf } from '../model/errors.ts'
import { parseOptions, type Settings, settingsFrom } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { Deadline } from '../net/deadline.ts'
import { Fetcher, type RequestOptions } from '../net/fetcher.ts'
import { AddressGuard } from '../net/guard/guard.ts'
import { proxyFor } from '../net/node/proxy.ts'
import { fullState, type SharedState } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'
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

interface ServicePreviewOptions {
  /** For a job, which is not refused for overload and does not settle for a cached failure. */
  onHostChange?: LookupOptions['onHostChange']
  /** Laid over the settings, past the checks that a caller's options get. */
  internalSettings?: Partial<Settings>
}

/** What routes and workers share. It knows nothing of HTTP but for `access`. */
export interface Service extends Omit<ServiceStorage, 'store'> {
  settings: ServiceSettings
  log: Logger
  runtime: Runtime
  platforms: PlatformTable
  access: AccessControl
  signer: Signer
  settingsFor: SettingsResolver
  /** Through the cache. */
  preview(link: string, options?: CallerOptions, how?: ServicePreviewOptions): Promise<CachedPreview>
  /** False if the store could not be told. */
  forget(link: string): Promise<boolean>
  /** One request under the operator's guard, policy, proxy and timeout. The body is freed once `use` has ended. */
  request<T>(
    url: URL,
    request: RequestOptions,
    use: (reply: Resource) => Promise<T>,
    guest?: { settings: Settings; neighbourhood: SharedState },
  ): Promise<T>
  /** Through the cache: scaled down to fit `box`, or as it is. `onMiss` may refuse the work by throwing. */
  image(url: URL, box?: MaxImageSize, onMiss?: () => Promise<void>): ReturnType<ImageProxy>
  /** What the cache holds in memory, and whether its store takes a change. */
  cache: { bytes(): number; isWritten(): Promise<boolean> }
  /** For callers, running or waiting. */
  fetchesUnderWay(): number
  /** Steps run once the last request is answered, the latest first. */
  onClose(step: () => unknown): void
  close(): Promise<void>
}

export interface ServiceEnvironment {
  logTo?: DestinationStream
  /** Where the service has several processes. */
  sharedLimits?: SharedLimits
}

async function loadPlugins(path: string): Promise<unknown> {
  const module = await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw badRequest(`Cannot load the plugins in ${path}: ${messageOf(error)}`)
  })
  return module.default ?? null
}

/** `given` holds settings of the service and options of the preview, unchecked. */
export async function openService(given: Record<string, unknown>, around: ServiceEnvironment = {}): Promise<Service> {
  const settings = parseOptions(SERVICE_SETTINGS, given)
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !Object.hasOwn(SERVICE_SETTINGS, name)))
  const plugins = settings.plugins && (await loadPlugins(settings.plugins))
  const operator = settingsFrom({ ...options, plugins, allowFiles: false })
  const log = openLog(settings.logLevel, around.logTo)

  const steps: (() => unknown)[] = []
  const close = async (): Promise<void> => {
    for (let step = steps.pop(); step; step = steps.pop()) {
      await (async () => step())().catch((err: unknown) => log.error({ err }, 'a step of closing failed'))
    }
  }
  const onClose: Service['onClose'] = (step) => void steps.push(step)
  try {
    return await assembleService(operator, around.sharedLimits ?? createLocalLimits(settings), {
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

/** Tries what would otherwise fail every request, and gives the table of sites. */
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
  commons: SharedLimits,
  base: Pick<Service, 'settings' | 'log' | 'onClose' | 'close'>,
): Promise<Service> {
  const { settings, log, onClose } = base
  const settingsFor = createSettingsResolver(operator, settings)
  const { database, redis, store } = await openStorage(settings, log, onClose)
  const runtime = nodeRuntime(
    fullState(sharedHostState(store, redis ? reserveOnRedis(redis, commons.reserveRequest) : commons.reserveRequest)),
  )
  onClose(() => runtime.close())
  const platforms = await validateAndLoadPlatforms(operator, runtime, log)

  const onFailure = (error: unknown): void =>
    log.warn({ cause: messageOf(error) }, "The cache's store failed; previews go on")
  const { hostLimiter: places } = commons
  const {
    cache,
    tiers: layers,
    close,
  } = await openCache(settings, {
    ttl: operator.ttl,
    defaultStore: store,
    places,
    onFailure,
  })
  onClose(close)

  const preview = createPreviewCache(cache, runtime, operator)
  const forCallers = { overloadError: overloaded }
  const request: Service['request'] = async (url, how, use, guest) => {
    const forSite = guest?.settings ?? settingsFor()
    const transport = forSite.fetch ? fetchTransport(forSite.fetch) : await runtime.transportFor(forSite)
    const deadline = new Deadline(forSite.timeout)
    const fetcher = new Fetcher(url, forSite, transport, deadline, guest?.neighbourhood)
    try {
      const reply = await fetcher.open(url, how)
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
    platforms,
    database,
    redis,
    settingsFor,
    request,
    access: new AccessControl(
      settings,
      redis ? (options) => createLimiter({ ...options, redis }) : commons.createRateLimiter,
    ),
    signer: await openSigner(settings.secret, { database, redis }),
    cache: { bytes: () => layers?.memoryBytes ?? 0, isWritten: async () => layers?.isWritable() ?? true },
    fetchesUnderWay: () => places.callers,
    image: (url, box, onMiss) => image(url, box, { ...forCallers, onMiss }),
    forget: async (link) => cache.forget(groupOfLink(link)),
    async preview(link, options, { onHostChange, internalSettings: own } = {}) {
      const asked = settingsFor(options, link)
      return preview(
        link,
        own ? { ...asked, ...own } : asked,
        onHostChange ? { skipsNegativeCache: true, onHostChange } : forCallers,
      )
    },
  }
}

import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { DestinationStream, Logger } from 'pino'
import type { Manner } from '../cache/cache.ts'
import { createLimiter } from '../cache/limiter.ts'
import { openCache } from '../cache/open.ts'
import { cachedPreview, familyOfLink, type Served } from '../cache/previews.ts'
import { bookOnRedis, sharedLedger } from '../cache/shared-ledger.ts'
import { faultIn } from '../cache/stores/sqlite.ts'
import { messageOf } from '../model/errors.ts'
import { checkedAgainst, type Settings, settingsFrom } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { Deadline } from '../net/deadline.ts'
import { Fetcher, type RequestOptions } from '../net/fetcher.ts'
import { AddressGuard } from '../net/guard/guard.ts'
import { asRegular, type Neighbourhood } from '../net/manners/neighbourhood.ts'
import { proxyFor } from '../net/node/proxy.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import type { PlatformTable } from '../readers/sites/table/match.ts'
import { platformTable, providerList } from '../readers/sites/table/user-lists.ts'
import { requiredEncoding } from '../text/encodings/labels.ts'
import { Access } from './access/access.ts'
import { callerSettings, type SettingsFor } from './access/caller-options.ts'
import { type Commons, ownCommons } from './commons.ts'
import type { CallerOptions } from './http/parameters.ts'
import { badRequest, overloaded } from './http/problem.ts'
import type { Box } from './images/convert.ts'
import { type CachedImage, cachedImage } from './images/proxy.ts'
import { openSigner, type Signer } from './images/signer.ts'
import { openLog } from './process/log.ts'
import { SERVICE_SETTINGS, type ServiceSettings } from './settings.ts'
import { databasePath, openStorage, type Storage } from './storage.ts'

interface Asking {
  /** For a job, which is not refused for overload and does not settle for a cached failure. */
  onMove?: Manner['onMove']
  /** Laid over the settings, past the checks that a caller's options get. */
  own?: Partial<Settings>
}

/** What routes and workers share. It knows nothing of HTTP but for `access`. */
export interface Service extends Omit<Storage, 'store'> {
  settings: ServiceSettings
  log: Logger
  runtime: Runtime
  platforms: PlatformTable
  access: Access
  signer: Signer
  settingsFor: SettingsFor
  /** Through the cache. */
  preview(link: string, options?: CallerOptions, how?: Asking): Promise<Served>
  /** False if the store could not be told. */
  forget(link: string): Promise<boolean>
  /** One request under the operator's guard, policy, proxy and timeout. The body is freed once `use` has ended. */
  request<T>(
    url: URL,
    request: RequestOptions,
    use: (reply: Resource) => Promise<T>,
    guest?: { settings: Settings; neighbourhood: Neighbourhood },
  ): Promise<T>
  /** Through the cache: scaled down to fit `box`, or as it is. `onMiss` may refuse the work by throwing. */
  image(url: URL, box?: Box, onMiss?: () => Promise<void>): ReturnType<CachedImage>
  /** What the cache holds in memory, and whether its store takes a change. */
  cache: { bytes(): number; isWritten(): Promise<boolean> }
  /** For callers, running or waiting. */
  fetchesUnderWay(): number
  /** Steps run once the last request is answered, the latest first. */
  onClose(step: () => unknown): void
  close(): Promise<void>
}

export interface Surroundings {
  logTo?: DestinationStream
  /** Where the service has several processes. */
  commons?: Commons
}

async function pluginsIn(path: string): Promise<unknown> {
  const module = await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw badRequest(`Cannot load the plugins in ${path}: ${messageOf(error)}`)
  })
  return module.default ?? null
}

/** `given` holds settings of the service and options of the preview, unchecked. */
export async function openService(given: Record<string, unknown>, around: Surroundings = {}): Promise<Service> {
  const settings = checkedAgainst(SERVICE_SETTINGS, given)
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !Object.hasOwn(SERVICE_SETTINGS, name)))
  const plugins = settings.plugins && (await pluginsIn(settings.plugins))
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
    return await assemble(operator, around.commons ?? ownCommons(settings), { settings, log, close, onClose })
  } catch (error) {
    await close()
    throw faultIn(databasePath(settings), error) ?? error
  }
}

/** Tries what would otherwise fail every request, and gives the table of sites. */
async function checkedPlatforms(operator: Settings, runtime: Runtime, log: Logger): Promise<PlatformTable> {
  new AddressGuard(operator.allowPrivate)
  proxyFor(new URL('https://any.invalid'), operator.proxy, process.env)
  if (typeof operator.charset === 'string') await requiredEncoding(operator.charset)
  const lists: Parameters<typeof platformTable>[0] = { settings: operator, runtime, warnings: [] }
  const [platforms] = await Promise.all([platformTable(lists), providerList(lists)])
  for (const { message } of lists.warnings) log.warn(message)
  return platforms
}

async function assemble(
  operator: Settings,
  commons: Commons,
  base: Pick<Service, 'settings' | 'log' | 'onClose' | 'close'>,
): Promise<Service> {
  const { settings, log, onClose } = base
  const settingsFor = callerSettings(operator, settings)
  const { database, redis, store } = await openStorage(settings, log, onClose)
  const runtime = nodeRuntime(asRegular(sharedLedger(store, redis ? bookOnRedis(redis, commons.book) : commons.book)))
  onClose(() => runtime.close())
  const platforms = await checkedPlatforms(operator, runtime, log)

  const onFailure = (error: unknown): void =>
    log.warn({ cause: messageOf(error) }, "The cache's store failed; previews go on")
  const { places } = commons
  const { cache, layers, close } = await openCache(settings, {
    ttl: operator.ttl,
    defaultStore: store,
    places,
    onFailure,
  })
  onClose(close)

  const preview = cachedPreview(cache, runtime, operator)
  const forCallers = { refusal: overloaded }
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
  const image = cachedImage({ cache, runtime, settings, request, settingsFor: (url) => settingsFor(undefined, url) })

  return {
    ...base,
    runtime,
    platforms,
    database,
    redis,
    settingsFor,
    request,
    access: new Access(settings, redis ? (options) => createLimiter({ ...options, redis }) : commons.limiter),
    signer: await openSigner(settings.secret, { database, redis }),
    cache: { bytes: () => layers?.memoryBytes ?? 0, isWritten: async () => layers?.isWritten() ?? true },
    fetchesUnderWay: () => places.callers,
    image: (url, box, onMiss) => image(url, box, { ...forCallers, onMiss }),
    forget: async (link) => cache.forget(familyOfLink(link)),
    async preview(link, options, { onMove, own } = {}) {
      const asked = settingsFor(options, link)
      return preview(link, own ? { ...asked, ...own } : asked, onMove ? { retriesSetbacks: true, onMove } : forCallers)
    },
  }
}

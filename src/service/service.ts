import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Redis } from 'ioredis'
import type { DestinationStream, Logger } from 'pino'
import { openCache } from '../cache/open.ts'
import { cachedPreview, type Served } from '../cache/previews.ts'
import { redisStore } from '../cache/stores/index.ts'
import { connectRedis } from '../cache/stores/redis.ts'
import { type Database, damageIn, openDatabase } from '../cache/stores/sqlite.ts'
import { sqliteStore } from '../cache/stores/sqlite-store.ts'
import { messageOf } from '../model/errors.ts'
import { checkedAgainst, type Settings, settingsFrom } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { Deadline } from '../net/deadline.ts'
import { Fetcher, type RequestOptions } from '../net/fetcher.ts'
import { AddressGuard } from '../net/guard/guard.ts'
import { proxyFor } from '../net/node/proxy.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'
import { nodeRuntime } from '../pipeline/node-runtime.ts'
import type { PlatformTable } from '../readers/sites/table/match.ts'
import { platformTable, providerList } from '../readers/sites/table/user-lists.ts'
import { requiredEncoding } from '../text/encodings/labels.ts'
import { Access } from './access/access.ts'
import { Admission } from './access/admission.ts'
import { callerSettings, type SettingsFor } from './access/caller-options.ts'
import type { CallerOptions } from './http/parameters.ts'
import { badRequest } from './http/problem.ts'
import { type Box, type CachedImage, cachedImage } from './images/proxy.ts'
import { openSigner, type Signer } from './images/signer.ts'
import { openLog } from './process/log.ts'
import { SERVICE_SETTINGS, type ServiceSettings } from './settings.ts'

/** What routes and workers share. It knows nothing of HTTP but for `access`. */
export interface Service {
  settings: ServiceSettings
  log: Logger
  runtime: Runtime
  platforms: PlatformTable
  /** Missing with `--redis`. */
  database?: Database
  /** With `--redis`. Its commands fail at once while the server is away. */
  redis?: Redis
  access: Access
  admission: Admission
  signer: Signer
  settingsFor: SettingsFor
  /** Through the cache. A job is not refused for overload, and does not settle for a cached failure. */
  preview(link: string, options?: CallerOptions, how?: { isJob?: boolean; signal?: AbortSignal }): Promise<Served>
  /** One request under the operator's guard, policy, proxy and timeout. The body is freed once `use` has ended. */
  request<T>(url: URL, request: RequestOptions, use: (reply: Resource) => Promise<T>, settings?: Settings): Promise<T>
  /** Through the cache, scaled down to fit `box`. `onMiss` may refuse the work by throwing. */
  image(url: URL, box: Box, onMiss?: () => Promise<void>): ReturnType<CachedImage>
  /** What the cache holds in memory. */
  cacheBytes(): number
  /** Steps run once the last request is answered, the latest first. */
  onClose(step: () => unknown): void
  close(): Promise<void>
}

export const databasePath = ({ data }: ServiceSettings): string => join(data, 'descry.sqlite')

async function pluginsIn(path: string): Promise<unknown> {
  const module = await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw badRequest(`Cannot load the plugins in ${path}: ${messageOf(error)}`)
  })
  return module.default ?? null
}

/** `given` holds settings of the service and options of the preview, unchecked. */
export async function openService(given: Record<string, unknown>, logTo?: DestinationStream): Promise<Service> {
  const settings = checkedAgainst(SERVICE_SETTINGS, given)
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !Object.hasOwn(SERVICE_SETTINGS, name)))
  const plugins = settings.plugins && (await pluginsIn(settings.plugins))
  const operator = settingsFrom({ ...options, plugins, allowFiles: false })
  const log = openLog(settings.logLevel, logTo)

  const steps: (() => unknown)[] = []
  const close = async (): Promise<void> => {
    for (let step = steps.pop(); step; step = steps.pop()) {
      await (async () => step())().catch((err: unknown) => log.error({ err }, 'a step of closing failed'))
    }
  }
  try {
    return await assemble(operator, { settings, log, close, onClose: (step) => void steps.push(step) })
  } catch (error) {
    await close()
    throw damageIn(databasePath(settings), error) ?? error
  }
}

async function assemble(
  operator: Settings,
  base: Pick<Service, 'settings' | 'log' | 'onClose' | 'close'>,
): Promise<Service> {
  const { settings, log, onClose } = base
  const settingsFor = callerSettings(operator, settings)
  const runtime = nodeRuntime()
  onClose(() => runtime.close())
  // Each of these would otherwise fail every request.
  new AddressGuard(operator.allowPrivate)
  proxyFor(new URL('https://any.invalid'), operator.proxy, process.env)
  if (typeof operator.charset === 'string') await requiredEncoding(operator.charset)
  const lists: Parameters<typeof platformTable>[0] = { settings: operator, runtime, warnings: [] }
  const [platforms] = await Promise.all([platformTable(lists), providerList(lists)])
  for (const { message } of lists.warnings) log.warn(message)

  const redis = settings.redis ? await connectRedis(settings.redis) : undefined
  const database = redis ? undefined : openDatabase(databasePath(settings))
  onClose(() => (redis ? redis.disconnect() : database?.close()))
  if (redis) logOutages(redis, log)
  const defaultStore = () => (redis ? redisStore(redis) : sqliteStore(database as Database, settings.maxDiskBytes))
  const onFailure = (error: unknown): void =>
    log.warn({ cause: messageOf(error) }, "The cache's store failed; previews go on")
  const { cache, layers, close } = await openCache(settings, { ttl: operator.ttl, defaultStore, onFailure })
  onClose(close)

  const admission = new Admission(settings.maxConcurrent)
  const forCallers = { enter: admission.enter }
  const preview = cachedPreview(cache, runtime, operator)
  const request: Service['request'] = async (url, how, use, forSite = settingsFor()) => {
    const transport = forSite.fetch ? fetchTransport(forSite.fetch) : await runtime.transportFor(forSite)
    const deadline = new Deadline(forSite.timeout)
    try {
      const reply = await new Fetcher(url, forSite, transport, deadline).open(url, how)
      return await use(reply).finally(reply.body.cancel)
    } finally {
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
    admission,
    request,
    access: new Access(settings, redis),
    signer: await openSigner(settings.secret, { database, redis }),
    cacheBytes: () => layers?.memoryBytes ?? 0,
    image: (url, box, onMiss) => image(url, box, { ...forCallers, onMiss }),
    async preview(link, options, how) {
      const asked = settingsFor(options, link)
      const manner = how?.isJob ? { retriesSetbacks: true } : forCallers
      return preview(link, how?.signal ? { ...asked, signal: how.signal } : asked, manner)
    },
  }
}

function logOutages(redis: Redis, log: Logger): void {
  let isAway = false
  const noteAway = (): void => {
    if (!isAway) log.warn('Redis cannot be reached. Previews go on, and this instance counts its own limits.')
    isAway = true
  }
  if (redis.status !== 'ready') noteAway()
  redis.on('reconnecting', noteAway).on('ready', () => {
    isAway = false
    log.info('Redis is back')
  })
}

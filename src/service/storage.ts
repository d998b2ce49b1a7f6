import { join } from 'node:path'
import type { Redis } from 'ioredis'
import type { Logger } from 'pino'
import { connectRedis } from '../cache/stores/redis.ts'
import { redisStore } from '../cache/stores/redis-store.ts'
import { type Database, openDatabase } from '../cache/stores/sqlite.ts'
import { sqliteStore } from '../cache/stores/sqlite-store.ts'
import { IMAGE_SHARE, type Store } from '../cache/stores/store.ts'
import type { ServiceSettings } from './settings.ts'

/** The service's storage backend, which is either SQLite or Redis. */
export interface ServiceStorage {
  /** The SQLite database. It is undefined with `--redis`. */
  database?: Database
  /** The connection for `--redis`. Its commands fail immediately while the server is unreachable. */
  redis?: Redis
  store: Store
}

export const databasePath = ({ data }: Pick<ServiceSettings, 'data'>): string => join(data, 'descry.sqlite')

export async function openStorage(
  settings: ServiceSettings,
  log: Logger,
  onClose: (step: () => unknown) => void,
): Promise<ServiceStorage> {
  if (!settings.redis) {
    const database = await openDatabase(databasePath(settings))
    onClose(() => database.close())
    return { database, store: await sqliteStore(database, settings.maxDiskBytes, log) }
  }
  const redis = await connectRedis(settings.redis)
  onClose(() => redis.disconnect())
  logOutages(redis, log)
  return { redis, store: redisStore(redis, settings.maxDiskBytes * IMAGE_SHARE) }
}

function logOutages(redis: Redis, log: Logger): void {
  let isDown = false
  const logOutage = (): void => {
    if (!isDown) log.warn('Redis cannot be reached. Previews continue, and this instance enforces its limits locally.')
    isDown = true
  }
  if (redis.status !== 'ready') logOutage()
  redis.on('reconnecting', logOutage).on('ready', () => {
    isDown = false
    log.info('Redis is reachable again')
  })
}

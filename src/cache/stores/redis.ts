import { isIP } from 'node:net'
import type { Redis, RedisOptions } from 'ioredis'
import { DescryError } from '../../model/errors.ts'
import { missingPeer } from '../../model/package/peers.ts'
import { parseUrl } from '../../text/links/parse.ts'

const CONNECT_TIME = 2000

/** For a cache or a limit, a quick failure is better than a late answer. */
const IMPATIENT: RedisOptions = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 1000,
  socketTimeout: 2000,
}

/** Node names no server in the handshake by itself, and a hosted Redis is found by that name. */
function tlsFor(url: string): RedisOptions {
  const { protocol, hostname } = parseUrl(url) ?? {}
  const isNamed = protocol === 'rediss:' && hostname && !isIP(hostname.replace(/^\[|\]$/g, ''))
  return isNamed ? { tls: { servername: hostname } } : {}
}

/**
 * A connection that comes back by itself. It is given once the first attempt has ended either way, since a server
 * that is away may return. One that refuses the password will not mend, and is an error.
 */
export async function connectRedis(url: string, options: RedisOptions = IMPATIENT): Promise<Redis> {
  const { Redis } = await import('ioredis').catch(missingPeer('ioredis', 'Redis'))
  const retryStrategy = (attempt: number): number => Math.min(attempt * 100, 1000)
  // After a failover the old server may stay up as a replica, while its address has moved to the new one.
  const reconnectOnError = ({ message }: Error): boolean => message.includes('READONLY')
  const patience = { connectTimeout: CONNECT_TIME, disconnectTimeout: 100, retryStrategy, reconnectOnError }
  const redis = new Redis(url, { ...patience, ...tlsFor(url), ...options })
  const failure = await new Promise<Error | undefined>((resolve) => {
    setTimeout(() => resolve(undefined), CONNECT_TIME).unref()
    redis.on('error', resolve).once('ready', () => resolve(undefined))
  })
  if (failure?.name !== 'ReplyError') return redis
  redis.disconnect()
  throw new DescryError('invalid_option', `Redis refused the connection: ${failure.message}. Check its URL.`)
}

import { isIP } from 'node:net'
import type { Redis, RedisOptions } from 'ioredis'
import { DescryError } from '../../model/errors.ts'
import { missingPeer } from '../../model/package/peers.ts'
import { parseUrl } from '../../text/links/parse.ts'

const CONNECT_TIMEOUT = 2000

/** For a cache or a limit, a quick failure is better than a late answer. */
const FAIL_FAST: RedisOptions = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 1000,
  socketTimeout: 2000,
}

/** Node does not send SNI by default, and hosted Redis services route connections by it. */
function tlsFor(url: string): RedisOptions {
  const { protocol, hostname } = parseUrl(url) ?? {}
  const isNamed = protocol === 'rediss:' && hostname && !isIP(hostname.replace(/^\[|\]$/g, ''))
  return isNamed ? { tls: { servername: hostname } } : {}
}

/**
 * Opens a connection that reconnects by itself. It resolves after the first attempt even if that fails, because a server
 * that is down may come back. A refused password will not fix itself, so that is an error.
 */
export async function connectRedis(url: string, options: RedisOptions = FAIL_FAST): Promise<Redis> {
  const { Redis } = await import('ioredis').catch(missingPeer('ioredis', 'Redis'))
  const retryStrategy = (attempt: number): number => Math.min(attempt * 100, 1000)
  // After a failover the old server may stay up as a replica, while its address has moved to the new one.
  const reconnectOnError = ({ message }: Error): boolean => message.includes('READONLY')
  const reconnection = { connectTimeout: CONNECT_TIMEOUT, disconnectTimeout: 100, retryStrategy, reconnectOnError }
  const redis = new Redis(url, { ...reconnection, ...tlsFor(url), ...options })
  const failure = await new Promise<Error | undefined>((resolve) => {
    setTimeout(() => resolve(undefined), CONNECT_TIMEOUT).unref()
    redis.on('error', resolve).once('ready', () => resolve(undefined))
  })
  if (failure?.name !== 'ReplyError') return redis
  redis.disconnect()
  throw new DescryError('invalid_option', `Redis refused the connection: ${failure.message}. Check its URL.`)
}

import type { AddressInfo } from 'node:net'
import type { Logger } from 'pino'
import { explainDatabaseError } from '../cache/stores/sqlite.ts'
import { createApp } from './app.ts'
import { badRequest } from './http/problem.ts'
import type { MetricsGatherer } from './process/metrics.ts'
import { openService, type Service, type ServiceEnvironment } from './service.ts'
import { databasePath } from './storage.ts'

export interface ListenAddress {
  url: string
  /** True if the service listens on a non-loopback address and has no API key. */
  isExposed: boolean
}

export function logListenAddress(log: Logger, { url, isExposed }: ListenAddress): void {
  if (isExposed) log.warn(`Anyone who can reach ${url} can use this service: it has no API key. Set --api-keys.`)
  log.info({ url }, `Descry is at ${url}`)
}

export interface RunningService extends ListenAddress {
  service: Service
  /** Finishes the requests in flight, then closes everything. */
  stop(): Promise<void>
}

export async function startService(
  given: Record<string, unknown>,
  environment: ServiceEnvironment & { gather?: MetricsGatherer } = {},
): Promise<RunningService> {
  const service = await openService(given, environment)
  try {
    const app = await createApp(service, environment.gather)
    service.onClose(() => app.close())
    const { host, port } = service.settings
    const boundUrl = await app.listen({ host, port }).catch((error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message
      throw badRequest(`Cannot listen on port ${port} of ${host}: ${reason}. Choose another --port or --host.`)
    })
    service.log.info(`Listening on ${boundUrl}`)
    const { address, port: boundPort } = app.server.address() as AddressInfo
    const isExposed = !service.access.needsKey && !/^(?:(?:::ffff:)?127\.|::1$)/.test(address)
    const url = `http://${host.includes(':') ? `[${host}]` : host}:${boundPort}`
    if (!environment.sharedLimits) logListenAddress(service.log, { url, isExposed })
    return { url, isExposed, service, stop: service.close }
  } catch (error) {
    await service.close()
    throw explainDatabaseError(databasePath(service.settings), error) ?? error
  }
}

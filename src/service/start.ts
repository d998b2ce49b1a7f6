import type { AddressInfo } from 'node:net'
import type { DestinationStream } from 'pino'
import { damageIn } from '../cache/stores/sqlite.ts'
import { createApp } from './app.ts'
import { badRequest } from './http/problem.ts'
import { databasePath, openService, type Service } from './service.ts'

export interface Running {
  url: string
  service: Service
  /** Answers the requests under way, and then closes everything. */
  stop(): Promise<void>
}

export async function startService(given: Record<string, unknown>, logTo?: DestinationStream): Promise<Running> {
  const service = await openService(given, logTo)
  try {
    const app = await createApp(service)
    service.onClose(() => app.close())
    const { host, port } = service.settings
    await app
      .listen({ host, port, listenTextResolver: (address) => `Listening on ${address}` })
      .catch((error: NodeJS.ErrnoException) => {
        const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message
        throw badRequest(`Cannot listen on port ${port} of ${host}: ${reason}. Choose another --port or --host.`)
      })
    const { address, port: chosen } = app.server.address() as AddressInfo
    if (!service.access.needsKey && !/^(?:(?:::ffff:)?127\.|::1$)/.test(address)) {
      service.log.warn(`Anyone who can reach ${host} can use this service: it has no API key. Set --api-keys.`)
    }
    const url = `http://${host.includes(':') ? `[${host}]` : host}:${chosen}`
    service.log.info({ url }, `Descry is at ${url}`)
    return { url, service, stop: service.close }
  } catch (error) {
    await service.close()
    throw damageIn(databasePath(service.settings), error) ?? error
  }
}

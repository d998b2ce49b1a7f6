import type { Socket } from 'node:net'
import type { FastifyInstance } from 'fastify'
import type { Logger } from 'pino'

/** Makes `app.close()` wait up to `timeout` milliseconds for requests in flight, but not for idle connections. */
export function drainOnClose(app: FastifyInstance, log: Logger, timeout: number): void {
  const { server } = app
  const sockets = new Set<Socket>()
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))

  app.addHook('preClose', async () => {
    if (server.listening) log.info('Closing: finishing the requests in flight')
    const endsAt = performance.now() + timeout
    const sweep = setInterval(() => {
      server.closeIdleConnections()
      // Browsers and load balancers open connections in advance. Node does not count these unused ones as idle.
      for (const socket of sockets) if (socket.bytesRead === 0 || performance.now() > endsAt) socket.destroy()
      if (sockets.size === 0) clearInterval(sweep)
    }, 50).unref()
  })
}

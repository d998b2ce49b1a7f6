import type { FastifyInstance } from 'fastify'

/**
 * Registers routes that ignore their body. Many clients send a JSON Content-Type with every request, and Fastify would
 * reject the empty body as invalid JSON.
 */
export async function withoutBodies(
  app: FastifyInstance,
  addRoutes: (scope: FastifyInstance) => unknown,
): Promise<void> {
  await app.register(async (scope) => {
    scope.removeAllContentTypeParsers()
    scope.addContentTypeParser('*', { parseAs: 'buffer', bodyLimit: 1024 }, async () => undefined)
    addRoutes(scope)
  })
}

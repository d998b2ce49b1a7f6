import type { FastifyInstance } from 'fastify'

/** For routes that take no body. Many clients name a type for every request, and an empty body is not valid JSON. */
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

import type { FastifyInstance } from 'fastify'
import type { Service } from '../service.ts'

export async function screenshotRoutes(_app: FastifyInstance, _service: Service): Promise<void> {
  // TODO
}

import type { FastifyReply } from 'fastify'

/** Calls `listener` once, when the reply has been sent or its client has gone. */
export function onReplyEnd({ raw, request }: FastifyReply, listener: () => void): void {
  // A pipelined request's reply emits no `close` if the client leaves before its turn, so the socket is watched too.
  const { socket } = request.raw
  const end = (): void => {
    socket.off('close', end)
    raw.off('close', end)
    listener()
  }
  if (socket.destroyed) listener()
  else for (const emitter of [socket, raw]) emitter.once('close', end)
}

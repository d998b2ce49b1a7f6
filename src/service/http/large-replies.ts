import { Readable } from 'node:stream'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { overloaded } from './problem.ts'
import { onReplyEnd } from './reply-end.ts'

/** A shorter reply goes into the socket's buffer at once, and takes no memory here even if the client never reads it. */
export const LARGE_REPLY_LENGTH = 64 * 1024

/**
 * Bounds the memory of replies that clients have not read yet. Equal replies share one buffer, and a client that reads
 * nothing for `sendTimeout` is dropped. While the buffers fill `maxBytes`, any other large reply becomes a 503.
 */
export function limitLargeReplies(app: FastifyInstance, maxBytes: number, sendTimeout: number): void {
  const readerCounts = new Map<Buffer, number>()
  let heldBytes = 0

  function hold(reply: FastifyReply, given: Buffer): Buffer | undefined {
    const isEqual = (held: Buffer): boolean => held.length === given.length && held.equals(given)
    const bytes = readerCounts.has(given) ? given : ([...readerCounts.keys()].find(isEqual) ?? given)
    const count = (change: number): void => {
      const before = readerCounts.get(bytes) ?? 0
      const after = before + change
      heldBytes += (Math.sign(after) - Math.sign(before)) * bytes.length
      if (after > 0) readerCounts.set(bytes, after)
      else readerCounts.delete(bytes)
    }
    // A reply of ordinary size is never refused, so that stalled downloads cannot fail other callers.
    if (!readerCounts.has(bytes) && heldBytes >= maxBytes && bytes.length > 4 * LARGE_REPLY_LENGTH) return undefined
    count(1)
    onReplyEnd(reply, () => count(-1))
    return bytes
  }

  /** Node restarts this timer for as long as the write advances. A reset also frees the kernel's copy of the bytes. */
  function dropIfStalled({ raw, request }: FastifyReply): void {
    const { socket } = request.raw
    raw.setTimeout(sendTimeout, () => socket.resetAndDestroy())
    // Node then sets its own keep-alive timer, unless a pipelined request follows.
    raw.prependOnceListener('finish', () => socket.setTimeout(0))
  }

  app.addHook('onSend', (_request, reply, payload, done) => {
    if (payload instanceof Readable) dropIfStalled(reply)
    if (!(typeof payload === 'string' || Buffer.isBuffer(payload)) || payload.length < LARGE_REPLY_LENGTH)
      return done(null, payload)
    const bytes = hold(reply, typeof payload === 'string' ? Buffer.from(payload) : payload)
    if (!bytes) return done(overloaded())
    dropIfStalled(reply)
    done(null, bytes)
  })
}

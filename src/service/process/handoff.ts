import type { Worker } from 'node:cluster'

/** How long after a child's exit its last acknowledgements may still arrive. */
const ACK_DELAY = 50

interface Handoff {
  seq: number
  connection: { close(): void }
}

const listening = new Set<Worker>()

/**
 * Node's cluster sends each connection to a child and waits for an acknowledgement. If the child dies first, the
 * connection stays open and unanswered for ever. This declines it in the dead child's name, so that another child gets
 * it. There is no public API for that, but the alternative, `SCHED_NONE`, spreads connections very unevenly.
 */
export function reassignConnectionsOnExit(worker: Worker): void {
  const child = worker.process
  /** A child has at most one unacknowledged connection for each address that it listens on. */
  const pending = new Map<unknown, Handoff>()
  const send = child.send.bind(child) as (...values: unknown[]) => boolean
  child.send = (message: unknown, ...rest: unknown[]): boolean => {
    const { act, key, seq } = Object(message)
    if (act === 'newconn') pending.set(key, { seq, connection: rest[0] as Handoff['connection'] })
    return send(message, ...rest)
  }

  function reassign(): void {
    for (const { seq, connection } of pending.values()) {
      // Both of these do nothing if the connection was acknowledged after all.
      if (listening.size === 0) connection.close()
      else child.emit('internalMessage', { cmd: 'NODE_CLUSTER', ack: seq, accepted: false })
    }
  }
  worker.once('listening', () => listening.add(worker))
  child.once('exit', () => {
    listening.delete(worker)
    setTimeout(reassign, ACK_DELAY).unref()
  })
}

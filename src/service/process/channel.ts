/** One end of the IPC channel between two processes. */
export interface IpcEndpoint {
  send(message: object, done: () => void): unknown
  on(event: 'message', listener: (message: unknown) => void): unknown
  once(event: 'disconnect', listener: () => void): unknown
}

/** A request carries the handler's name. A response has `null` in its place. */
type RpcMessage = [id: number, name: string | null, values: unknown[]]

type RpcHandlers = Record<string, (...values: never[]) => unknown>

export type RpcCaller<Other extends RpcHandlers> = <Name extends keyof Other & string>(
  name: Name,
  ...values: Parameters<Other[Name]>
) => Promise<Awaited<ReturnType<Other[Name]>> | undefined>

/**
 * Opens two-way RPC over an IPC channel. Calls made in the same tick are sent as one message, which saves a write for
 * each. After the other process disconnects, every call resolves to undefined.
 */
export function openRpcChannel<Other extends RpcHandlers>(
  endpoint: IpcEndpoint,
  handlers: RpcHandlers,
): RpcCaller<Other> {
  const pendingCalls = new Map<number, (result?: never) => void>()
  let lastId = 0
  let batch: RpcMessage[] = []
  let isDisconnected = false

  function send(rpc: RpcMessage): void {
    if (batch.push(rpc) > 1) return
    process.nextTick(() => {
      endpoint.send({ batch }, () => {})
      batch = []
    })
  }

  async function receive([id, name, values]: RpcMessage): Promise<void> {
    if (name !== null) return send([id, null, [await handlers[name]?.(...(values as never[]))]])
    pendingCalls.get(id)?.(values[0] as never)
    pendingCalls.delete(id)
  }

  endpoint.on('message', (message) => {
    for (const rpc of (message as { batch?: RpcMessage[] }).batch ?? []) void receive(rpc)
  })
  endpoint.once('disconnect', () => {
    isDisconnected = true
    for (const resolve of pendingCalls.values()) resolve()
  })
  return (name, ...values) =>
    new Promise((resolve) => {
      if (isDisconnected) return resolve(undefined)
      pendingCalls.set(++lastId, resolve)
      send([lastId, name, values])
    })
}

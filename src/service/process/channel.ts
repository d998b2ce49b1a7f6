/** One end of the link between two processes. */
export interface IpcEndpoint {
  send(message: object, done: () => void): unknown
  on(event: 'message', listener: (message: unknown) => void): unknown
  once(event: 'disconnect', listener: () => void): unknown
}

/** A call has a name, and an answer has none. */
type RpcMessage = [id: number, name: string | null, values: unknown[]]

type RpcHandlers = Record<string, (...values: never[]) => unknown>

export type RpcCaller<Other extends RpcHandlers> = <Name extends keyof Other & string>(
  name: Name,
  ...values: Parameters<Other[Name]>
) => Promise<Awaited<ReturnType<Other[Name]>> | undefined>

/** Calls in both directions. Those of one moment travel together. Once the other side is gone, a call gives nothing. */
export function openRpcChannel<Other extends RpcHandlers>(
  endpoint: IpcEndpoint,
  handlers: RpcHandlers,
): RpcCaller<Other> {
  const pendingCalls = new Map<number, (result?: never) => void>()
  let lastId = 0
  let lines: RpcMessage[] = []
  let isDisconnected = false

  function send(rpc: RpcMessage): void {
    if (lines.push(rpc) > 1) return
    process.nextTick(() => {
      endpoint.send({ lines }, () => {})
      lines = []
    })
  }

  async function receive([id, name, values]: RpcMessage): Promise<void> {
    if (name !== null) return send([id, null, [await handlers[name]?.(...(values as never[]))]])
    pendingCalls.get(id)?.(values[0] as never)
    pendingCalls.delete(id)
  }

  endpoint.on('message', (message) => {
    for (const rpc of (message as { lines?: RpcMessage[] }).lines ?? []) void receive(rpc)
  })
  endpoint.once('disconnect', () => {
    isDisconnected = true
    for (const result of pendingCalls.values()) result()
  })
  return (name, ...values) =>
    new Promise((resolve) => {
      if (isDisconnected) return resolve(undefined)
      pendingCalls.set(++lastId, resolve)
      send([lastId, name, values])
    })
}

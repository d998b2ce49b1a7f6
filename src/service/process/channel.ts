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
export function openRpcChannel<Other extends RpcHandlers>(end: IpcEndpoint, own: RpcHandlers): RpcCaller<Other> {
  const asked = new Map<number, (answer?: never) => void>()
  let lastId = 0
  let lines: RpcMessage[] = []
  let isGone = false

  function send(line: RpcMessage): void {
    if (lines.push(line) > 1) return
    process.nextTick(() => {
      end.send({ lines }, () => {})
      lines = []
    })
  }

  async function receive([id, name, values]: RpcMessage): Promise<void> {
    if (name !== null) return send([id, null, [await own[name]?.(...(values as never[]))]])
    asked.get(id)?.(values[0] as never)
    asked.delete(id)
  }

  end.on('message', (message) => {
    for (const line of (message as { lines?: RpcMessage[] }).lines ?? []) void receive(line)
  })
  end.once('disconnect', () => {
    isGone = true
    for (const answer of asked.values()) answer()
  })
  return (name, ...values) =>
    new Promise((resolve) => {
      if (isGone) return resolve(undefined)
      asked.set(++lastId, resolve)
      send([lastId, name, values])
    })
}

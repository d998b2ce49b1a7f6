/** One end of the link between two processes. */
export interface End {
  send(message: object, done: () => void): unknown
  on(event: 'message', listener: (message: unknown) => void): unknown
  once(event: 'disconnect', listener: () => void): unknown
}

/** A call has a name, and an answer has none. */
type Line = [id: number, name: string | null, values: unknown[]]

type Handlers = Record<string, (...values: never[]) => unknown>

export type Calls<Other extends Handlers> = <Name extends keyof Other & string>(
  name: Name,
  ...values: Parameters<Other[Name]>
) => Promise<Awaited<ReturnType<Other[Name]>> | undefined>

/** Calls in both directions. Those of one moment travel together. Once the other side is gone, a call gives nothing. */
export function channel<Other extends Handlers>(end: End, own: Handlers): Calls<Other> {
  const asked = new Map<number, (answer?: never) => void>()
  let lastId = 0
  let lines: Line[] = []
  let isGone = false

  function send(line: Line): void {
    if (lines.push(line) > 1) return
    process.nextTick(() => {
      end.send({ lines }, () => {})
      lines = []
    })
  }

  async function receive([id, name, values]: Line): Promise<void> {
    if (name !== null) return send([id, null, [await own[name]?.(...(values as never[]))]])
    asked.get(id)?.(values[0] as never)
    asked.delete(id)
  }

  end.on('message', (message) => {
    for (const line of (message as { lines?: Line[] }).lines ?? []) void receive(line)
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

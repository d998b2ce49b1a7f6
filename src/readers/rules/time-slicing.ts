import type { Deadline } from '../../net/deadline.ts'

const SLICE = 20

/** Await it between the steps of long work. It lets other work run now and then, and rejects once the time is up. */
export type Checkpoint = () => Promise<void>

export function createCheckpoint(deadline: Deadline): Checkpoint {
  let since = performance.now()
  // Tasks that run side by side share one pause, and so one slice.
  let pause: Promise<void> | undefined
  const resume = (): void => {
    since = performance.now()
    pause = undefined
  }
  return async () => {
    if (performance.now() - since > SLICE) pause ??= deadline.sleep(0).then(resume)
    await pause
    deadline.signal.throwIfAborted()
  }
}

import type { Deadline } from '../../net/deadline.ts'

const TIME_SLICE = 20

/** Await it between the steps of long work. It lets other work run now and then, and rejects once the time is up. */
export type Checkpoint = () => Promise<void>

export function createCheckpoint(deadline: Deadline): Checkpoint {
  let sliceStart = performance.now()
  // Tasks that run side by side share one pause, and so one slice.
  let pause: Promise<void> | undefined
  const resume = (): void => {
    sliceStart = performance.now()
    pause = undefined
  }
  return async () => {
    if (performance.now() - sliceStart > TIME_SLICE) pause ??= deadline.sleep(0).then(resume)
    await pause
    deadline.signal.throwIfAborted()
  }
}

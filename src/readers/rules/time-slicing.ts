import type { Deadline } from '../../net/deadline.ts'

/** How long work may hold the event loop before it yields, in milliseconds. */
const TIME_SLICE = 20

/**
 * A function to await between the steps of a long task. It yields to the event loop once the time slice is used up, and
 * rejects once the deadline has passed.
 */
export type Checkpoint = () => Promise<void>

export function createCheckpoint(deadline: Deadline): Checkpoint {
  let sliceStart = performance.now()
  // Concurrent tasks share one pause, so together they get one time slice and not one each.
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

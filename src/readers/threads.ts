import type { Run } from './run.ts'

/** The memory of a thread that has loaded its program. */
const THREAD_BYTES = 40 * 1024 * 1024

export type ThreadContext = Pick<Run, 'runtime' | 'deadline' | 'permit'>

interface ThreadJob<Message> {
  /** The built file of a `*-thread.ts` module. */
  program: string
  /** Plain data, which is copied to the thread. */
  job: unknown
  onMessage(message: Message): unknown
  /** The memory that the job is expected to take, apart from the thread itself. Leave it out if that is little. */
  bytes?: number
}

/** Whether a thread ended because its heap was full. */
export const isOutOfMemory = (error: unknown): boolean => Object(error).code === 'ERR_WORKER_OUT_OF_MEMORY'

/** Runs a job in a worker thread, and ends it at the deadline. Resolves to false at once if there are no threads. */
export async function runInThread<Message>(
  { runtime, deadline, permit }: ThreadContext,
  { program, job, onMessage, bytes }: ThreadJob<Message>,
): Promise<boolean> {
  const pool = await runtime.workerPool?.(program)
  if (!pool) return false
  const run = (): Promise<void> => pool.run(job, deadline, onMessage, bytes)
  await (bytes !== undefined && permit ? permit.runHeavy(THREAD_BYTES + bytes, deadline, run) : run())
  return true
}

/**
 * Calls a costly function in a worker thread, or on this thread if there are none. `program` must pass the same
 * function to `answerCalls`. The input and the output must be plain data. `bytes` is the memory that the call is
 * expected to take, by which the service admits it.
 */
export async function callInThread<Input, Output>(
  context: ThreadContext,
  program: string,
  call: (input: Input) => Output | Promise<Output>,
  input: Input,
  bytes: number,
): Promise<Output> {
  const outputs: Output[] = []
  const onMessage = ({ output }: { output: Output }): void => void outputs.push(output)
  const hasRun = await runInThread(context, { program, job: input, onMessage, bytes })
  return hasRun ? (outputs[0] as Output) : call(input)
}

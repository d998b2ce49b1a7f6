import type { Run } from './run.ts'

export type ThreadContext = Pick<Run, 'runtime' | 'deadline' | 'permit'>

interface ThreadJob<Message> {
  /** The built file of a `*-thread.ts` module. */
  program: string
  /** Plain data, which is copied to the thread. */
  job: unknown
  onMessage(message: Message): unknown
  /** Whether the job may take seconds and a large heap. The service runs only a few such jobs at a time. */
  isHeavy: boolean
}

/** Whether a thread ended because its heap was full. */
export const isOutOfMemory = (error: unknown): boolean => Object(error).code === 'ERR_WORKER_OUT_OF_MEMORY'

/** Runs a job in a worker thread, and ends it at the deadline. Resolves to false at once if there are no threads. */
export async function runInThread<Message>(
  { runtime, deadline, permit }: ThreadContext,
  { program, job, onMessage, isHeavy }: ThreadJob<Message>,
): Promise<boolean> {
  const pool = await runtime.workerPool?.(program)
  if (!pool) return false
  const run = (): Promise<void> => pool.run(job, deadline, onMessage, isHeavy)
  await (isHeavy && permit ? permit.runHeavy(deadline, run) : run())
  return true
}

/**
 * Calls a costly function in a worker thread, or on this thread if there are none. `program` must pass the same
 * function to `answerCalls`. The input and the output must be plain data.
 */
export async function callInThread<Input, Output>(
  context: ThreadContext,
  program: string,
  call: (input: Input) => Output | Promise<Output>,
  input: Input,
): Promise<Output> {
  const outputs: Output[] = []
  const onMessage = ({ output }: { output: Output }): void => void outputs.push(output)
  const hasRun = await runInThread(context, { program, job: input, onMessage, isHeavy: true })
  return hasRun ? (outputs[0] as Output) : call(input)
}

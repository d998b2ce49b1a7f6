import { parentPort } from 'node:worker_threads'

/** Makes this worker thread answer `callInThread` with a function. An error ends the thread, and reaches the caller. */
export function answerCalls<Input>(call: (input: Input) => unknown): void {
  parentPort?.on('message', async (input: Input) => {
    parentPort?.postMessage({ output: await call(input) })
    parentPort?.postMessage(null)
  })
}

import type { ImageTools } from '../model/imaging.ts'
import type { Settings } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import type { Renderer } from './browser/renderer.ts'
import type { Deadline } from './deadline.ts'
import type { SharedState } from './politeness/shared-state.ts'
import type { Transport } from './transport.ts'
import type { WorkLimiter } from './work-limiter.ts'

/** The worker threads that run one program. A thread takes one job at a time, and posts `null` when it is done. */
export interface WorkerPool {
  /**
   * Runs a job. Whatever `onMessage` returns, other than `undefined`, is posted back to the thread. The thread is
   * terminated if `onMessage` throws or the deadline passes. A heavy job passes the `bytes` that it is expected to
   * take. It leaves its thread with a large heap, so that thread is not kept for long.
   */
  run<Message>(
    job: unknown,
    deadline: Deadline,
    onMessage: (message: Message) => unknown,
    bytes?: number,
  ): Promise<void>
}

/** What the pipeline needs from its JavaScript runtime, and what a previewer keeps between previews. */
export interface Runtime {
  transportFor(settings: Settings): Promise<Transport>
  /** It is asynchronous so that its code is loaded only when a link is fetched. */
  sharedState(): Promise<SharedState>
  /** It is absent if the runtime has no file system. */
  files?: { urlOf(pathOrUrl: string): Promise<URL>; open(url: URL): Promise<Resource> }
  /** Returns the pool for a built program such as `pdf-thread.js`. Without a pool, the work runs on the main thread. */
  workerPool?(program: string): Promise<WorkerPool | undefined>
  /** Only the service has one. Without it, a preview never waits for memory and is never shed. */
  workLimiter?: WorkLimiter
  /** It is absent if the runtime cannot start a browser. */
  browser?(): Promise<Renderer>
  /** It is absent outside Node. */
  imageTools?(): Promise<ImageTools>
  close(): Promise<void>
}

import type { ImageTools } from '../model/imaging.ts'
import type { Settings } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import type { SelectorRunner } from '../model/selector-task.ts'
import type { Renderer } from './browser/renderer.ts'
import type { Deadline } from './deadline.ts'
import type { SharedState } from './politeness/shared-state.ts'
import type { Transport } from './transport.ts'

/** The threads that run one program. It takes one job at a time, and says `null` when that is done. */
export interface WorkerPool {
  /** What `onMessage` gives is sent back. If it throws, or the time runs out, the thread is ended. */
  run<Message>(job: unknown, deadline: Deadline, onMessage: (message: Message) => unknown): Promise<void>
}

/** What the pipeline needs from the place that it runs in, and what a previewer keeps between previews. */
export interface Runtime extends SharedState {
  transportFor(settings: Settings): Promise<Transport>
  /** Missing where there is no file system. */
  files?: { urlOf(pathOrUrl: string): Promise<URL>; open(url: URL): Promise<Resource> }
  /** Missing where there are no threads, and rules then run in place. */
  selectInThread?(deadline: Deadline): Promise<SelectorRunner | undefined>
  /** For a program that the build made, such as `pdf-thread.js`. Without threads, its work is done in place. */
  workerPool?(program: string): Promise<WorkerPool | undefined>
  /** Missing where no browser can be started. */
  browser?(): Promise<Renderer>
  /** Missing outside Node. */
  pictures?(): Promise<ImageTools>
  close(): Promise<void>
}

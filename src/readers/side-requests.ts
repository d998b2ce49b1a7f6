import { DescryError, hasCode } from '../model/errors.ts'
import type { Deadline } from '../net/deadline.ts'
import { causesOf } from '../net/errors.ts'

/** The preview stopped waiting for an optional request, which may still be in progress. */
export class OverdueError extends DescryError {}

const ignore = (): void => {}

/**
 * The side requests of one preview. A reader starts one as soon as it expects to need it, and asks for it again when it
 * does. Those that are still in progress are aborted when the preview's deadline is ended.
 */
export class SideRequests {
  readonly #deadline: Deadline
  readonly #started = new Map<string, Promise<unknown>>()
  readonly #overdue: Promise<unknown>[] = []
  #dueAt: number | undefined

  constructor(deadline: Deadline) {
    this.#deadline = deadline
  }

  get hasOverdue(): boolean {
    return this.#overdue.length > 0
  }

  /** Sends a request, unless one with this key has been sent. Its result may be ignored, even if it is a failure. */
  start<T>(key: string, send: () => Promise<T>): Promise<T> {
    let request = this.#started.get(key) as Promise<T> | undefined
    if (!request) {
      request = send()
      this.#started.set(key, request)
      this.#deadline.race(request).catch(ignore)
    }
    return request
  }

  /** Gives the optional requests this much more time, all together. */
  limitWait(milliseconds: number): void {
    this.#dueAt = performance.now() + milliseconds
  }

  /**
   * Settles as `request` does, or rejects with an `OverdueError` if the limit passes and the preview can do without it.
   * `isOptional` is called only then, because it may be costly.
   */
  async wait<T>(request: Promise<T>, isOptional: () => boolean | Promise<boolean>): Promise<T> {
    if (this.#dueAt === undefined) return request
    const remaining = Math.max(0, this.#dueAt - performance.now())
    let timer: ReturnType<typeof setTimeout> | undefined
    const isOverdue = await new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, remaining, true)
      request.catch(ignore).then(() => resolve(false))
    })
    clearTimeout(timer)
    if (!isOverdue || !(await isOptional())) return request
    this.#overdue.push(request)
    throw new OverdueError('timeout', 'it did not answer in time, and the card was ready without it.')
  }

  /** Lifts the limit and waits for the overdue requests. Resolves to whether any of them ended before its own timeout. */
  async waitForOverdue(): Promise<boolean> {
    this.#dueAt = undefined
    const results = await Promise.allSettled(this.#overdue)
    return results.some(
      (result) => result.status === 'fulfilled' || !causesOf(result.reason).some((cause) => hasCode(cause, 'timeout')),
    )
  }
}

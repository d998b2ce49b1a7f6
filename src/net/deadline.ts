import { DescryError } from '../model/errors.ts'

/** Limits the time of a preview or of one step. Its signal aborts when the time is up or when the outer signal aborts. */
export class Deadline {
  readonly #controller = new AbortController()
  readonly #endsAt: number
  readonly #timer: ReturnType<typeof setTimeout>
  readonly #outer: AbortSignal | undefined
  readonly #waiting = new Set<(reason: unknown) => void>()
  readonly #followOuter = (): void => this.#abort(this.#outer?.reason)

  constructor(milliseconds: number, outer?: AbortSignal) {
    outer?.throwIfAborted()
    this.#endsAt = performance.now() + milliseconds
    this.#timer = setTimeout(() => {
      this.#abort(new DescryError('timeout', `No answer within ${milliseconds} ms. Try again, or raise timeout.`))
    }, milliseconds)
    this.#outer = outer
    outer?.addEventListener('abort', this.#followOuter)
  }

  get signal(): AbortSignal {
    return this.#controller.signal
  }

  get remaining(): number {
    return this.#endsAt - performance.now()
  }

  /** Settles as `work` does, or rejects when the time is up, even if `work` ignores the signal. */
  race<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted) reject(this.signal.reason)
      else this.#waiting.add(reject)
      work.then(resolve, reject).finally(() => this.#waiting.delete(reject))
    })
  }

  async sleep(milliseconds: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined
    await this.race(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))).finally(() =>
      clearTimeout(timer),
    )
  }

  /** Runs a step under a shorter deadline of its own. */
  async within<T>(milliseconds: number, step: (deadline: Deadline) => Promise<T>): Promise<T> {
    const deadline = new Deadline(milliseconds, this.signal)
    try {
      return await step(deadline)
    } finally {
      deadline.end()
    }
  }

  /** Clears the timer, and aborts whatever is still waiting on this deadline. */
  end(): void {
    clearTimeout(this.#timer)
    this.#outer?.removeEventListener('abort', this.#followOuter)
    if (this.#waiting.size > 0) this.#abort(new DescryError('timeout', 'The preview was finished without this step.'))
  }

  #abort(reason: unknown): void {
    for (const reject of this.#waiting) reject(reason)
    this.#waiting.clear()
    this.#controller.abort(reason)
  }
}

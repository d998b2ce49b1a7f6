import type { FrameGrabber } from '../../model/imaging.ts'
import { Semaphore } from '../semaphore.ts'
import { RequestInterceptor } from './interceptor.ts'
import { type LaunchedBrowser, launch } from './launch.ts'
import { withPlayer } from './player.ts'
import type { PlaybackRequest, RenderedPage, Renderer, RenderRequest } from './renderer.ts'
import { withTab } from './tab.ts'

/** An idle browser uses a few hundred megabytes, and a new one starts in about a second. */
const IDLE_TIMEOUT = 60_000

type RunningBrowser = LaunchedBrowser & { interceptor: RequestInterceptor }

/** Shares one browser among all the pages of a previewer, and launches another if it crashes or is closed. */
export class BrowserPool implements Renderer {
  readonly #pagePermits = new Semaphore()
  /** The browsers are keyed by `browserPath`, because each call may set its own. */
  readonly #running = new Map<string | undefined, Promise<RunningBrowser>>()
  #idleTimer: NodeJS.Timeout | undefined
  #isClosed = false

  render<T>(request: RenderRequest, use: (page: RenderedPage) => Promise<T>): Promise<T> {
    return this.#withBrowser(request, ({ browser, interceptor }) => withTab(browser, interceptor, request, use))
  }

  play<T>(request: PlaybackRequest, use: (frameAt: FrameGrabber) => Promise<T>): Promise<T> {
    return this.#withBrowser(request, ({ browser, interceptor }) => withPlayer(browser, interceptor, request, use))
  }

  close(): Promise<void> {
    this.#isClosed = true
    clearTimeout(this.#idleTimer)
    return this.#stop()
  }

  async #withBrowser<T>(
    { settings, deadline }: RenderRequest | PlaybackRequest,
    work: (running: RunningBrowser) => Promise<T>,
  ): Promise<T> {
    try {
      return await this.#pagePermits.run(settings.maxBrowserPages, deadline, async () => {
        for (let isRetry = false; ; isRetry = true) {
          const running = await deadline.race(this.#getOrLaunch(settings.browserPath))
          try {
            return await work(running)
          } catch (error) {
            // A browser crash fails every open page, although most did not cause it, so each page is retried once.
            await deadline.sleep(0)
            if (isRetry || running.browser.isConnected()) throw error
          }
        }
      })
    } finally {
      clearTimeout(this.#idleTimer)
      this.#idleTimer = setTimeout(() => this.#pagePermits.isIdle && this.#stop(), IDLE_TIMEOUT).unref()
    }
  }

  async #stop(): Promise<void> {
    const running = [...this.#running.values()]
    this.#running.clear()
    await Promise.allSettled(running.map(async (each) => (await each).close()))
  }

  #getOrLaunch(path: string | undefined): Promise<RunningBrowser> {
    if (this.#isClosed) throw new Error('the previewer was closed.')
    const known = this.#running.get(path)
    if (known) return known
    const forget = (): void => void (this.#running.get(path) === starting && this.#running.delete(path))
    const starting = launch(path).then(async (launched) => {
      launched.browser.on('disconnected', forget)
      return { ...launched, interceptor: await RequestInterceptor.of(launched.browser) }
    })
    starting.catch(forget)
    this.#running.set(path, starting)
    return starting
  }
}

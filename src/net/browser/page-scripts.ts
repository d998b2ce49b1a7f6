import type { CDPSession } from 'playwright-core'

/** This script runs before the page's own. It counts DOM changes, and tracks pending timers of up to three seconds. */
export const WATCHER_SCRIPT = `(() => {
  const watch = { changes: 0, timers: new Set() }
  Object.defineProperty(window, Symbol.for('descry'), { value: watch })
  new MutationObserver(() => watch.changes++).observe(document, { childList: true, characterData: true, subtree: true })
  const { setTimeout: start, clearTimeout: stop } = window
  window.setTimeout = (handler, delay, ...rest) => {
    const id = start(handler, delay, ...rest)
    if (!(delay > 3000)) {
      watch.timers.add(id)
      start(() => watch.timers.delete(id), delay)
    }
    return id
  }
  window.clearTimeout = (id) => {
    watch.timers.delete(id)
    stop(id)
  }
})()`

export interface PageState {
  isLoading: boolean
  changes: number
  timers: number
  /** The title, the meta tags and the structured data, joined into one string so that changes are easy to detect. */
  metadata: string
  /** The page's titles and descriptions. */
  texts: string[]
  /** Whether the page has both a title and a description, from any tag. */
  hasTitleAndDescription: boolean
  /** Whether the page has Open Graph or Twitter tags for a title, a description and an image. */
  hasCard: boolean
  hasText: boolean
}

export const STATE_SCRIPT = `(() => {
  const { changes, timers } = window[Symbol.for('descry')]
  const meta = (name) => [...document.querySelectorAll('meta:is([name="' + name + '" i], [property="' + name + '" i])')]
    .slice(0, 5).map((tag) => tag.content.slice(0, 500))
  const has = (...names) => names.flatMap(meta).some(Boolean)
  const tags = [...document.querySelectorAll('title, meta[content], script[type="application/ld+json"]')]
  return JSON.stringify({
    isLoading: document.readyState === 'loading',
    changes,
    timers: timers.size,
    metadata: tags.slice(0, 500).map((tag) => (tag.content ?? tag.textContent).slice(0, 200)).join(),
    texts: [document.title.slice(0, 500), ...['og:title', 'description', 'og:description'].flatMap(meta)],
    hasTitleAndDescription: Boolean(document.title || has('og:title')) && has('description', 'og:description'),
    hasCard: ['title', 'description', 'image'].every((name) => has('og:' + name, 'twitter:' + name)),
    hasText: (document.body?.innerText ?? '').trim().length > 40,
  })
})()`

export const DOCUMENT_SCRIPT = `(document.doctype ? '<!DOCTYPE html>' : '') + document.documentElement.outerHTML`

/**
 * Evaluates an expression in the page, and returns its text truncated to `limit`. A page can replace any function,
 * including `slice`, so the length is checked again with operators. Returns `undefined` while there is no document.
 */
export async function evaluateText(
  session: CDPSession,
  expression: string,
  limit: number,
): Promise<string | undefined> {
  const guarded = `(() => { try {
    const text = (${expression}).slice(0, ${limit})
    return typeof text === 'string' && text.length <= ${limit} ? text : undefined
  } catch {} })()`
  const reply = await session.send('Runtime.evaluate', { expression: guarded }).catch(() => undefined)
  return reply?.result.value
}

/** The milliseconds to wait for the app to come to the foreground. */
const APP_TIMEOUT = 1500
/**
 * If focus returns within this many milliseconds, the user declined the prompt. Later, they were probably in the app.
 */
const PROMPT_TIME = 8000

/**
 * On Android, a custom scheme fails if the app is missing, while an `intent:` URL falls back to the website at once.
 */
function toDeviceUrl(appUrl: string, webUrl: string): string {
  const [, scheme, rest] = /^(?!https?:|intent:)([^:]+):([^#]*)$/i.exec(appUrl) ?? []
  if (!scheme || !/\bAndroid\b/.test(navigator.userAgent)) return appUrl
  return `intent:${rest}#Intent;scheme=${scheme};S.browser_fallback_url=${encodeURIComponent(webUrl)};end`
}

/**
 * Tries to open the app, and redirects to the website if this page is still in the foreground after `APP_TIMEOUT`. Both
 * URLs come from the page's links.
 */
export function launch(): void {
  const [app, web, progress] = ['app', 'web', 'progress'].map((id) => document.getElementById(id))
  const [appUrl, webUrl] = [app, web].map((link) => link?.getAttribute('href'))
  if (!app || !progress || !appUrl || !webUrl) return
  const appLink = toDeviceUrl(appUrl, webUrl)
  app.setAttribute('href', appLink)

  const listeners = new AbortController()
  const { signal } = listeners
  let timer: number | undefined
  const stop = (): void => {
    listeners.abort()
    clearTimeout(timer)
    progress.textContent = ''
  }
  const wait = (): void => {
    clearTimeout(timer)
    // Replace the history entry, so that the Back button does not trigger the redirect again.
    timer = setTimeout(() => location.replace(webUrl), APP_TIMEOUT)
  }
  const begin = (): void => {
    const began = Date.now()
    progress.textContent = 'Opening…'
    document.addEventListener('visibilitychange', stop, { signal })
    addEventListener('pagehide', stop, { signal })
    for (const link of [app, web]) link?.addEventListener('click', stop, { signal })
    // The browser may ask for permission to open the app. Redirecting now would dismiss that prompt.
    addEventListener('blur', () => clearTimeout(timer), { signal })
    addEventListener('focus', () => (Date.now() - began < PROMPT_TIME ? wait() : stop()), { signal })
    wait()
    try {
      if (appUrl !== webUrl) location.replace(appLink)
    } catch {
      // Some browsers throw if no app handles the scheme.
    }
  }
  // Wait for the first paint, which a navigation would interrupt. A background tab does not paint, so it also waits
  // until it is in the foreground.
  const afterPaint = (): void => void requestAnimationFrame(() => setTimeout(begin))
  if (document.readyState === 'complete') afterPaint()
  else addEventListener('load', afterPaint)
}

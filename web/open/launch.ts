/** How long the app has to come to the front. */
const APP_TIMEOUT = 1500
/** A prompt that is put away within this time was declined. After it, the reader was most likely in the app. */
const PROMPT_TIME = 8000

/** On Android an `intent:` URL goes on to the web at once if the app is missing, where a bare scheme is an error. */
function toDeviceUrl(appUrl: string, webUrl: string): string {
  const [, scheme, rest] = /^(?!https?:|intent:)([^:]+):([^#]*)$/i.exec(appUrl) ?? []
  if (!scheme || !/\bAndroid\b/.test(navigator.userAgent)) return appUrl
  return `intent:${rest}#Intent;scheme=${scheme};S.browser_fallback_url=${encodeURIComponent(webUrl)};end`
}

/** Tries the app, and goes to the web if this page is still in front after a moment. Takes both from the page's links. */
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
    // In place of this page, so that Back does not lead into the redirect again.
    timer = setTimeout(() => location.replace(webUrl), APP_TIMEOUT)
  }
  const begin = (): void => {
    const began = Date.now()
    progress.textContent = 'Opening…'
    document.addEventListener('visibilitychange', stop, { signal })
    addEventListener('pagehide', stop, { signal })
    for (const link of [app, web]) link?.addEventListener('click', stop, { signal })
    // The browser may ask before it opens an app. Leaving now would take the question away.
    addEventListener('blur', () => clearTimeout(timer), { signal })
    addEventListener('focus', () => (Date.now() - began < PROMPT_TIME ? wait() : stop()), { signal })
    wait()
    try {
      if (appUrl !== webUrl) location.replace(appLink)
    } catch {
      // Some browsers throw on a scheme that no app has.
    }
  }
  // A navigation would cut the first paint short. In a tab at the back, no frame is drawn until it comes to the front.
  const afterPaint = (): void => void requestAnimationFrame(() => setTimeout(begin))
  if (document.readyState === 'complete') afterPaint()
  else addEventListener('load', afterPaint)
}

import type { CookieJar } from 'tough-cookie'
import type { StoredCookie } from '../model/resource.ts'

const MAX_COOKIES_PER_RESPONSE = 50

/** Holds the cookies of one redirect chain. Most chains set none, so the cookie jar is loaded on first use. */
export class RedirectCookies {
  #jar: CookieJar | undefined

  async store(url: URL, setCookies: readonly string[]): Promise<void> {
    if (setCookies.length === 0) return
    this.#jar ??= new (await import('tough-cookie')).CookieJar(undefined, { looseMode: true })
    for (const cookie of setCookies.slice(0, MAX_COOKIES_PER_RESPONSE)) {
      this.#jar.setCookieSync(cookie, url.href, { ignoreError: true })
    }
  }

  async all(): Promise<StoredCookie[]> {
    const cookies = (await this.#jar?.store.getAllCookies()) ?? []
    return cookies
      .filter((cookie) => cookie.TTL() > 0)
      .map(({ key: name, value, domain, hostOnly, path, secure, httpOnly }) => ({
        name,
        value,
        domain: `${hostOnly ? '' : '.'}${domain}`,
        path: path ?? '/',
        secure,
        httpOnly,
      }))
  }

  headerFor(url: URL): string | undefined {
    return this.#jar?.getCookieStringSync(url.href) || undefined
  }
}

import type { FetchInit } from '../model/options/fetching.ts'
import { minimalState } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'

/** A browser hides where a redirect leads and lets no page name its own User-Agent, so it is left to do both. */
function inBrowser(url: string, { headers: { 'user-agent': _, ...headers }, ...init }: FetchInit): Promise<Response> {
  return fetch(url, { ...init, headers, redirect: 'follow', credentials: 'omit' })
}

/** For runtimes that have only `fetch`: no files, threads, proxy or browser of their own. */
export function webRuntime(): Runtime {
  const transport = fetchTransport(
    'XMLHttpRequest' in globalThis || 'importScripts' in globalThis ? inBrowser : (url, init) => fetch(url, init),
  )
  return { ...minimalState(), transportFor: async () => transport, close: async () => {} }
}

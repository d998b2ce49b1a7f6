import type { FetchInit } from '../model/options/fetching.ts'
import type { SharedState, SharingOptions } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import { fetchTransport } from '../net/transport.ts'

/** A browser hides a redirect's target from scripts and sets the User-Agent itself, so both are left to it. */
function inBrowser(url: string, { headers: { 'user-agent': _, ...headers }, ...init }: FetchInit): Promise<Response> {
  return fetch(url, { ...init, headers, redirect: 'follow', credentials: 'omit' })
}

/** Creates the runtime for platforms that have only `fetch`. It has no files, threads, proxy or browser. */
export function webRuntime(sharing: SharingOptions = {}): Runtime {
  const transport = fetchTransport(
    'XMLHttpRequest' in globalThis || 'importScripts' in globalThis ? inBrowser : (url, init) => fetch(url, init),
  )
  let state: Promise<SharedState> | undefined
  return {
    transportFor: async () => transport,
    sharedState: () =>
      (state ??= import('../net/politeness/shared-state.ts').then(({ createSharedState }) =>
        createSharedState(sharing),
      )),
    close: async () => {},
  }
}

import type { Preview } from '../../src/model/preview.ts'
import { fetchWithEmbedHost, previewRoute } from '../shared/preview-request.ts'

/** The service's base URL. The service may be mounted under a path of another site. */
export const BASE: string = new URL('.', location.href).href

const INCLUDE = 'sources,raw,body'
const KEY_ITEM = 'descry-key'

/** An error response from the service, a failure to reach it, or a reason not to send the request. */
export class ApiError extends Error {
  readonly code: string

  constructor(code: string, message: string) {
    super(message)
    this.code = code
  }
}

/** Accessing `sessionStorage` throws if the browser blocks storage. */
function inStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage)
  } catch {
    return undefined
  }
}

let key = inStorage((storage) => storage.getItem(KEY_ITEM)) ?? ''

export const hasKey = (): boolean => key !== ''

/** Stores the API key for the lifetime of the tab. It is never put in a URL. */
export function setKey(given: string): void {
  key = given
  inStorage((storage) => storage.setItem(KEY_ITEM, given))
}

async function callApi(route: URL, init: RequestInit): Promise<Preview> {
  const headers = { ...init.headers, ...(key && { 'x-api-key': key }) }
  const response = await fetch(route, { ...init, headers }).catch(() => {
    throw new ApiError('unreachable', 'Check your connection, and that the service is running.')
  })
  const body = await response.json().catch(() => undefined)
  if (response.ok && body) return body
  throw new ApiError(body?.code ?? 'internal', body?.detail ?? `The service answered with status ${response.status}.`)
}

export interface ApiRequestOptions {
  signal?: AbortSignal
  include?: string
}

/** Bypasses the service's cache, because a publisher who has just changed a page must not get advice on the old one. */
export function previewLink(link: string, { signal, include = INCLUDE }: ApiRequestOptions): Promise<Preview> {
  const route = previewRoute(BASE, link, BASE)
  route.searchParams.set('include', include)
  route.searchParams.set('force', 'true')
  return fetchWithEmbedHost(route, (url) => callApi(url, { signal }))
}

export function previewBytes(
  body: Blob,
  url: string,
  { signal, include = INCLUDE }: ApiRequestOptions,
): Promise<Preview> {
  const route = new URL(`v1/extract?${new URLSearchParams({ url, include })}`, BASE)
  return callApi(route, {
    method: 'POST',
    body,
    signal,
    headers: { 'content-type': body.type || 'application/octet-stream' },
  })
}

import { DescryError } from './errors.ts'

const LOCAL_CODES = /\b(?:EMFILE|ENFILE|ENOMEM|ENOBUFS)\b/

/**
 * Whether an error, or one of its causes, says that this process is out of file descriptors or memory. Such a failure
 * says nothing about the site, so it must not be cached or reported as the site's.
 */
export function isLocalFault(error: unknown, depth = 0): boolean {
  if (!(error instanceof Error) || depth > 8) return false
  const { code = '', errors } = error as Error & { code?: unknown; errors?: unknown }
  // A thread that cannot start names the system's code only in its message.
  if (LOCAL_CODES.test(code === 'ERR_WORKER_INIT_FAILED' ? error.message : String(code))) return true
  return [error.cause, ...(Array.isArray(errors) ? errors : [])].some((cause) => isLocalFault(cause, depth + 1))
}

let latest: DescryError | undefined

/** Explains a local fault, and records it for `watchLocalFaults`. */
export function localFaultError(cause: unknown, code: 'internal' | 'network' = 'internal'): DescryError {
  const message = 'This process ran out of file descriptors or memory. Try again shortly, or raise its limits.'
  latest = new DescryError(code, message, { cause })
  return latest
}

/**
 * Returns a function that gives the latest local fault since this call. Many steps ignore the failure of an extra, so
 * any work that overlaps such a fault may have lost something without knowing it.
 */
export function watchLocalFaults(): () => DescryError | undefined {
  const before = latest
  return () => (latest === before ? undefined : latest)
}

/**
 * The kinds of problem that Descry reports in `Preview.warnings`. A later release may add more.
 *
 * - `timeout`, `network`, `too_large`, `limit`: a timeout, a broken connection, `maxBytes` or a built-in limit cut
 *   something short.
 * - `page`: the page could not be read, so the preview comes from other sources.
 * - `oembed`, `api`, `site`, `archive`, `icon`, `probe`, `colors`, `cover`, `render`, `screenshot`, `rule`,
 *   `plugin`: that optional step failed.
 * - `blocked_address`, `blocked_by_policy`: a request of a rendered page was refused.
 * - `damaged`, `encrypted`, `encoding`, `shortcut`: the file or page cannot be read in full.
 * - `no_text`: a document, or much of it, has no text that can be read, as in a scan.
 * - `invalid_value`, `embed_host`, `missing_dependency`: an option or an install needs attention.
 * - `internal`: an optional step failed because of a bug in Descry.
 */
export type WarningCode =
  | 'api'
  | 'archive'
  | 'blocked_address'
  | 'blocked_by_policy'
  | 'colors'
  | 'cover'
  | 'damaged'
  | 'embed_host'
  | 'encoding'
  | 'encrypted'
  | 'icon'
  | 'internal'
  | 'invalid_value'
  | 'limit'
  | 'missing_dependency'
  | 'network'
  | 'no_text'
  | 'oembed'
  | 'page'
  | 'plugin'
  | 'probe'
  | 'render'
  | 'rule'
  | 'screenshot'
  | 'shortcut'
  | 'site'
  | 'timeout'
  | 'too_large'

/** A problem that did not stop the preview. */
export interface Warning {
  /** The kind of problem. Any string is accepted, because a stored preview may come from another release. */
  code: WarningCode | (string & {})
  /** What happened and, where something can be done, what to do about it. */
  message: string
}

/**
 * How much of a result is there.
 *
 * - `complete`: nothing is missing.
 * - `degraded`: an optional step failed.
 * - `partial`: only part of the page or the file was read.
 * - `blocked`: the page was not read at all, because the site served a wall or failed.
 */
export type Completeness = 'complete' | 'degraded' | 'partial' | 'blocked'

/** A warning as a step reports it. The pipeline derives its outcome from these, and callers see only the `Warning`. */
export interface Diagnostic extends Warning {
  code: WarningCode
  /** What the problem leaves of the result. */
  leaves: Completeness
  /** The error behind it, which shows whether the problem is transient. */
  cause?: unknown
  /** Set it if a retry may succeed although `cause` does not show that. */
  isTransient?: boolean
}

export const toWarning = ({ code, message }: Diagnostic): Warning => ({ code, message })

import type { Rules } from './rules.ts'

// These are the messages between a preview and the worker thread that runs its selector rules.

export interface SelectorTask {
  html: string
  base: string
  rules: Rules
}

/** The result for one matched element: a text for each of the rule's attrs, or the matches of each nested rule. */
export type SelectorMatch = { texts: (string | undefined)[] } | { nested: [name: string, found: RuleMatches][] }

/** A rule's matches, indexed by fallback, then by selector, then by matched element. */
export type RuleMatches = SelectorMatch[][][]

/**
 * One rule's matches, or a limit that was reached. A task reports each rule as it finishes, so that a rule that runs
 * past the deadline does not lose the results of the earlier ones.
 */
export type SelectorReport = { name: string; found: RuleMatches } | { limit: string }

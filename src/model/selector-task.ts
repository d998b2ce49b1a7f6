import type { Rules } from './rules.ts'

// What passes between a preview and the thread that runs its rules.

export interface SelectorTask {
  html: string
  base: string
  rules: Rules
}

/** Of one match: a text for each of the rule's attrs, or what each nested rule found in it. */
export type SelectorMatch = { texts: (string | undefined)[] } | { nested: [name: string, found: RuleMatches][] }

/** The matches of each fallback of a rule, in order, and within that of each selector. */
export type RuleMatches = SelectorMatch[][][]

/** A job reports rule by rule, so that a rule that outlasts the deadline does not take the finished ones with it. */
export type SelectorReport = { name: string; found: RuleMatches } | { limit: string }

/** Runs a job somewhere, and settles when its last report has been given. */
export type SelectorRunner = (task: SelectorTask, onReport: (report: SelectorReport) => void) => Promise<void>

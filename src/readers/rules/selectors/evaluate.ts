import type { Media } from '../../../model/media.ts'
import { nestedRules, type OneOrMore, type Rule, type Rules, type RuleType, toArray } from '../../../model/rules.ts'
import type { RuleMatches, SelectorMatch } from '../../../model/selector-task.ts'
import type { FieldCleaners } from '../field-values.ts'
import type { Checkpoint } from '../time-slicing.ts'
import { CONVERTERS, type RuleScalar } from './converters.ts'

export type RuleValue = RuleScalar | RuleValue[] | { [name: string]: RuleValue | null }

export interface EvaluationContext {
  cleaners: FieldCleaners
  checkpoint: Checkpoint
  /** Inspects a media file and returns its details, or `undefined` if the file is not of this type. */
  probe(media: Media, type: RuleType): Promise<Media | undefined>
}

/** This many matches are evaluated at once, so that their media files are inspected concurrently. */
const BATCH_SIZE = 6

/**
 * Converts a rule's matches to its value. The first fallback with a valid value wins, and `null` means none had one.
 */
export async function evaluateRule(
  fallbacks: OneOrMore<Rule>,
  found: RuleMatches,
  context: EvaluationContext,
): Promise<RuleValue | null> {
  for (const [index, rule] of toArray(fallbacks).entries()) {
    for (const matches of found[index] ?? []) {
      const values: RuleValue[] = []
      for (let at = 0; at < matches.length; at += BATCH_SIZE) {
        const batch = matches.slice(at, at + BATCH_SIZE).map((match) => evaluateMatch(rule, match, context))
        values.push(...(await Promise.all(batch)).filter((value) => value !== undefined))
        if (at > 0) await context.checkpoint()
      }
      if (values[0] === undefined) continue
      if (rule.join !== undefined) return values.map((value) => (value as Media).url ?? value).join(rule.join)
      return rule.selectorAll ? values : values[0]
    }
  }
  return null
}

async function evaluateMatch(
  rule: Rule,
  match: SelectorMatch,
  context: EvaluationContext,
): Promise<RuleValue | undefined> {
  if ('nested' in match) return evaluateNested(nestedRules(rule) ?? {}, match.nested, context)
  for (const [index, attr] of toArray((rule.attr ?? 'html') as OneOrMore<string>).entries()) {
    const text = match.texts[index]
    if (text === undefined) continue
    for (const type of toArray<RuleType>(rule.type ?? 'auto')) {
      const cleaned = CONVERTERS[type]({ text, attr }, context.cleaners)
      const value = typeof cleaned === 'object' ? await context.probe(cleaned, type) : cleaned
      if (value !== undefined) return value
      await context.checkpoint()
    }
  }
  return undefined
}

/** Evaluates nested rules. A match in which none of them finds a value, such as a table's header row, is dropped. */
async function evaluateNested(
  rules: Rules,
  nested: [string, RuleMatches][],
  context: EvaluationContext,
): Promise<RuleValue | undefined> {
  const entries: [string, RuleValue | null][] = []
  for (const [name, found] of nested) entries.push([name, await evaluateRule(rules[name] ?? [], found, context)])
  return entries.some(([, value]) => value !== null) ? Object.fromEntries(entries) : undefined
}

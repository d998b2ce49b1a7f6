import type { Media } from '../../../model/media.ts'
import { listed, nestedRules, type OneOrMore, type Rule, type Rules, type RuleType } from '../../../model/rules.ts'
import type { Found, Match } from '../../../model/selecting.ts'
import type { Cleaners } from '../field-values.ts'
import type { Pace } from '../pace.ts'
import { type Scalar, TYPES } from './types.ts'

export type Value = Scalar | Value[] | { [name: string]: Value | null }

export interface Judging {
  cleaners: Cleaners
  pace: Pace
  /** What the file's own bytes tell, or nothing if it is not of this type. */
  probe(media: Media, type: RuleType): Promise<Media | undefined>
}

/** So that matches whose files are inspected do not wait for one another. */
const SIDE_BY_SIDE = 6

/** The value of the first fallback that gives a valid one. */
export async function judge(fallbacks: OneOrMore<Rule>, found: Found, judging: Judging): Promise<Value | null> {
  for (const [index, rule] of listed(fallbacks).entries()) {
    for (const matches of found[index] ?? []) {
      const values: Value[] = []
      for (let at = 0; at < matches.length; at += SIDE_BY_SIDE) {
        const some = matches.slice(at, at + SIDE_BY_SIDE).map((match) => valueOfMatch(rule, match, judging))
        values.push(...(await Promise.all(some)).filter((value) => value !== undefined))
        if (at > 0) await judging.pace()
      }
      if (values[0] === undefined) continue
      if (rule.join !== undefined) return values.map((value) => (value as Media).url ?? value).join(rule.join)
      return rule.selectorAll ? values : values[0]
    }
  }
  return null
}

async function valueOfMatch(rule: Rule, match: Match, judging: Judging): Promise<Value | undefined> {
  if ('nested' in match) return nestedValue(nestedRules(rule) ?? {}, match.nested, judging)
  for (const [index, attr] of listed((rule.attr ?? 'html') as OneOrMore<string>).entries()) {
    const text = match.texts[index]
    if (text === undefined) continue
    for (const type of listed<RuleType>(rule.type ?? 'auto')) {
      const cleaned = TYPES[type]({ text, attr }, judging.cleaners)
      const value = typeof cleaned === 'object' ? await judging.probe(cleaned, type) : cleaned
      if (value !== undefined) return value
      await judging.pace()
    }
  }
  return undefined
}

/** A match in which no nested rule finds anything, such as a table's header row, is no match. */
async function nestedValue(rules: Rules, nested: [string, Found][], judging: Judging): Promise<Value | undefined> {
  const entries: [string, Value | null][] = []
  for (const [name, found] of nested) entries.push([name, await judge(rules[name] ?? [], found, judging)])
  return entries.some(([, value]) => value !== null) ? Object.fromEntries(entries) : undefined
}

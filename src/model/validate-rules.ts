import { nestedRules, RULE_TYPES, type Rule, toArray } from './rules.ts'

/** Nested rules count towards this limit, and so does each selector in a list. */
const MAX_RULES = 200
const MAX_DEPTH = 5
const MAX_FALLBACKS = 20
const MAX_LENGTH = { name: 100, selector: 1000, selectorAll: 1000, attr: 100, type: 100, join: 100 }
const KEYS = ['selector', 'selectorAll', 'attr', 'type', 'join']

const isObject = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]'

export const quoteForMessage = (text: string): string =>
  JSON.stringify(text.length > 120 ? `${text.slice(0, 120)}…` : text)

/** Describes the first problem in the shape of the rules, if there is one. Selectors are parsed later, on first use. */
export function findRulesProblem(rules: unknown): string | undefined {
  if (!isObject(rules)) return 'it must be an object of rules by name, such as { "price": { "selector": ".price" } }.'
  return findProblems(rules, [], { rules: 0 }).next().value
}

function* findProblems(rules: object, outer: string[], count: { rules: number }): Generator<string, undefined> {
  for (const [name, given] of Object.entries(rules)) {
    const path = [...outer, name]
    const withRuleName = (problem: string): string => `the rule ${quoteForMessage(path.join('.'))} ${problem}`
    if (!name || name.length > MAX_LENGTH.name)
      yield withRuleName(`needs a name of 1 to ${MAX_LENGTH.name} characters.`)
    if (path.length > MAX_DEPTH)
      yield withRuleName(`is nested more than ${MAX_DEPTH} deep. Use longer selectors instead.`)
    const fallbacks: unknown[] = Array.isArray(given) ? given : [given]
    if (fallbacks.length === 0) yield withRuleName('is an empty list. Give it a rule.')
    for (const rule of fallbacks) {
      const problem = isObject(rule)
        ? findRuleProblem(rule, outer.length > 0)
        : 'must be an object, such as { "selector": "h1" }.'
      if (problem) yield withRuleName(problem)
      const { selector, selectorAll } = rule as Rule
      count.rules += toArray(selector ?? selectorAll).length || 1
      if (count.rules > MAX_RULES)
        yield withRuleName(`exceeds the limit of ${MAX_RULES} rules and fallbacks. Pass fewer.`)
      const nested = nestedRules(rule as Rule)
      if (nested) yield* findProblems(nested, path, count)
    }
  }
}

function findRuleProblem(rule: Record<string, unknown>, isNested: boolean): string | undefined {
  for (const [key, value] of Object.entries(rule)) {
    const problem = value === undefined ? undefined : findKeyProblem(key, value)
    if (problem) return problem
  }
  const { selector, selectorAll, attr, type, join } = rule as Rule
  const unknownType = toArray(type).find((each) => !RULE_TYPES.includes(each))
  if (unknownType)
    return `has the unknown type ${quoteForMessage(unknownType)}. The types are ${RULE_TYPES.join(', ')}.`
  if (selector && selectorAll) return 'has both selector and selectorAll. Keep one.'
  if (join !== undefined && !selectorAll) return 'has join, which needs selectorAll.'
  if (isObject(attr) && (type || join !== undefined)) return 'has nested rules: put its type or join on those.'
  if (attr === 'json' && !selector && !selectorAll && !isNested) return 'asks for "json", but rules read HTML only.'
  return undefined
}

function findKeyProblem(key: string, value: unknown): string | undefined {
  if (key === 'evaluate') return 'has "evaluate", but rules run no code. Use a selector, or write a plugin.'
  if (!KEYS.includes(key)) return `has the unknown key ${quoteForMessage(key)}. The keys are ${KEYS.join(', ')}.`
  const limit = MAX_LENGTH[key as keyof typeof MAX_LENGTH]
  const isText = (item: unknown): item is string => typeof item === 'string' && item.length <= limit
  if (key === 'join') return isText(value) ? undefined : 'needs a short string as its join, such as ", ".'
  if (key === 'attr' && isObject(value)) return Object.keys(value).length > 0 ? undefined : 'has no rules in its attr.'
  const items = Array.isArray(value) ? [...value.slice(0, MAX_FALLBACKS + 1)] : [value]
  if (items.length > 0 && items.length <= MAX_FALLBACKS && items.every((item) => isText(item) && item.trim())) return
  return `has an invalid ${key}. Use a string of 1 to ${limit} characters, or a list of up to ${MAX_FALLBACKS} strings.`
}

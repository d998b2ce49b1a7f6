import { load } from 'cheerio/slim'
import type { Element } from 'domhandler'
import { nestedRules, type OneOrMore, type Rule, toArray } from '../../../model/rules.ts'
import type { RuleMatches, SelectorMatch, SelectorReport, SelectorTask } from '../../../model/selector-task.ts'
import type { Checkpoint } from '../time-slicing.ts'
import { type Dom, readAttr, type SelectorScope } from './attrs.ts'
import { parsePage } from './parse.ts'

const MAX_MATCHES = 5000
/** This limit and the next apply to the total of all the rules in one preview. */
const MAX_VALUES = 100_000
const MAX_CHARACTERS = 16_000_000

/**
 * Finds the raw texts that the rules select, and reports them one rule at a time. It can run in a worker thread.
 * `evaluateRule` converts the texts afterwards, because that needs the fields' cleaners and the fetcher.
 */
export async function runSelectors(
  { html, base, rules }: SelectorTask,
  onReport: (report: SelectorReport) => void,
  checkpoint?: Checkpoint,
): Promise<void> {
  const { document, limit } = await parsePage(html, checkpoint)
  if (limit) onReport({ limit })
  const matcher = new RuleMatcher({ $: load(document), base }, checkpoint)
  for (const [name, rule] of Object.entries(rules)) {
    const found = await matcher.find(rule, document)
    for (const limit of matcher.limits) onReport({ limit })
    matcher.limits.clear()
    onReport({ name, found })
  }
}

class RuleMatcher {
  readonly limits = new Set<string>()
  readonly #dom: Dom
  readonly #checkpoint: Checkpoint | undefined
  #values = 0
  #characters = 0

  constructor(dom: Dom, checkpoint: Checkpoint | undefined) {
    this.#dom = dom
    this.#checkpoint = checkpoint
  }

  async find(fallbacks: OneOrMore<Rule>, scope: SelectorScope): Promise<RuleMatches> {
    const found: RuleMatches = []
    for (const rule of toArray(fallbacks)) {
      const bySelector: SelectorMatch[][] = []
      found.push(bySelector)
      for (const selector of toArray<string | null>(rule.selector ?? rule.selectorAll ?? null)) {
        const matches: SelectorMatch[] = []
        bySelector.push(matches)
        for (const element of selector === null ? [scope] : this.#query(selector, scope, !rule.selectorAll)) {
          if (this.#isOverLimit()) break
          matches.push(await this.#read(rule, element))
        }
        await this.#checkpoint?.()
        // A rule without a type accepts any text, so the later fallbacks need not be run.
        if (!rule.type && matches.some((match) => 'texts' in match && match.texts.some((text) => text?.trim())))
          return found
      }
    }
    return found
  }

  #query(selector: string, scope: SelectorScope, firstOnly: boolean): Element[] {
    const all = this.#dom.$(scope).find(selector.trim()).toArray()
    if (!firstOnly && all.length > MAX_MATCHES) this.limits.add(`${MAX_MATCHES} matches of a selector`)
    return all.slice(0, firstOnly ? 1 : MAX_MATCHES)
  }

  async #read(rule: Rule, element: SelectorScope): Promise<SelectorMatch> {
    await this.#checkpoint?.()
    const rules = nestedRules(rule)
    if (rules) {
      const nested: [string, RuleMatches][] = []
      for (const [name, inner] of Object.entries(rules)) nested.push([name, await this.find(inner, element)])
      this.#values += nested.length
      return { nested }
    }
    const texts: (string | undefined)[] = []
    for (const attr of toArray((rule.attr ?? 'html') as OneOrMore<string>)) {
      const text = await readAttr(element, attr, this.#dom)
      this.#values++
      this.#characters += text?.length ?? 0
      if (this.#isOverLimit()) break
      texts.push(text)
      if (!rule.type && text?.trim()) break
    }
    return { texts }
  }

  #isOverLimit(): boolean {
    const isOverLimit = this.#values > MAX_VALUES || this.#characters > MAX_CHARACTERS
    if (isOverLimit) this.limits.add(`${MAX_VALUES} values or ${MAX_CHARACTERS} characters in all`)
    return isOverLimit
  }
}

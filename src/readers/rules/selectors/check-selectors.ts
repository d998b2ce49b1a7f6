import { load } from 'cheerio/slim'
import { DescryError, messageOf } from '../../../model/errors.ts'
import { nestedRules, type Rules, toArray } from '../../../model/rules.ts'
import { quoteForMessage } from '../../../model/validate-rules.ts'

/**
 * Matches positional pseudo-classes such as `:first`. Cheerio compiles the rest of a selector only after one of these
 * has matched, which would hide an error there. For validation, each is replaced with a plain attribute test.
 */
const POSITIONAL = /(?<!\\):(?:(?:first|last|even|odd)(?![\w-])|(?:eq|nth|gt|lt)\(\s*-?\d+\s*\))/g

const validated = new WeakSet<Rules>()
const tinyPage = load('<p><b></b></p>').root()

function findSelectorError(selector: string): string | undefined {
  try {
    tinyPage.find(selector.trim().replace(POSITIONAL, '[x]'))
    return undefined
  } catch (error) {
    const isXPath = /^\s*\.?\//.test(selector)
    return isXPath ? 'it looks like XPath' : messageOf(error).slice(0, 200).trim()
  }
}

/** Throws for the first invalid selector. It needs no page, so the error comes before any request is made. */
export function checkSelectors(rules: Rules, namePrefix = ''): void {
  if (validated.has(rules)) return
  for (const [name, fallbacks] of Object.entries(rules)) {
    for (const rule of toArray(fallbacks)) {
      for (const selector of toArray(rule.selector ?? rule.selectorAll)) {
        const problem = findSelectorError(selector)
        if (problem === undefined) continue
        const message = `The rule ${quoteForMessage(namePrefix + name)} has a bad selector, ${quoteForMessage(selector)} (${problem}). Write it in CSS.`
        throw new DescryError('invalid_option', message)
      }
      const nested = nestedRules(rule)
      if (nested) checkSelectors(nested, `${namePrefix}${name}.`)
    }
  }
  validated.add(rules)
}

import { readFile } from 'node:fs/promises'
import { messageOf } from '../../model/errors.ts'
import type { Options } from '../../model/options/index.ts'
import type { Rule, Rules } from '../../model/rules.ts'
import { findRulesProblem, quoteForMessage } from '../../model/validate-rules.ts'
import { decodeText } from '../../text/encodings/decode.ts'
import { printable } from '../output/terminal.ts'
import { type Flag, usageError } from './flags.ts'

/** Flags that are shorthand for the `data` option. */
export const RULE_FLAGS: Flag[] = [
  {
    name: 'rule',
    form: 'string',
    isRepeated: true,
    about: 'Extract a value with name=selector@attr, such as price=.price@text. Repeat a name to add a fallback',
  },
  { name: 'rules', form: 'string', isRepeated: true, about: 'Load rules from a JSON file that maps names to rules' },
  { name: 'markdown', form: 'boolean', about: 'Add the page as Markdown in data.markdown' },
]

/** A name cannot contain brackets, so `a[rel=next]` alone is not mistaken for a name and a selector. */
const NAME = /^([^=[\]]+)=/
/**
 * Matches a trailing `@attr`. An `@` inside a selector's brackets or quotes never matches, since `]` or a quote
 * follows.
 */
const ATTR = /(?<!\\)@([\w:.-]+)$/

function parseRuleFlags(texts: readonly string[]): Rules {
  const rules = new Map<string, Rule[]>()
  for (const text of texts) {
    const [start, name] = NAME.exec(text) ?? []
    const rest = text.slice(start?.length).trim()
    if (!name || !rest)
      throw usageError(`--rule takes name=selector@attr, as in price=.price@text, not ${quoteForMessage(text)}.`)
    const rule = { selector: rest.replace(ATTR, '').trim() || undefined, attr: ATTR.exec(rest)?.[1] }
    rules.set(name.trim(), [...(rules.get(name.trim()) ?? []), rule])
  }
  return Object.fromEntries(rules)
}

function validateRules(rules: unknown, where: string): Rules {
  const problem = findRulesProblem(rules)
  if (problem) throw usageError(`${where} is not valid: ${problem}`)
  return rules as Rules
}

async function readRulesFile(path: string): Promise<Rules> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'ENOENT' ? 'there is no such file' : messageOf(error)
    throw usageError(`Cannot read the rules in ${path}: ${reason}. Check the path.`)
  })
  const { text, isUnicode } = await decodeText(bytes)
  if (!isUnicode)
    process.stderr.write(
      `descry: ${printable(path)} is not valid UTF-8, so its selectors may be misread. Save it as UTF-8.\n`,
    )
  let rules: unknown
  try {
    rules = JSON.parse(text)
  } catch (error) {
    throw usageError(`${path} is not JSON: ${messageOf(error)}. Fix the file.`)
  }
  return validateRules(rules, path)
}

/** Merges the values of `RULE_FLAGS` into the `data` option. Other values pass through unchanged. */
export async function applyRuleFlags(values: Record<string, unknown>): Promise<Options> {
  const { rule, rules: files, markdown, ...options } = values
  if (markdown !== undefined && typeof markdown !== 'boolean') throw usageError('--markdown takes no value.')
  // If two rules have the same name, the later one in this list wins.
  const tables: Rules[] = [
    ...(markdown ? [{ markdown: { attr: 'markdown' } }] : []),
    ...(await Promise.all(((files ?? []) as string[]).map(readRulesFile))),
    ...(options.data === undefined ? [] : [validateRules(options.data, '--data')]),
    ...(rule ? [validateRules(parseRuleFlags(rule as string[]), '--rule')] : []),
  ]
  return tables.length > 0
    ? { ...options, data: Object.fromEntries(tables.flatMap((each) => Object.entries(each))) }
    : options
}

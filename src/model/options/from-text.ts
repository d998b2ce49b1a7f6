import { DescryError, messageOf } from '../errors.ts'
import type { TextForm } from './spec.ts'

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
])

/**
 * Converts the strings given for an option, as flags or in a query string, to its value. A string that does not fit the
 * form is returned unchanged, so that the option's schema rejects it.
 */
export function valueFromText(name: string, form: TextForm, texts: readonly string[]): unknown {
  const last = texts.at(-1) ?? ''
  switch (form) {
    case 'number':
      return /^\d+(?:\.\d+)?$/.test(last) ? Number(last) : last
    case 'boolean':
      return BOOLEANS.get(last) ?? (/^[01]$/.test(last) ? last === '1' : last)
    case 'string':
      return BOOLEANS.get(last) ?? last
    case 'list':
      return BOOLEANS.get(last) ?? texts.flatMap((text) => text.split(',').map((item) => item.trim())).filter(Boolean)
    case 'pairs':
      return Object.fromEntries(texts.map((text) => parsePair(name, text)))
    case 'json':
      return parseJson(name, last)
  }
}

function parsePair(name: string, text: string): [string, string] {
  const at = text.search(/[:=]/)
  if (at > 0) return [text.slice(0, at).trim(), text.slice(at + 1).trim()]
  throw new DescryError('invalid_option', `The option "${name}" takes "name: value" or name=value.`)
}

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new DescryError('invalid_option', `The option "${name}" must be JSON: ${messageOf(cause)}.`, { cause })
  }
}

const MAX_NAME_PARTS = 24

type NameTree = Map<string, NameTree | string>

/**
 * Builds nested objects from names such as `data.price.0.selector`. An object with only numeric keys becomes an array.
 */
export function nestedFromText(pairs: readonly (readonly [string, string])[]): Record<string, unknown> {
  const root: NameTree = new Map()
  for (const [name, text] of pairs) {
    const invalid = (problem: string): DescryError =>
      new DescryError('invalid_option', `The parameter ${JSON.stringify(name.slice(0, 100))} ${problem}.`)
    const path = name.split('.')
    if (path.length > MAX_NAME_PARTS) throw invalid(`has more than ${MAX_NAME_PARTS} parts`)
    let branch = root
    for (const [depth, part] of path.entries()) {
      const isLast = depth === path.length - 1
      const existing = branch.get(part)
      if (existing !== undefined && (isLast || typeof existing === 'string')) throw invalid('clashes with another')
      const next = existing ?? new Map()
      branch.set(part, isLast ? text : next)
      branch = next
    }
  }
  return Object.fromEntries([...root].map(([name, branch]) => [name, treeToValue(branch)]))
}

function treeToValue(branch: NameTree | string): unknown {
  if (typeof branch === 'string') return branch
  const entries = [...branch].map(([name, inner]): [string, unknown] => [name, treeToValue(inner)])
  if (!entries.every(([name]) => /^\d+$/.test(name))) return Object.fromEntries(entries)
  return entries.sort(([a], [b]) => Number(a) - Number(b)).map(([, value]) => value)
}

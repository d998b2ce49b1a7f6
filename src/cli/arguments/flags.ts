import { DescryError } from '../../model/errors.ts'
import { valueFromText } from '../../model/options/from-text.ts'
import type { OptionTable, TextForm } from '../../model/options/spec.ts'
import { suggestName } from '../../model/suggest-name.ts'

export interface Flag {
  /** The name in camel case, which is also the name of the option that the flag sets. */
  name: string
  form: TextForm
  about: string
  short?: string
  /** Another spelling, such as the singular of a flag that is repeated. */
  alias?: string
  /** The flag means `true` when it stands alone, so a value must come after `=`. */
  valueIsOptional?: boolean
  /** The flag may be repeated. Its value is the list of the unparsed texts. */
  isRepeated?: boolean
  defaultValue?: unknown
}

export const HELP: Flag = { name: 'help', short: 'h', form: 'boolean', about: 'Show this text' }

const FLAG_OVERRIDES: Record<string, Partial<Flag>> = {
  headers: { short: 'H', alias: 'header' },
  allowPrivate: { valueIsOptional: true },
  render: { valueIsOptional: true },
}

export const flagNameOf = (option: string): string => option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)

export const usageError = (message: string): DescryError => new DescryError('invalid_option', message)

export function flagsOf(options: OptionTable): Flag[] {
  return Object.entries(options).flatMap(([name, { text, about, schema }]) =>
    text
      ? {
          name,
          form: text,
          about,
          defaultValue: 'default' in schema ? schema.default : undefined,
          ...FLAG_OVERRIDES[name],
        }
      : [],
  )
}

/**
 * Parses `--name value`, `--name=value`, `--no-name` and `-n value`. A flag that takes a list or pairs may be repeated.
 */
export function parseFlags(
  args: readonly string[],
  flags: readonly Flag[],
): { values: Record<string, unknown>; operands: string[] } {
  const texts = new Map<Flag, string[]>()
  const operands: string[] = []
  const rest = [...args]
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, spelling, inlineValue] = /^(--?[a-z][\w-]*)(?:=(.*))?$/is.exec(arg) ?? []
    if (!spelling) {
      operands.push(...(arg === '--' ? rest.splice(0) : [arg]))
      continue
    }
    const { flag, isNegated } = findFlag(spelling, flags)
    const standsAlone = flag.form === 'boolean' || flag.valueIsOptional
    const text = isNegated ? 'false' : (inlineValue ?? (standsAlone ? 'true' : rest.shift()))
    if (text === undefined) throw usageError(`${spelling} needs a value. See descry --help.`)
    if (flag.form === 'boolean' && typeof valueFromText(flag.name, 'boolean', [text]) !== 'boolean')
      throw usageError(`${spelling} must be true or false, or stand alone.`)
    texts.set(flag, [...(texts.get(flag) ?? []), text])
  }
  const values = [...texts].map(([{ name, form, isRepeated }, given]) => [
    name,
    isRepeated ? given : valueFromText(name, form, given),
  ])
  return { values: Object.fromEntries(values), operands }
}

function findFlag(spelling: string, flags: readonly Flag[]): { flag: Flag; isNegated: boolean } {
  for (const flag of flags) {
    const long = flagNameOf(flag.name)
    if ([`--${long}`, `--${flag.alias ?? long}`, `-${flag.short ?? '-'}`].includes(spelling))
      return { flag, isNegated: false }
    if (spelling === `--no-${long}`) return { flag, isNegated: true }
  }
  const names = flags.map(({ name }) => name)
  const suggestion = suggestName(spelling.replace(/^-+(?:no-)?/, ''), names)
  throw usageError(
    `There is no flag ${spelling}. ${suggestion ? `Did you mean --${flagNameOf(suggestion)}?` : 'See descry --help.'}`,
  )
}

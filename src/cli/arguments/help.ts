import { formatTime } from '../../model/options/cache.ts'
import type { TextForm } from '../../model/options/spec.ts'
import { wrap } from '../output/terminal.ts'
import { type Flag, flagNameOf } from './flags.ts'

const FLAG_COLUMN = 34
const WIDTH = 100

const PLACEHOLDERS: Record<TextForm, string> = {
  number: '<n>',
  boolean: '',
  string: '<text>',
  list: '<a,b>',
  pairs: '<name:value>',
  json: '<json>',
}

function usageOf({ name, form, short, alias, valueIsOptional, defaultValue }: Flag): string {
  const value = valueIsOptional ? `[=${PLACEHOLDERS[form]}]` : ` ${PLACEHOLDERS[form]}`
  return `  ${short ? `-${short}, ` : ''}--${defaultValue === true ? '[no-]' : ''}${alias ?? flagNameOf(name)}${value}`
}

function aboutOf({ about, form, defaultValue }: Flag): string {
  if (typeof defaultValue !== 'number') return about
  // Only a duration has a number as its default and takes text, such as `1h`.
  return `${about} (default: ${form === 'string' ? formatTime(defaultValue) : defaultValue})`
}

export function formatFlags(flags: readonly Flag[]): string {
  return flags
    .map((flag) => {
      return `${usageOf(flag).padEnd(FLAG_COLUMN - 1)} ${wrap(aboutOf(flag), WIDTH - FLAG_COLUMN).join(`\n${' '.repeat(FLAG_COLUMN)}`)}`
    })
    .join('\n')
}

import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import { PREVIEW_OPTIONS } from '../../model/options/index.ts'
import { flagNameOf } from '../arguments/flags.ts'
import { printable } from './terminal.ts'

const EXIT_FAILURE = 1
const EXIT_USAGE = 2

const asFlag = (name: string): string => (Object.hasOwn(PREVIEW_OPTIONS, name) ? `--${flagNameOf(name)}` : name)

/** The library's error messages name options such as `maxBytes`. This rewrites them as flags such as `--max-bytes`. */
export function replaceOptionsWithFlags(message: string): string {
  return message
    .replace(
      /\b([Rr]aise|set|in|out of) (\w+)(?=[.,]| to | if )/g,
      (_, verb: string, name: string) => `${verb} ${asFlag(name)}`,
    )
    .replace(/^The option "(\w+)"/, (whole, name: string) => (asFlag(name) === name ? whole : asFlag(name)))
}

/** Writes the error as one line on standard error, and returns the exit status. */
export function reportError(error: unknown): number {
  const code = error instanceof DescryError ? ` (${error.code})` : ''
  process.stderr.write(`descry: ${printable(replaceOptionsWithFlags(messageOf(error)))}${code}\n`)
  return hasCode(error, 'invalid_option') ? EXIT_USAGE : EXIT_FAILURE
}

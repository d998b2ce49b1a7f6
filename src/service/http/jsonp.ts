import * as v from 'valibot'
import { parameter } from './parameters.ts'

export const SCRIPT_TYPE = 'text/javascript; charset=utf-8'

const functionName = v.pipe(v.string(), v.maxLength(128), v.regex(/^[a-zA-Z_$][\w$]*(?:\.[a-zA-Z_$][\w$]*|\[\d+\])*$/))

export const CALLBACK = parameter(
  'string',
  v.optional(functionName),
  'Return JSONP that calls this function',
  'the name of a function, such as show or app.show',
)

/** Returns a script that calls `callback` with the value. The caller must have validated the name. */
export function jsonp(callback: string, value: unknown): string {
  const toUnicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  // The leading comment stops the caller from choosing the first bytes, which a browser plugin could sniff as another
  // format (the Rosetta Flash attack).
  return `/**/${callback}(${JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, toUnicodeEscape)});`
}

import * as v from 'valibot'
import { parameter } from './parameters.ts'

export const SCRIPT_TYPE = 'text/javascript; charset=utf-8'

const functionName = v.pipe(v.string(), v.maxLength(128), v.regex(/^[a-zA-Z_$][\w$]*(?:\.[a-zA-Z_$][\w$]*|\[\d+\])*$/))

export const CALLBACK = parameter(
  'string',
  v.optional(functionName),
  'Answer as JSONP',
  'the name of a function, such as show or app.show',
)

/** A script that calls `callback` with the value. The name must have been checked. */
export function jsonp(callback: string, value: unknown): string {
  const toUnicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  // The comment keeps the caller from choosing the first bytes, by which a plugin might take this for another format.
  return `/**/${callback}(${JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, toUnicodeEscape)});`
}

import { messageOf } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { FieldName, Warning } from '../model/preview.ts'
import { REQUIRED_FIELDS } from '../model/preview.ts'
import type { Deadline } from '../net/deadline.ts'
import type { Fetcher } from '../net/fetcher.ts'
import type { Runtime } from '../net/runtime.ts'
import type { Fields } from './evidence.ts'

/** What the steps of one preview share. */
export interface Run {
  /** As it was asked for, tidied. */
  link: URL
  settings: Settings
  runtime: Runtime
  fields: Fields
  deadline: Deadline
  /** Missing in `extract`, which makes no request. */
  fetcher?: Fetcher
  /** For requests beyond the link itself. Missing also where `sideRequests` is off. */
  sideFetcher?: Fetcher
  warnings: Warning[]
}

/** Whether the caller has asked for a field, and has not cleared it. */
export const wants = ({ settings }: Run, name: FieldName): boolean =>
  settings.overrides?.[name] !== null && (settings.fields?.includes(name) ?? true)

export const isDecided = (run: Run, name: FieldName): boolean =>
  wants(run, name) || REQUIRED_FIELDS.some((needed) => needed === name)

/** Runs a step that the preview can do without: its failure is a warning. Only the caller's own abort goes through. */
export async function optionalStep<T>(
  run: Run,
  code: string,
  what: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step()
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    run.warnings.push({ code, message: `${what}: ${messageOf(error)}` })
    return undefined
  }
}

import type { Claim } from '../model/claim.ts'
import { messageOf } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { FieldName, Wall, Warning } from '../model/preview.ts'
import type { Resource } from '../model/resource.ts'
import type { Deadline } from '../net/deadline.ts'
import type { Fetcher } from '../net/fetcher.ts'
import type { Runtime } from '../net/runtime.ts'
import type { Page } from './html/page.ts'

/** What the steps of one preview share. */
export interface Run {
  /** As it was asked for, tidied. */
  link: URL
  settings: Settings
  runtime: Runtime
  deadline: Deadline
  /** Missing in `extract`, which makes no request. */
  fetcher: Fetcher | undefined
  /** For requests beyond the link itself. Missing also where `sideRequests` is off. */
  sideFetcher: Fetcher | undefined
  warnings: Warning[]
}

/** What was learnt from opening a link. */
export interface Reading {
  url: URL
  mime: string
  size?: number
  charset?: string
  /** Missing where nothing was opened. */
  response?: Pick<Resource, 'status' | 'headers' | 'redirects' | 'earlierCookies'>
  /** Up to where its fields were settled. Missing for a file, and for a wall. */
  page?: Page
  /** All that was read, which is more than `page` where an option needs the whole. */
  wholePage?: Page
  /** The decoded page, where an option needs it. */
  html?: string
  wall?: Wall
  claims: Claim[]
}

/** Whether the caller has asked for a field, and has not cleared it. */
export const wants = ({ settings }: Run, name: FieldName): boolean =>
  settings.overrides?.[name] !== null && (settings.fields?.includes(name) ?? true)

/** Runs a step that the preview can do without: its failure is a warning. Only the caller's own abort goes through. */
export async function sideStep<T>(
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

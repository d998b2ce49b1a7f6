import type { Fediverse } from '../model/preview.ts'
import type { Evidence } from '../readers/evidence.ts'
import type { Page } from '../readers/html/page.ts'
import type { Field } from './field.ts'
import { onPage } from './shared/sources.ts'
import { cleanUrl } from './shared/urls.ts'

const ACCOUNT = /^@?([\p{L}\p{N}_.-]{1,100}@[\p{L}\p{N}.-]{1,253})$/u

function inTags(page: Page): Fediverse[] {
  const [creator] = page.meta('fediverse:creator')
  const activityUrl = page.links('alternate').find(({ type }) => type === 'application/activity+json')?.href
  return creator || activityUrl ? [{ creator, activityUrl }] : []
}

function clean(given: Fediverse, evidence: Evidence): Fediverse | undefined {
  const account = ACCOUNT.exec(given.creator?.trim() ?? '')?.[1]
  const activityUrl = cleanUrl(given.activityUrl, evidence)
  return account || activityUrl ? { creator: account && `@${account}`, activityUrl } : undefined
}

export const fediverse: Field<Fediverse> = { declared: [onPage('meta:fediverse', inTags)], clean }

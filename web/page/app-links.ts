import type { PlatformTable } from '../../src/readers/sites/table/match.ts'
import { parseTypedLink } from '../../src/text/links/parse.ts'
import { appLinkPath, targetFor } from '../../src/views/app-links/path.ts'
import { appLinkPanel, matchAppLink } from '../shared/app-link.ts'
import { h } from '../shared/dom.ts'
import { BASE } from './api.ts'
import type { ResultItem } from './item.ts'

let table: PlatformTable | undefined

/** Finds the app link's target. Most links need no preview for this, but a short link must be resolved by one first. */
export async function findAppLinkTarget({ input, preview }: ResultItem): Promise<ResultItem['target']> {
  try {
    table ??= (await (await fetch(`${BASE}platforms.json`)).json()) as PlatformTable
    const { key = '', id = '' } = preview?.platform ?? {}
    return targetFor(table, key, id) ?? matchAppLink(table, parseTypedLink(input.link))
  } catch {
    return undefined
  }
}

export function renderAppLink({ target }: ResultItem): HTMLElement | undefined {
  if (typeof target === 'object') return appLinkPanel(target, BASE + appLinkPath(target))
  return target === undefined ? undefined : h('p', { class: 'note no-app-link' }, target)
}

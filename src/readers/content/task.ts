import type { ThreadMarkup } from '../../model/claim.ts'
import type { ContentPlan } from '../../model/plan.ts'
import type { MainContent } from '../../model/preview.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { isAppShell } from '../html/layout/app-shell.ts'
import { jsonLdThings } from '../html/metadata/schema.ts'
import type { Page } from '../html/page.ts'
import type { Reading } from '../reading.ts'
import { type PageTraits, readPageTraits } from './choose/page-traits.ts'

/** Everything that extraction needs. It is plain data, so it can be sent to a worker thread. */
export interface ContentTask {
  /** The page as UTF-8. */
  html: Uint8Array
  /** The URL that relative URLs are resolved against. */
  base: string
  plan: ContentPlan
  traits: PageTraits
  /** How the site marks up its threads, if its file says so. */
  thread?: ThreadMarkup
  /** Whether the page has scripts and almost no text. */
  isAppShell: boolean
  /** The longest article body, and the longest description of a product or the like, in the page's JSON-LD. */
  stated: { body: string; description: string }
}

export interface ContentResult {
  content: MainContent | undefined
  warnings: Diagnostic[]
}

const DESCRIBED = /^(?:Product|JobPosting|Event|Recipe|VideoObject)$/

const longest = (texts: (string | undefined)[]): string =>
  texts.reduce<string>((best, each = '') => (each.length > best.length ? each : best), '')

function statedText(page: Page): ContentTask['stated'] {
  const things = jsonLdThings(page).flatMap((thing) => [thing, ...thing.things('mainEntity')])
  return {
    body: longest(things.map((thing) => thing.text('articleBody') ?? thing.text('text'))),
    description: longest(things.map((thing) => (thing.is(DESCRIBED) ? thing.text('description') : ''))),
  }
}

/** Returns undefined if the reading has no page to extract from. */
export function createContentTask(
  { utf8, wholePage, wall, claims }: Reading,
  plan: ContentPlan,
): ContentTask | undefined {
  if (!utf8 || !wholePage || wall) return undefined
  return {
    html: utf8,
    base: wholePage.base.href,
    plan,
    traits: readPageTraits(wholePage),
    thread: claims.find(({ hints }) => hints?.thread)?.hints?.thread,
    isAppShell: isAppShell(wholePage, true),
    stated: statedText(wholePage),
  }
}

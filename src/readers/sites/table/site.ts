import type * as v from 'valibot'
import type { Doubts } from '../../../model/claim.ts'
import type { FactValues } from '../../../model/facts.ts'
import type { GIVEN_FIELDS } from '../../../model/given.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { HeaderList } from '../../../model/resource.ts'
import type { Page } from '../../html/page.ts'
import type { Frame } from '../../oembed/frame.ts'
import type { Refusal } from '../../oembed/request.ts'
import type { Markup } from '../reader/markup.ts'
import type { PlatformEntry, Values } from './match.ts'

type Shared = 'name' | 'icon' | 'color' | 'domains'

/** One kind of link. It has the site's name, icon, colour and domains, unless it gives its own. */
type Link = Omit<PlatformEntry, Shared> &
  Partial<Pick<PlatformEntry, Shared>> &
  Required<Pick<PlatformEntry, 'samples'>>

/** What a site's code is shown of a link. Without a page, it has no tags and its markup is empty. */
export interface Visit {
  url: URL
  /** Of the kind of link that it is, if any. */
  key?: string
  values: Values
  page?: Page
  markup: Markup
  /** The text of a meta tag, or of `title`. Empty if there is none. */
  tag(name: string): string
}

type Given = { [Name in keyof typeof GIVEN_FIELDS]?: v.InferInput<(typeof GIVEN_FIELDS)[Name]> }
type Found = Omit<Given, 'facts' | 'embed' | 'authors'> & { authors?: (string | undefined)[] }

/** These go before the page's tags. A value that is empty, or not of its field's type, is passed over. */
export interface Findings extends Found {
  /** These count only where no tag says anything. */
  otherwise?: Found
  facts?: FactValues
  /** For the templates of the link's entry. */
  params?: Values
  /** A player that no template can give. */
  frame?: Frame
}

/** Each gives nothing where the API has no such thing, and throws where it fails. */
export interface ApiClient {
  hasToken: boolean
  /** A redirect is followed within the API's own origin, unless `isFinal`. */
  json<Reply>(url: string, options?: { isFinal: boolean }): Promise<Reply | undefined>
  text(url: string): Promise<string | undefined>
}

export interface Api {
  /** The least time between two requests, in milliseconds. */
  gap?: number
  /** The operator's token goes to this host alone: as the query's `parameter`, or else as a bearer. */
  token?: { name: keyof Settings['tokens']; host: string; parameter?: string }
  /** How long a reply asks to be left alone, in milliseconds, where it says so in a way of its own. */
  restAfter?(body: string, headers: HeaderList): number | undefined
  ask(visit: Visit, client: ApiClient): Promise<Findings | undefined>
}

/** All that is known of one site. */
export interface Site extends Pick<PlatformEntry, Shared>, Doubts {
  /** By the key that `preview.platform` and users' own tables know it by. They are tried in order. */
  links?: Record<string, Link>
  /** Every subdomain is the site too, and not only `www.` and its like. */
  hasSubdomains?: boolean
  /** A page that is none of `links` may go by another name. */
  hasOtherNames?: boolean
  /** For a program that runs on any host: the paths worth a look, and what in the page proves it. */
  program?: { path: RegExp; isRunning(page: Page): boolean }
  /** Finds what data cannot say, on any page of the site. */
  read?(visit: Visit): Findings | undefined
  /** Asked where the page falls short, and for `include: ['facts']`. */
  api?: Api
  /** It serves an empty page only now and then, so one is worth asking for again. */
  hasPassingShell?: boolean
  /** Whether its provider's refusal means that there is nothing to play. */
  withholdsPlayer?(refusal: Refusal, visit: Visit): boolean
}

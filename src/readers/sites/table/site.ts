import type * as v from 'valibot'
import type { SiteHints } from '../../../model/claim.ts'
import type { FactValues } from '../../../model/facts.ts'
import type { FIELD_SCHEMAS } from '../../../model/field-schemas.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { HeaderList } from '../../../model/resource.ts'
import type { Page } from '../../html/page.ts'
import type { EmbedFrame } from '../../oembed/frame.ts'
import type { OEmbedStatusError } from '../../oembed/request.ts'
import type { PageElement } from '../reader/page-element.ts'
import type { PlatformEntry, TemplateValues } from './match.ts'

type SiteIdentityKey = 'name' | 'icon' | 'color' | 'domains'

/** One kind of link. It has the site's name, icon, colour and domains, unless it gives its own. */
type SiteLink = Omit<PlatformEntry, SiteIdentityKey> &
  Partial<Pick<PlatformEntry, SiteIdentityKey>> &
  Required<Pick<PlatformEntry, 'samples'>>

/** What a site's code is shown of a link. Without a page, it has no tags and its markup is empty. */
export interface SiteContext {
  url: URL
  /** Of the kind of link that it is, if any. */
  key?: string
  values: TemplateValues
  page?: Page
  markup: PageElement
  /** The text of a meta tag, or of `title`. Empty if there is none. */
  tag(name: string): string
}

type FieldInputs = { [Name in keyof typeof FIELD_SCHEMAS]?: v.InferInput<(typeof FIELD_SCHEMAS)[Name]> }
type SiteFieldValues = Omit<FieldInputs, 'facts' | 'embed' | 'authors'> & { authors?: (string | undefined)[] }

/** These go before the page's tags. A value that is empty, or not of its field's type, is passed over. */
export interface SiteData extends SiteFieldValues {
  /** These count only where no tag says anything. */
  fallback?: SiteFieldValues
  facts?: FactValues
  /** For the templates of the link's entry. */
  params?: TemplateValues
  /** A player that no template can give. */
  frame?: EmbedFrame
}

/** Each gives nothing where the API has no such thing, and throws where it fails. */
export interface ApiClient {
  hasToken: boolean
  /** A redirect is followed within the API's own origin, unless `isFinal`. */
  json<Body>(url: string, options?: { isFinal: boolean }): Promise<Body | undefined>
  text(url: string): Promise<string | undefined>
}

export interface SiteApi {
  /** The least time between two requests, in milliseconds. */
  minInterval?: number
  /** The operator's token goes to this host alone: as the query's `parameter`, or else as a bearer. */
  token?: { name: keyof Settings['tokens']; host: string; parameter?: string }
  /** How long a reply asks to be left alone, in milliseconds, where it says so in a way of its own. */
  backoffFrom?(body: string, headers: HeaderList): number | undefined
  query(context: SiteContext, client: ApiClient): Promise<SiteData | undefined>
}

/** All that is known of one site. */
export interface Site extends Pick<PlatformEntry, SiteIdentityKey>, SiteHints {
  /** By the key that `preview.platform` and users' own tables know it by. They are tried in order. */
  links?: Record<string, SiteLink>
  /** Every subdomain is the site too, and not only `www.` and its like. */
  hasSubdomains?: boolean
  /** A page that is none of `links` may go by another name. */
  hasOtherNames?: boolean
  /** For a program that runs on any host: the paths worth a look, and what in the page proves it. */
  selfHosted?: { path: RegExp; isRunning(page: Page): boolean }
  /** Finds what data cannot say, on any page of the site. */
  read?(context: SiteContext): SiteData | undefined
  /** Asked where the page falls short, and for `include: ['facts']`. */
  api?: SiteApi
  /** It serves an empty page only now and then, so one is worth asking for again. */
  servesTransientShell?: boolean
  /** Whether its provider's refusal means that there is nothing to play. */
  isPlayerUnavailable?(error: OEmbedStatusError, context: SiteContext): boolean
}

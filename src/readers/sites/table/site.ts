import type * as v from 'valibot'
import type { GenericSchema } from 'valibot'
import type { SiteHints } from '../../../model/claim.ts'
import type { FactValues } from '../../../model/facts.ts'
import type { FIELD_SCHEMAS } from '../../../model/field-schemas.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { Resource } from '../../../model/resource.ts'
import type { Page } from '../../html/page.ts'
import type { EmbedFrame } from '../../oembed/frame.ts'
import type { OEmbedResult, OEmbedStatusError } from '../../oembed/request.ts'
import type { PageElement } from '../reader/page-element.ts'
import type { PlatformEntry, TemplateValues } from './match.ts'

type SiteIdentityKey = 'name' | 'icon' | 'color' | 'domains'

/** One kind of link. It inherits the site's name, icon, colour and domains, unless it sets its own. */
type SiteLink = Omit<PlatformEntry, SiteIdentityKey> &
  Partial<Pick<PlatformEntry, SiteIdentityKey>> &
  Required<Pick<PlatformEntry, 'samples'>>

/** The link and page that are passed to a site's code. If there is no page, `markup` and `tag` find nothing. */
export interface SiteContext {
  url: URL
  /** The key of the platform entry that the link matched, if any. */
  key?: string
  /** The id, its parts and the `params` that the entry found in the link. */
  values: TemplateValues
  page?: Page
  markup: PageElement
  /** Returns the text of a meta tag, or of the `<title>` for `title`. Returns `''` if there is no such tag. */
  tag(name: string): string
}

type FieldInputs = { [Name in keyof typeof FIELD_SCHEMAS]?: v.InferInput<(typeof FIELD_SCHEMAS)[Name]> }
type SiteFieldValues = Omit<FieldInputs, 'facts' | 'embed' | 'authors'> & { authors?: (string | undefined)[] }

/**
 * The values that a site's code found. They take priority over the page's tags. A value that is empty, or of the wrong
 * type for its field, is ignored.
 */
export interface SiteData extends SiteFieldValues {
  /** Values that are used only if the page's tags have none. */
  fallback?: SiteFieldValues
  facts?: FactValues
  /** More values for the templates of the link's entry. */
  params?: TemplateValues
  /** A player whose URL cannot be written as a template, such as one on a self-hosted site. */
  frame?: EmbedFrame
}

/**
 * Makes requests to a site's API. A method returns `undefined` if the resource does not exist, and throws on a failure.
 */
export interface ApiClient {
  hasToken: boolean
  /** Fetches JSON and validates it. Redirects are followed within the API's origin, or not at all with `isFinal`. */
  json<Body>(
    url: string,
    schema: GenericSchema<unknown, Body>,
    options?: { isFinal: boolean },
  ): Promise<Body | undefined>
  text(url: string): Promise<string | undefined>
}

export type ApiResponse = Pick<Resource, 'status' | 'headers'>

export interface SiteApi {
  /** The minimum time between two requests, in milliseconds. */
  minInterval?: number
  /**
   * Which of the operator's tokens to send, and the only host that may receive it. It is sent in the query parameter
   * named by `parameter`, or else as a bearer token.
   */
  token?: { name: keyof Settings['tokens']; host: string; parameter?: string }
  /** Returns the backoff that a response asks for, in milliseconds, if the API does not use the usual headers. */
  backoffFrom?(body: string, response: ApiResponse): number | undefined
  query(context: SiteContext, client: ApiClient): Promise<SiteData | undefined>
}

/** The definition of one built-in site. */
export interface Site extends Pick<PlatformEntry, SiteIdentityKey>, SiteHints {
  /** The site's kinds of link, tried in order. The keys are public: `preview.platform` and platform files use them. */
  links?: Record<string, SiteLink>
  /**
   * Titles for the links of Share buttons that do not say what they lead to, for when the site refuses to redirect.
   * A key is a domain and a pattern for the start of the path, in which `*` is one segment. `$1` is the first of those.
   */
  shareLinks?: Record<string, string>
  /** Whether every subdomain belongs to the site. By default, only `www.`, mobile and locale subdomains do. */
  hasSubdomains?: boolean
  /** Whether the domains also serve other products. If so, `name` applies only to pages that match one of `links`. */
  hasOtherNames?: boolean
  /**
   * Detects software that runs on any host: the URL must match `path`, and `isRunning` must confirm it from the page.
   */
  selfHosted?: { path: RegExp; isRunning(page: Page): boolean }
  /**
   * Reads the values that the entries in `links` cannot express. It is called for every page of the site, with the
   * oEmbed response if there is one.
   */
  read?(context: SiteContext, answer?: OEmbedResult): SiteData | undefined
  /** The site's API. It is queried if the page is missing or has no title of its own, and for `include: ['facts']`. */
  api?: SiteApi
  /** Whether the site serves an empty page only occasionally, so that a later request is worth making. */
  servesTransientShell?: boolean
  /** Whether an error from the site's oEmbed provider means that the content cannot be played. */
  isPlayerUnavailable?(error: OEmbedStatusError, context: SiteContext): boolean
}

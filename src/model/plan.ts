import type { Settings } from './options/index.ts'
import type { FieldName } from './preview.ts'

/** Which part of a page is its content, and how it is written. The options named `content…` describe each value. */
export interface ContentPlan {
  readonly selector?: string
  readonly exclude?: string
  readonly hasLinks: boolean
  readonly hasImages: boolean
  readonly hasComments: boolean
}

/** What one preview will do. The options are resolved into it once, so that later steps need not combine them again. */
export interface Plan {
  /** The optional parts of the preview that the caller asked for. */
  readonly includes: ReadonlySet<Settings['include'][number]>
  readonly makesSideRequests: boolean
  /** The milliseconds to wait, once the page has been read, for side requests that the card can do without. */
  readonly extrasWait: number
  /** Whether the caller asked for the oEmbed response or the embed by name, so that it is no optional extra. */
  readonly needsProvider: boolean

  /** Whether the platform table and the sites' own code add to what the page says. */
  readonly usesSites: boolean
  /** Whether oEmbed providers and sites' APIs may be queried. */
  readonly queriesProviders: boolean
  /** Whether a site's API is queried even when its page gives a good card. */
  readonly queriesApiForFacts: boolean
  /** Whether a link in the platform table is previewed from its URL alone, with no request. */
  readonly skipsKnownPages: boolean
  /** Whether the preview is for an app that shows players in frames and runs no provider's script. */
  readonly prefersFrames: boolean

  /** Which pages are rendered in a browser: all, only empty app shells (`auto`), or none. */
  readonly render: Settings['render']
  /** Whether a browser may be needed, for rendering or for a screenshot. */
  readonly mayUseBrowser: boolean

  /** Whether the caller's rules or plugins take values from the page. */
  readonly hasCallerSources: boolean
  /** Whether a plugin takes values from the page. */
  readonly hasPluginSources: boolean
  /** Whether rules, plugins or the main content depend on the page's body, and not only on its metadata. */
  readonly usesBody: boolean
  /** Whether the decoded HTML is kept after it has been scanned. */
  readonly keepsHtml: boolean
  /** Whether the page is read to its end even after the fields are settled. */
  readonly readsWholePage: boolean
  /** The fields that the caller asked for by name. Stopping early must not lose any of them. */
  readonly requestedFields: readonly FieldName[]
  readonly content: ContentPlan
}

const EXTRAS_WAIT = 1000
/** `include: ['facts']` covers a product's price and availability as well. */
const FACT_FIELDS: readonly FieldName[] = ['facts', 'product']

export function createPlan(settings: Settings): Plan {
  const { include, fields, embedFrom, sideRequests, render, data, plugins } = settings
  const includes = new Set(include)
  const hasPluginSources = plugins.some((plugin) => plugin.sources || plugin.data)
  const hasCallerSources = hasPluginSources || (data !== undefined && Object.keys(data).length > 0)
  const mayUseBrowser = render !== false || includes.has('screenshot')
  const keepsHtml = includes.has('body') || hasCallerSources || mayUseBrowser
  return {
    includes,
    makesSideRequests: sideRequests,
    // Under `siteRate`, the requests for oEmbed and for the icon each have to wait their turn first.
    extrasWait: EXTRAS_WAIT + (settings.siteRate ? 2000 / settings.siteRate : 0),
    needsProvider: settings.oembedEndpoint !== undefined || (fields?.includes('embed') ?? false),
    usesSites: embedFrom !== 'page',
    queriesProviders: embedFrom === 'provider',
    queriesApiForFacts: includes.has('facts'),
    skipsKnownPages: embedFrom === 'url',
    prefersFrames: settings.prefersFrames === true,
    render,
    mayUseBrowser,
    hasCallerSources,
    hasPluginSources,
    usesBody: hasCallerSources || includes.has('content'),
    keepsHtml,
    readsWholePage: keepsHtml || includes.has('content') || includes.has('raw'),
    requestedFields: fields ?? (includes.has('facts') ? FACT_FIELDS : []),
    content: {
      selector: settings.contentSelector,
      exclude: settings.contentExclude,
      hasLinks: settings.contentLinks,
      hasImages: settings.contentImages,
      hasComments: settings.contentComments,
    },
  }
}

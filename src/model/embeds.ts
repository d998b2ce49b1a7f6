/** A player, a post or other embeddable content for a link. */
export interface Embed {
  /** The markup of the embed. Descry rebuilds it, so it is safe to insert into a page. */
  html: string
  /** The URL that `html` displays, if `html` is a single iframe or media element. */
  src?: string
  /** The width in pixels. It is left out if the embed fills its container. */
  width?: number
  /** The height in pixels. */
  height?: number
  /** The URL of the provider's loader script, which `html` needs but does not include. */
  script?: string
}

/** The keys that every type of oEmbed response has (oEmbed 1.0, section 2.3.4). */
export interface OEmbedCommon {
  /** The oEmbed version. */
  version: '1.0'
  /** The title of the resource. */
  title?: string
  /** The name of the resource's author or owner. */
  author_name?: string
  /** The URL of the author's or owner's page. */
  author_url?: string
  /** The name of the provider, such as `YouTube`. */
  provider_name?: string
  /** The URL of the provider's site. */
  provider_url?: string
  /** The cache lifetime that the provider suggests, in seconds. */
  cache_age?: number
  /** The URL of a thumbnail image. */
  thumbnail_url?: string
  /** The thumbnail's width in pixels. */
  thumbnail_width?: number
  /** The thumbnail's height in pixels. */
  thumbnail_height?: number
}

interface OEmbedSize {
  /** The width of the photo or the embed, in pixels. */
  width: number
  /** The height of the photo or the embed, in pixels. */
  height: number
}

/**
 * An oEmbed 1.0 response. Check `type` to narrow it. The provider's own keys are kept, and you can reach them with
 * `in`.
 *
 * @example
 * if (oembed.type === 'photo') show(oembed.url, oembed.width, oembed.height)
 * if ('duration' in oembed) console.log(oembed.duration)
 */
export type OEmbed =
  | (OEmbedCommon & {
      /** The resource is a static image. */
      type: 'photo'
      /** The URL of the image. */
      url: string
    } & OEmbedSize)
  | (OEmbedCommon & {
      /** The resource is a playable video. */
      type: 'video'
      /** The markup of the player. */
      html: string
    } & OEmbedSize)
  | (OEmbedCommon & {
      /** The resource is other embeddable content, such as a post. */
      type: 'rich'
      /** The markup that displays the content. */
      html: string
    } & OEmbedSize)
  | (OEmbedCommon & {
      /** The resource has metadata, but nothing to embed. */
      type: 'link'
    })

export interface OEmbedEndpoint {
  /** The endpoint's URL. It may contain a `{format}` placeholder, and query parameters such as a token. */
  url: string
  /** The links that it handles, as patterns such as `https://*.example.com/video/*` or as regular expressions. */
  schemes: readonly (string | RegExp)[]
  /** The response formats that the endpoint supports: `json`, `xml` or both. */
  formats?: readonly string[]
}

/** An entry of the `oembedProviders` option: one endpoint, or a provider in the format of the oembed.com registry. */
export type OEmbedProvider =
  | OEmbedEndpoint
  | {
      /** The provider's name. */
      provider_name?: string
      /** The provider's endpoints. */
      endpoints: readonly OEmbedEndpoint[]
    }

/** The entry of the platform table that a link matches. */
export interface Platform {
  /** The entry's key in the table, such as `youtube`. */
  key: string
  /** The id that the platform uses for the linked item, such as a video id. */
  id: string
  /** A deep link that opens the item in the platform's app. */
  appUrl?: string
  /** The item's standard web URL, without tracking parameters. */
  webUrl: string
}

/** Where and when a web archive captured the page. */
export interface Archive {
  /** The URL of the page that was captured. */
  originalUrl: string
  /** The time of the capture, as ISO 8601 in UTC. */
  capturedAt: string
  /** The URL of the archived copy of the original site's icon. */
  originalIcon?: string
  /** The name of the archive, such as `Internet Archive`. */
  name: string
  /** The URL of the archive's home page. */
  url: string
  /** The URL of the archive's own icon. */
  icon?: string
  /** The collection that holds the capture. Only Archive-It has collections. */
  collection?: { url: string; name?: string }
}

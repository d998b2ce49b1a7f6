export type Json = string | number | boolean | null | Json[] | { [key: string]: Json }

/** An Open Graph or Twitter card property. For example, `og:image:width` becomes `image[0].width`. */
export type RawProperty = string | string[] | Record<string, string>[] | { [key: string]: RawProperty }

/** Everything that was found on a page, unfiltered. See `include: ['raw']`. */
export interface RawPage {
  /** The text of the `<title>` element. */
  title?: string
  /** The `lang` attribute of the `<html>` element. */
  lang?: string
  /** The URL in the `<base>` element. */
  base?: string
  /** The content of each meta tag, by lower-case name. A repeated tag becomes an array. */
  meta: Record<string, string | string[]>
  /** The Open Graph properties, without their `og:` prefix. */
  openGraph: Record<string, RawProperty>
  /** The Twitter card properties, without their `twitter:` prefix. */
  twitter: Record<string, RawProperty>
  /** The parsed JSON-LD blocks. */
  jsonLd: Json[]
  /** The microdata items. */
  microdata: Json[]
  /** The URL in `<link rel="canonical">`. */
  canonical?: string
  /** The URL of the page's AMP version. */
  amp?: string
  /** The URL of the web app manifest. */
  manifest?: string
  /** The content of the `robots` meta tag. */
  robots?: string
  /** The icons that the page declares. */
  icons: { url: string; rel: string; sizes?: string; mime?: string }[]
  /** The headings, in document order. */
  headings: { level: number; text: string }[]
  /** The images, in document order. */
  images: { url: string; alt?: string; width?: number; height?: number }[]
  /** The hyperlinks, in document order. */
  links: { url: string; text: string; rel?: string }[]
  /** The response headers, except `set-cookie`. */
  headers: Record<string, string>
  /** Each URL that redirected the request, in order. A meta refresh has the status of the page that contained it. */
  redirects: { url: string; status: number }[]
}

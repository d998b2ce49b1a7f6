import * as v from 'valibot'
import type { OEmbedProvider } from '../embeds.ts'
import { listOf, type OptionTable, wholeNumber } from './spec.ts'

const isPath = (value: unknown): boolean => typeof value === 'string' && value.trim() !== ''

const host = v.pipe(v.string(), v.regex(/^[a-z\d][a-z\d.-]{0,252}$/i))
const token = v.optional(v.pipe(v.string(), v.trim(), v.regex(/^[!-~]+$/)))

export const embedOptions = {
  /**
   * Selects the source of `embed`.
   * - `'provider'` asks the link's oEmbed provider.
   * - `'url'` builds the preview from the URL with no request, if the link is in the platform table.
   * - `'page'` uses only the page's tags.
   * @defaultValue "provider"
   */
  embedFrom: {
    schema: v.optional(v.picklist(['provider', 'url', 'page']), 'provider'),
    about:
      "The source of the embed: provider (oEmbed), url (no request for a known platform) or page (the page's tags)",
    expects: '"provider", "url" or "page"',
    text: 'string',
    setBy: 'caller',
  },
  /** The maximum width of the embed, in pixels. It is sent to the provider, and a wider iframe is scaled down. */
  maxWidth: {
    schema: v.optional(wholeNumber(1)),
    about: 'The maximum width of the embed, in pixels',
    expects: 'a whole number of pixels, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  /** The maximum height of the embed, in pixels. It is sent to the provider, and a taller iframe is scaled down. */
  maxHeight: {
    schema: v.optional(wholeNumber(1)),
    about: 'The maximum height of the embed, in pixels',
    expects: 'a whole number of pixels, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  /**
   * The host of the page that will show the embed, and the hosts of any pages that frame it. Twitch's player works only
   * on these hosts. If it is left out, `localhost` is used.
   */
  embedHost: {
    schema: v.optional(v.union([host, v.pipe(listOf(host), v.minLength(1), v.maxLength(20))])),
    about: "The hosts of the page that shows the embed and of any pages that frame it. Twitch's player needs them",
    expects: 'a host name such as example.com, with no scheme or port, or a list of up to 20',
    text: 'list',
    setBy: 'caller',
  },
  /**
   * Your own oEmbed providers, as a list or as the path of a module or JSON file. They take priority over the registry.
   */
  oembedProviders: {
    // The entries are checked where they are loaded, so that a list and a file get the same messages.
    schema: v.optional(v.custom<string | readonly OEmbedProvider[]>((value) => isPath(value) || Array.isArray(value))),
    about: 'A module or JSON file of your own oEmbed providers, which take priority over the registry',
    expects: 'a list of providers, or the path of a module or JSON file that holds one',
    text: 'string',
    setBy: 'operator',
  },
  /** The URL of an oEmbed endpoint to use for every link. */
  oembedEndpoint: {
    schema: v.optional(v.pipe(v.string(), v.regex(/^https?:\/\//i), v.url())),
    about: 'The oEmbed endpoint to use for every link',
    expects: 'an http(s) URL',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * Your own platform table, as the path of a `platforms.json` or as its content. It is merged over the built-in table.
   */
  platforms: {
    schema: v.optional(
      v.custom<string | { version?: unknown; platforms: Record<string, object | null> }>(
        (value) => isPath(value) || (typeof value === 'object' && value !== null),
      ),
    ),
    about: 'A platforms.json to merge over the built-in platform table',
    expects: 'the path of a platforms.json, or its content as an object',
    text: 'string',
    setBy: 'operator',
  },
  /**
   * Whether to use the built-in platform table. If it is `false`, `platforms` replaces that table.
   * @defaultValue true
   */
  builtInPlatforms: {
    schema: v.optional(v.boolean(), true),
    about: 'Use the built-in platform table. If this is off, only your own table is used',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  /** A Maps Static API key, which gives Google Maps links an image. The key is visible in the image's URL. */
  googleMapsKey: {
    schema: v.optional(v.pipe(v.string(), v.regex(/^[\w-]+$/))),
    about: 'A Maps Static API key, which gives map links an image. The key is visible in the image URL',
    expects: 'an API key of letters, digits, "-" and "_"',
    text: 'string',
    setBy: 'operator',
  },
  /** API keys that raise the rate limits of GitHub, Stack Exchange and PubMed, such as `{ github: 'KEY' }`. */
  tokens: {
    schema: v.optional(v.strictObject({ github: token, stackexchange: token, pubmed: token }), {}),
    about: 'API keys for github, stackexchange or pubmed, such as github=KEY',
    expects: 'an object that maps github, stackexchange or pubmed to a key',
    text: 'pairs',
    setBy: 'operator',
  },
} satisfies OptionTable

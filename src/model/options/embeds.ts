import * as v from 'valibot'
import type { OEmbedProvider } from '../embeds.ts'
import { listOf, type OptionTable, wholeNumber } from './spec.ts'

const isPath = (value: unknown): boolean => typeof value === 'string' && value.trim() !== ''

const host = v.pipe(v.string(), v.regex(/^[a-z\d][a-z\d.-]{0,252}$/i))
const token = v.optional(v.pipe(v.string(), v.trim(), v.regex(/^[!-~]+$/)))

export const embedOptions = {
  embedFrom: {
    schema: v.optional(v.picklist(['provider', 'url', 'page']), 'provider'),
    about: "Ask the oEmbed provider, build from the url alone with no request, or use the page's tags only",
    expects: '"provider", "url" or "page"',
    text: 'string',
    setBy: 'caller',
  },
  maxWidth: {
    schema: v.optional(wholeNumber(1)),
    about: 'The widest embed wanted, in pixels',
    expects: 'a whole number of pixels, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  maxHeight: {
    schema: v.optional(wholeNumber(1)),
    about: 'The tallest embed wanted, in pixels',
    expects: 'a whole number of pixels, at least 1',
    text: 'number',
    setBy: 'caller',
  },
  embedHost: {
    schema: v.optional(v.union([host, v.pipe(listOf(host), v.minLength(1), v.maxLength(20))])),
    about: "The hosts of the page that will show the embed, and of those around it, which Twitch's player must be told",
    expects: 'a host name such as example.com, with no scheme or port, or a list of up to 20',
    text: 'list',
    setBy: 'caller',
  },
  oembedProviders: {
    // The entries are checked where they are loaded, so that a list and a file get the same messages.
    schema: v.optional(v.custom<string | readonly OEmbedProvider[]>((value) => isPath(value) || Array.isArray(value))),
    about: 'A module or JSON file of your own oEmbed providers, which go before the registry',
    expects: 'a list of providers, or the path of a module or JSON file that holds one',
    text: 'string',
    setBy: 'operator',
  },
  oembedEndpoint: {
    schema: v.optional(v.pipe(v.string(), v.regex(/^https?:\/\//i), v.url())),
    about: 'The oEmbed endpoint to ask, whatever the link',
    expects: 'an http(s) URL',
    text: 'string',
    setBy: 'operator',
  },
  platforms: {
    schema: v.optional(
      v.custom<string | { version?: unknown; platforms: Record<string, object | null> }>(
        (value) => isPath(value) || (typeof value === 'object' && value !== null),
      ),
    ),
    about: 'A platforms.json to lay over the built-in platform table',
    expects: 'the path of a platforms.json, or its content as an object',
    text: 'string',
    setBy: 'operator',
  },
  builtInPlatforms: {
    schema: v.optional(v.boolean(), true),
    about: 'Use the built-in platform table; without it, platforms replaces it',
    expects: 'true or false',
    text: 'boolean',
    setBy: 'operator',
  },
  googleMapsKey: {
    schema: v.optional(v.pipe(v.string(), v.regex(/^[\w-]+$/))),
    about: 'A Maps Static API key, for a picture of the place; it shows in the image URL',
    expects: 'an API key of letters, digits, "-" and "_"',
    text: 'string',
    setBy: 'operator',
  },
  tokens: {
    schema: v.optional(v.strictObject({ github: token, stackexchange: token, pubmed: token }), {}),
    about: "Keys for sites' APIs, as github=KEY; also stackexchange and pubmed",
    expects: 'an object from github, stackexchange or pubmed to a key',
    text: 'pairs',
    setBy: 'operator',
  },
} satisfies OptionTable

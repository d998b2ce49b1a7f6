export const quoteForShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`

/** Encodes a query string, but leaves the colons and slashes of a link readable. */
export const readableQuery = (query: Record<string, string> | string[][]): string =>
  String(new URLSearchParams(query)).replace(/%3A|%2F/g, decodeURIComponent)

interface CurlRequest {
  url: string
  query: Record<string, string>
  options: [flag: string, value: string][]
  needsKey: boolean
}

/** Writes a request as a command for a POSIX shell. The API key comes from the environment, so it is never shown. */
export function curlCommand({ url, query, options, needsKey }: CurlRequest): string {
  const search = readableQuery(query)
  return [
    `curl ${quoteForShell(search ? `${url}?${search}` : url)}`,
    ...options.map(([flag, value]) => `${flag} ${quoteForShell(value)}`),
    ...(needsKey ? ['-H "x-api-key: $DESCRY_API_KEY"'] : []),
  ].join(' \\\n  ')
}

import { curlCommand } from '../shared/curl.ts'
import type { Operation } from './open-api.ts'

const FORM = 'application/x-www-form-urlencoded'

const toPairs = (values: object): string[] => Object.entries(values).map(([name, value]) => `${name}=${value}`)

/** Writes an operation's example request as a curl command. `base` is the service's URL, without a trailing slash. */
export function exampleRequest(base: string, method: string, path: string, operation: Operation): string {
  const given = operation.parameters?.filter(({ example }) => example !== undefined) ?? []
  const valuesIn = (place: string): Record<string, string> =>
    Object.fromEntries(given.filter((each) => each.in === place).map(({ name, example }) => [name, String(example)]))
  const [type, { example } = {}] = Object.entries(operation.requestBody?.content ?? {})[0] ?? []
  const options: [string, string][] = []
  if (type === FORM)
    options.push(...toPairs(Object(example)).map((pair): [string, string] => ['--data-urlencode', pair]))
  else if (typeof example === 'string') options.push(['--data-binary', example])
  else if (type) options.push(['-H', `content-type: ${type}`], ['-d', JSON.stringify(example)])
  else if (method !== 'get') options.push(['-X', method.toUpperCase()])
  // curl refuses to print binary data to a terminal.
  if (successOf(operation).type?.startsWith('image/')) options.push(['-o', 'reply.bin'])
  const url = base + path.replace(/\{(\w+)\}/g, (_, name: string) => valuesIn('path')[name] ?? '')
  return curlCommand({ url, query: valuesIn('query'), options, needsKey: Boolean(operation.security?.length) })
}

/** Returns the status, the media type and the example of an operation's successful reply. */
export function successOf({ responses = {} }: Operation): { status: string; type?: string; example?: unknown } {
  const [status = '', { content = {} } = {}] = Object.entries(responses)[0] ?? []
  const [type, { example } = {}] = Object.entries(content)[0] ?? []
  return { status, type, example }
}

export const formatExample = (example: unknown): string =>
  typeof example === 'string' ? example.trim() : JSON.stringify(example, null, 2)

export function exampleReply(operation: Operation): string {
  const { status, type, example } = successOf(operation)
  const body = example === undefined ? '(the bytes of the file)' : formatExample(example)
  return type ? `HTTP/1.1 ${status}\ncontent-type: ${type}\n\n${body}` : `HTTP/1.1 ${status}`
}

import type { Dispatcher } from 'undici'
import { streamSource } from '../../model/bytes.ts'
import type { ByteSource, HeaderList } from '../../model/resource.ts'
import type { Reply } from '../transport.ts'

/** Draining an unwanted body of up to this length keeps the connection reusable, and costs less than a new one. */
const MAX_DRAIN_BYTES = 32 * 1024
const DRAIN_TIMEOUT = 500
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

export function replyOf(response: Dispatcher.ResponseData): Reply {
  const headers = headerList(response.headers)
  return { status: response.statusCode, headers, body: bodyOf(response, headers) }
}

function bodyOf({ body }: Dispatcher.ResponseData, headers: HeaderList): ByteSource {
  const { read } = streamSource(body.on('error', () => {}))
  let hasStartedReading = false
  return {
    read() {
      hasStartedReading = true
      return read()
    },
    cancel() {
      if (body.destroyed) return
      if (hasStartedReading || Number(headers.get('content-length')) > MAX_DRAIN_BYTES) body.destroy()
      else body.dump({ limit: MAX_DRAIN_BYTES, signal: AbortSignal.timeout(DRAIN_TIMEOUT) }).catch(() => {})
    },
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: headers must not contain these, but some firewalls' cookies do
const withoutControls = (value: string): string => value.replace(/[\0-\x08\n-\x1f\x7f]/g, '')

export function headerList(headers: Dispatcher.ResponseData['headers']): HeaderList {
  const valuesOf = (name: string): string[] =>
    Object.hasOwn(headers, name) ? [headers[name] ?? []].flat().map(withoutControls) : []
  return {
    get(name) {
      const values = valuesOf(name.toLowerCase())
      if (values.length === 0) return null
      return name === 'location' ? (values[0] ?? null) : values.join(', ')
    },
    getSetCookie: () => valuesOf('set-cookie'),
    *[Symbol.iterator]() {
      for (const name of Object.keys(headers)) if (HEADER_NAME.test(name)) yield [name, valuesOf(name).join(', ')]
    },
  }
}

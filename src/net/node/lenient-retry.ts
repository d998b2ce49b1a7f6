import { once } from 'node:events'
import { get, type IncomingHttpHeaders, type IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import type { OutgoingRequest } from '../transport.ts'

interface ClientError {
  name?: string
  code?: string
  socket?: { bytesRead?: number }
}

/**
 * Whether a browser would have got a response where undici failed. That is so if the response head is malformed, or if
 * the server closed a keep-alive connection just as it was reused.
 */
export function needsLenientRetry(error: unknown): boolean {
  const { name, code, socket } = Object(error) as ClientError
  if (name === 'HTTPParserError' || code === 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH') return true
  return code === 'UND_ERR_SOCKET' && Boolean(socket?.bytesRead)
}

/**
 * Repeats a GET with Node's lenient HTTP parser. The socket is used for this request only, so a misread body length
 * cannot corrupt another response.
 */
export async function retryLeniently(
  url: URL,
  { headers, signal }: OutgoingRequest,
  socket: Socket,
  maxHeaderSize: number,
): Promise<{ status: number; headers: IncomingHttpHeaders; body: IncomingMessage }> {
  const request = get({
    path: url.href.slice(url.origin.length),
    headers: { host: url.host, ...headers },
    createConnection: () => socket,
    insecureHTTPParser: true,
    maxHeaderSize,
    signal,
  })
  request.on('error', () => {})
  const [body] = (await once(request, 'response')) as [IncomingMessage]
  return { status: body.statusCode ?? 0, headers: body.headers, body }
}

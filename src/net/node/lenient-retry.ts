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
 * Whether a browser would have got a reply where undici got none: the head breaks HTTP's grammar, or the server closed
 * a kept connection just as it was used again.
 */
export function needsLenientRetry(error: unknown): boolean {
  const { name, code, socket } = Object(error) as ClientError
  if (name === 'HTTPParserError' || code === 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH') return true
  return code === 'UND_ERR_SOCKET' && Boolean(socket?.bytesRead)
}

/** A GET by Node's forgiving parser. `socket` serves no other request, so a misread length harms no other. */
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

import { PassThrough } from 'node:stream'
import { finished } from 'node:stream/promises'
import { setImmediate } from 'node:timers/promises'
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio'
import { createMcpServer } from './server.ts'
import type { LoadPreview } from './tool.ts'

/** Serves MCP until standard input ends, and then answers the calls in progress. */
export async function serveMcpOnStdio(load: LoadPreview, onerror: (error: Error) => void): Promise<void> {
  const loading = new Set<Promise<unknown>>()
  const trackedLoad: LoadPreview = (link, include) => {
    const preview = load(link, include)
    loading.add(preview)
    return preview.finally(() => loading.delete(preview))
  }
  // The SDK drops its unanswered calls when its input ends, so it is given a stream that stays open.
  const input = process.stdin.pipe(new PassThrough(), { end: false })
  const transport = new StdioServerTransport(input, process.stdout)
  const server = serveStdio(() => createMcpServer(trackedLoad), { transport, onerror })
  await finished(process.stdin)
  // The SDK takes at most one turn of the event loop to start a call, and one to write its result.
  await setImmediate()
  await Promise.allSettled(loading)
  await setImmediate()
  await server.close()
}

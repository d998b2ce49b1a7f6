import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { onTestFinished } from 'vitest'
import { RUN_COMMAND } from './command.ts'

export const overHttp = (url, headers) => new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } })

export const overStdio = (args, env = {}) =>
  new StdioClientTransport({
    command: process.execPath,
    args: [...RUN_COMMAND, ...args],
    env: { ...process.env, ...env },
  })

/** Connects the SDK's client for one test. `mode` is `legacy` for the 2025 protocol, or pins a later one. */
export async function mcpClient(transport, mode = 'legacy') {
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } })
  onTestFinished(() => client.close())
  await client.connect(transport)
  const read = async (url, args) => {
    const { content, isError = false } = await client.callTool({ name: 'fetch', arguments: { url, ...args } })
    const [{ text }] = content
    const next = /start_index of (\d+) to get more content\.$/.exec(text)?.[1]
    return { text, isError, slice: text.split('\n\n---\n\n')[1], next: next && Number(next) }
  }
  return { client, read }
}

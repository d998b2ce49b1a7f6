import type { Document } from 'domhandler'
import { Parser } from 'parse5'
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter'
import type { Checkpoint } from '../time-slicing.ts'

/**
 * Depth is limited because parsing time grows with its square, and because the code that walks the tree is recursive.
 * Real pages stay well below the limit, since Chromium stops nesting at 512.
 */
const MAX_DEPTH = 1000
const MAX_ELEMENTS = 200_000
const CHUNK_LENGTH = 16 * 1024

class LimitExceeded extends Error {}

/**
 * Builds the tree that a browser would. The page is parsed in chunks, so that `checkpoint` can yield between them. If
 * the page exceeds a limit, the tree ends there and `limit` describes that limit.
 */
export async function parsePage(
  html: string,
  checkpoint?: Checkpoint,
): Promise<{ document: Document; limit?: string }> {
  let depth = 0
  let elements = 0
  const treeAdapter: typeof adapter = {
    ...adapter,
    createElement(...parts) {
      if (++elements > MAX_ELEMENTS) throw new LimitExceeded(`${MAX_ELEMENTS} elements`)
      return adapter.createElement(...parts)
    },
    onItemPush() {
      if (++depth > MAX_DEPTH) throw new LimitExceeded(`${MAX_DEPTH} levels of nesting`)
    },
    onItemPop: () => void depth--,
  }
  const { document, tokenizer } = new Parser<Htmlparser2TreeAdapterMap>({ treeAdapter })
  try {
    for (let at = 0; at < html.length; at += CHUNK_LENGTH) {
      tokenizer.write(html.slice(at, at + CHUNK_LENGTH), false)
      await checkpoint?.()
    }
    tokenizer.write('', true)
    return { document }
  } catch (error) {
    if (error instanceof LimitExceeded) return { document, limit: error.message }
    throw error
  }
}

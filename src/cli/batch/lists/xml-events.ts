import { Parser } from 'htmlparser2'
import { type ListContext, listError, MAX_DEPTH } from './context.ts'

export type XmlAttributes = Record<string, string | undefined>

/** Names are in lower case and include their namespace prefix. `path` lists the enclosing elements, outermost first. */
export interface XmlHandler {
  open?(name: string, attributes: XmlAttributes, path: readonly string[]): void
  text?(text: string, path: readonly string[]): void
  close?(name: string, path: readonly string[]): void
}

export const localName = (name = ''): string => name.slice(name.indexOf(':') + 1)

/**
 * Streams XML through a handler, and yields the values that the handler pushes to `found` as they arrive. Entities that
 * the document defines are not expanded. Returns `false` if the document is truncated.
 */
export async function* readXml<T>(
  text: AsyncIterable<string>,
  list: ListContext,
  handler: XmlHandler,
  found: T[] = [],
): AsyncGenerator<T, boolean> {
  const path: string[] = []
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        handler.open?.(name, attributes, path)
        if (path.push(name) > MAX_DEPTH) throw listError(list, `is nested more than ${MAX_DEPTH} deep`)
      },
      ontext: (part) => handler.text?.(part, path),
      onclosetag(name) {
        path.pop()
        handler.close?.(name, path)
      },
    },
    { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true },
  )
  for await (const chunk of text) {
    parser.write(chunk)
    yield* found.splice(0)
  }
  // Do not call `parser.end()`. It would close the truncated elements, and a partial link would look complete.
  return path.length === 0
}

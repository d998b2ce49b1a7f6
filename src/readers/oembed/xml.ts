import { Parser } from 'htmlparser2'
import { escapeMarkup } from '../../text/escape.ts'

const MAX_DEPTH = 100

/**
 * Returns the text of each child of `<oembed>`. The parser decodes only XML's five predefined entities and numeric
 * character references. It reads no DTD, so entity expansion and external entity (XXE) attacks have no effect.
 */
export function parseOEmbedXml(xml: string): Record<string, string> {
  const values = new Map<string, string>()
  let depth = 0
  let key = ''
  const add = (text: string): void => void (depth >= 2 && values.set(key, (values.get(key) ?? '') + text))
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > MAX_DEPTH) throw new Error("the response's XML is nested too deeply")
        if (depth === 1 && name.toLowerCase() !== 'oembed') throw new Error('the response is not oEmbed')
        if (depth === 2) {
          key = name
          values.set(key, '')
        }
        // Some providers do not escape the markup in <html>, so its elements are written back as text.
        if (depth <= 2 || key !== 'html') return
        const written = Object.entries(attributes).map(([each, value]) => ` ${each}="${escapeMarkup(value)}"`)
        add(`<${name}${written.join('')}>`)
      },
      ontext: (text) => add(depth > 2 && key === 'html' ? escapeMarkup(text) : text),
      onclosetag(name) {
        if (depth > 2 && key === 'html') add(`</${name}>`)
        depth--
      },
    },
    { xmlMode: true },
  )
  parser.end(xml)
  return Object.fromEntries([...values].map(([name, text]) => [name, text.trim()]))
}

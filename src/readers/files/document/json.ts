const TOKEN = /"(?:[^"\\]+|\\.)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g
/** Deeper levels are not indented further, so that nesting cannot multiply the length without limit. */
const MAX_INDENT = 10

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/**
 * Indents JSON and writes its escaped characters out. It works on the tokens, because parsing would round long numbers
 * and reorder keys. Anything that is not valid JSON, such as JSON Lines, is returned as it is.
 */
export function indentJson(text: string): string {
  if (!isJson(text)) return text
  let depth = 0
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`
  const write = (token: string): string => {
    if (token === '{' || token === '[') depth++
    else if (token === '}' || token === ']') depth--
    if (token[0] === '"') return token.includes('\\') ? JSON.stringify(JSON.parse(token)) : token
    if (token === '{' || token === '[' || token === ',') return token + newLine()
    if (token === '}' || token === ']') return newLine() + token
    return token === ':' ? ': ' : token.replace(/\s+/, '')
  }
  return Array.from(text.matchAll(TOKEN), ([token]) => write(token)).join('')
}

import { createHash } from 'node:crypto'
import { readBuiltFile } from '../../model/package/built-files.ts'

/** A page with its script, styles and icon inlined, so that it works at any path of any site. */
export interface InlinePage {
  /** The page's Content-Security-Policy, which allows the inline script and styles by their hashes. */
  policy: string
  write(head: string, body: string): string
}

const cspHashSource = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** `allowed` holds the CSP directives that the page needs in addition to those for its script and styles. */
export function createInlinePage(name: 'open' | 'site', allowed: string): InlinePage {
  const script = readBuiltFile(`browser/${name}.js`).trim()
  const style = readBuiltFile(`browser/${name}.css`).trim()
  const icon = `data:image/svg+xml,${encodeURIComponent(readBuiltFile('browser/icon.svg').trim())}`
  const policy = `default-src 'none'; script-src ${cspHashSource(script)}; style-src ${cspHashSource(style)}; ${allowed}; base-uri 'none'; form-action 'none'`
  const write = (head: string, body: string): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${head}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="${icon}">
<style>${style}</style>
</head>
<body>
${body}
<script>${script}</script>
</body>
</html>
`
  return { policy, write }
}

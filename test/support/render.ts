import { afterAll } from 'vitest'
import { createPreviewer } from '../../src/index.ts'
import { programPath } from './programs.ts'
import { LOCAL } from './server.ts'

const TELL_SCRIPT = `function tell(title) {
  document.title = title
  for (const [name, content] of [['title', title], ['description', 'Drawn by script.'], ['image', '/card.png']])
    document.head.append(Object.assign(document.createElement('meta'), { name: 'og:' + name, content }))
}`
export const shell = (script, body = '') =>
  `<!doctype html><title>App</title><noscript>Turn on scripts.</noscript><div id=root></div>${body}<script>${TELL_SCRIPT};${script}</script>`
export const typed =
  (type, body, headers = {}) =>
  (_request, response) =>
    response.writeHead(200, { 'content-type': type, ...headers }).end(body)
export const script = (body) => typed('text/javascript', body)
export const paths = ({ requests }) => requests.map(({ url }) => url)

export const RENDER = { ...LOCAL, render: true, timeout: 60_000 }

/** The options of a suite that needs Chromium. */
export const IN_CHROMIUM = { skip: !programPath('chromium'), timeout: 120_000 }

/** Creates a previewer whose browser is shared by a whole suite. */
export function sharedPreviewer(options) {
  const previewer = createPreviewer({ ...RENDER, maxBrowserPages: 8, ...options })
  afterAll(previewer.close)
  return previewer
}

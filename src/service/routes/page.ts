import { hash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { extname } from 'node:path'
import type { FastifyInstance } from 'fastify'
import { builtFile } from '../../model/package/built-files.ts'
import { sendWithEtag } from '../http/replies.ts'

/** The page may load only previewed images, media and players from other origins. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self' https: http: data: blob:",
  'media-src https: http: blob:',
  'frame-src https:',
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ')

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wav': 'audio/wav',
}

const ASSETS =
  'page.js page.css markdown.js reference.js reference.css icon.svg lighthouse.svg clock.svg dunes.svg map.svg bell-buoy.wav'

/** Maps each route to the built file that it serves. */
const FILES: Record<string, string> = {
  '/': 'browser/page.html',
  '/docs': 'browser/reference.html',
  '/element.js': 'element.js',
  '/element-translations.js': 'element-translations.js',
  ...Object.fromEntries(ASSETS.split(' ').map((name) => [`/assets/${name}`, `browser/${name}`])),
}

function loadFile(path: string): { body: Buffer; etag: string } {
  const body = readFileSync(builtFile(path))
  return { body, etag: `"${hash('sha1', body, 'base64url')}"` }
}

export async function pageRoutes(app: FastifyInstance): Promise<void> {
  for (const [route, path] of Object.entries(FILES)) {
    let file: ReturnType<typeof loadFile> | undefined
    app.get(route, { config: { isPublic: true } }, (_request, reply) => {
      file ??= loadFile(path)
      reply.headers({
        'content-security-policy': POLICY,
        // The page's URL contains the previewed link, which must not leak through the Referer header.
        'referrer-policy': 'strict-origin',
        'cache-control': 'no-cache',
      })
      // Other sites need CORS to load the element as a module.
      if (route.startsWith('/element')) reply.header('access-control-allow-origin', '*')
      return sendWithEtag(reply, file.etag, TYPES[extname(path)] ?? '', file.body)
    })
  }
}

import { extract } from '../../src/index.ts'

/** Returns the preview of some HTML, as if it had been fetched from `url`. */
export const previewOf = (html, { url = 'https://www.lantern.example/notes/tides', ...options } = {}) =>
  extract({ url, body: html, contentType: 'text/html' }, options)

export const meta = (name, content) => `<meta name="${name}" content="${content}">`

export const jsonLd = (value) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`

export const PROSE = `<p>${'The keeper wrote down the height of every tide for forty years, and never missed one. '.repeat(3)}</p>`

export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

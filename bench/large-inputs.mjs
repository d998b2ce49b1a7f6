// The large pages, the PDF and the stalled clients of the load benchmarks.
import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { deflateSync } from 'node:zlib'

const article = readFileSync(new URL('../examples/article.html', import.meta.url), 'utf8')
const WORDS = [...new Set(article.replace(/<[^>]*>/g, ' ').match(/\b[a-z]{3,}\b/g))]

let seed = 1
function random(below) {
  seed = (seed * 48_271) % 2_147_483_647
  return seed % below
}
const words = (count) => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(' ')

function repeatTo(bytes, part) {
  let text = ''
  while (text.length < bytes) text += part()
  return text
}

const paragraph = () => `<p>${words(60)}, ${words(20)} — ${words(10)}.</p>\n`
const pageOf = (body) =>
  Buffer.from(
    `<!doctype html><meta charset=utf-8><title>Tide tables</title><article><h1>Tide tables</h1>${paragraph()}${body}</article>`,
  )

export const prosePage = (bytes) => pageOf(repeatTo(bytes, paragraph))

export function tablePage(bytes) {
  const cells = () => [`<a href="/ports/${random(1e6)}">${words(2)}</a>`, words(4), random(1e6), random(1e4), words(3)]
  const row = () => `<tr><td>${cells().join('</td><td>')}</td></tr>\n`
  return pageOf(`<table><tr><th>Port<th>Coast<th>Ships<th>Depth<th>Notes</tr>${repeatTo(bytes, row)}</table>`)
}

export function longPdf(pages) {
  const kids = Array.from({ length: pages }, (_, index) => `${4 + index * 2} 0 R`)
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages}/Kids[${kids.join(' ')}]/MediaBox[0 0 600 800]>>`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    ...kids.flatMap((_, index) => {
      const lines = Array.from({ length: 45 }, () => `(${words(12)}) Tj T*`)
      const stream = deflateSync(`BT /F 11 Tf 15 TL 40 750 Td ${lines.join('\n')} ET`).toString('latin1')
      return [
        `<</Type/Page/Parent 2 0 R/Contents ${5 + index * 2} 0 R/Resources<</Font<</F 3 0 R>>>>>>`,
        `<</Filter/FlateDecode/Length ${stream.length}>>stream\n${stream}\nendstream`,
      ]
    }),
  ]
  let file = '%PDF-1.4\n'
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`
    file += `${index + 1} 0 obj\n${object}\nendobj\n`
  }
  const trailer = `trailer<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`
  return Buffer.from(file + table + trailer, 'latin1')
}

/** Requests a URL and reads nothing for a time. Resolves to whether the server had dropped the connection by then. */
export function stalledClient(url, milliseconds) {
  const { port, pathname, search } = new URL(url)
  const socket = connect(port, '127.0.0.1').pause()
  socket.write(`GET ${pathname}${search} HTTP/1.1\r\nhost: 127.0.0.1\r\nconnection: close\r\n\r\n`)
  return new Promise((resolve) => {
    socket.on('error', () => resolve(true))
    // A paused socket notices a reset only when it is used.
    const probe = () =>
      socket.write('\r\n', (error) => {
        resolve(Boolean(error))
        socket.destroy()
      })
    setTimeout(probe, milliseconds)
  })
}

/** Returns a figure of a process's memory in megabytes: `VmRSS` for the present, or `VmHWM` for the peak. */
export const memoryOf = (pid, name) =>
  Math.round(new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] * 0.001024)

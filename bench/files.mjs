// Measures the bytes that a preview of each file type reads. Run `npm run build`, then `node bench/files.mjs [folder]`.
// Without a folder, it creates large files with ffmpeg, exiftool, heif-enc and LibreOffice, and keeps them for reuse.
import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import {
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pipeline } from 'node:stream'
import { preview } from '../dist/index.js'

const folder = process.argv[2] ?? join(tmpdir(), 'descry-bench-files')
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] })
const ffmpeg = (line) => run('ffmpeg', '-v', 'error', '-y', ...line.split(' '))
const TAGS = '-metadata title=Tides -metadata artist=Marsh -metadata date=2021-03-04'
const noise = (size, more = '') => `-f lavfi -i color=gray:s=${size}${more},noise=alls=60:allf=t`

function makeImages() {
  for (const ending of ['jpg', 'png', 'gif', 'webp', 'tiff'])
    ffmpeg(`${noise('2400x1600')} -frames:v 1 -q 2 photo.${ending}`)
  ffmpeg(`${noise('2400x1600')} -frames:v 1 -q 90 photo.webp`)
  ffmpeg(`${noise('1200x800')} -frames:v 1 .small.png`)
  run('heif-enc', '-p', 'preset=ultrafast', '-o', 'photo.heic', '.small.png')
  run('heif-enc', '-A', '-q', '80', '-p', 'speed=9', '-o', 'photo.avif', '.small.png')
  const photos = readdirSync(folder).filter((name) => name.startsWith('photo.'))
  run('exiftool', '-overwrite_original', '-XMP:Title=Tides', '-XMP:Creator=Marsh', ...photos)
  ffmpeg(`${noise('256x256')} -frames:v 1 -pix_fmt bgra -c bmp icon.ico`)
  const dots = '<circle cx="5" cy="5" r="1"/>'.repeat(50_000)
  writeFileSync(join(folder, 'map.svg'), `<svg viewBox="0 0 90 60"><title>Tides</title>${dots}</svg>`)
}

function makeRecordings() {
  ffmpeg(`${noise('300x300')} -frames:v 1 -q 8 .cover.jpg`)
  const cover = '-i .cover.jpg -map 0 -map 1 -c:v copy -disposition:v attached_pic'
  for (const ending of ['mp3', 'm4a', 'flac']) ffmpeg(`-f lavfi -i anoisesrc=d=180 ${cover} ${TAGS} song.${ending}`)
  for (const ending of ['ogg', 'opus', 'wav']) ffmpeg(`-f lavfi -i anoisesrc=d=180 ${TAGS} song.${ending}`)
  const clip = `${noise('320x180', ':d=2')} -f lavfi -i sine=d=2`
  ffmpeg(`${clip} -preset ultrafast -b:v 1500k .clip.mp4`)
  ffmpeg(`${clip} -c:v libvpx -deadline realtime -b:v 1500k .clip.webm`)
  const repeated = (source, bytes, name) =>
    ffmpeg(
      `-stream_loop ${Math.ceil(bytes / statSync(join(folder, source)).size)} -i ${source} -c copy ${TAGS} ${name}`,
    )
  repeated('.clip.mp4', 1.02e9, 'film-index-last.mp4')
  repeated('.clip.mp4', 1.02e9, '-movflags faststart film-index-first.mp4')
  for (const ending of ['mov', 'mkv']) repeated('.clip.mp4', 1e8, `film.${ending}`)
  repeated('.clip.webm', 1e8, 'film.webm')
}

function makeDocuments() {
  const prose = Array.from({ length: 20_000 }, () => `The tide stood at ${randomBytes(24).toString('hex')}.`)
  writeFileSync(join(folder, 'log.txt'), prose.join('\n\n'))
  writeFileSync(join(folder, 'log.md'), `# Tides\n\n${prose.join('\n\n')}`)
  const items = prose.map((text) => `<item><title>${text}</title></item>`).join('')
  writeFileSync(join(folder, 'feed.rss'), `<rss><channel><title>Tides</title>${items}</channel></rss>`)
  writeFileSync(join(folder, 'blob.bin'), Buffer.concat([Buffer.alloc(16), randomBytes(5e6)]))
  const pictured = `<title>Tides</title><meta name="author" content="Marsh"><p><img src="photo.png" width="300"></p>`
  writeFileSync(join(folder, 'report.html'), `${pictured}<p>${prose.slice(0, 2000).join('</p><p>')}</p>`)
  const office = (...args) => run('soffice', '--headless', `-env:UserInstallation=file://${folder}/.office`, ...args)
  office('--infilter=HTML (StarWriter)', '--convert-to', 'docx:MS Word 2007 XML:EmbedImages', 'report.html')
  writeFileSync(join(folder, '.table.csv'), prose.join('\n'))
  office('--convert-to', 'xlsx', '.table.csv')
  renameSync(join(folder, '.table.xlsx'), join(folder, 'table.xlsx'))
  const spaces = ['office', 'drawing'].map(
    (name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
  )
  const picture = `<office:binary-data>${readFileSync(join(folder, 'photo.jpg'), 'base64')}</office:binary-data>`
  writeFileSync(
    join(folder, 'slides.fodp'),
    `<?xml version="1.0"?><office:document ${spaces.join(' ')} office:mimetype="application/vnd.oasis.opendocument.presentation">
    <office:body><office:presentation><drawing:page><drawing:frame><drawing:image>${picture}</drawing:image></drawing:frame>
    </drawing:page></office:presentation></office:body></office:document>`,
  )
  office('--convert-to', 'pptx', 'slides.fodp')
  office('--convert-to', 'odt', 'report.docx')
  office('--convert-to', 'epub', 'report.docx')
  office(
    '--convert-to',
    'pdf:writer_pdf_Export:{"ReduceImageResolution":{"type":"boolean","value":"false"}}',
    'report.docx',
  )
}

if (!process.argv[2] && !existsSync(join(folder, '.done'))) {
  mkdirSync(folder, { recursive: true })
  for (const make of [makeImages, makeRecordings, makeDocuments]) make()
  writeFileSync(join(folder, '.done'), '')
}

let sent = 0
let requests = 0
const server = createServer((request, response) => {
  const path = join(folder, basename(decodeURIComponent(request.url)))
  const { size } = statSync(path)
  const [, from, to] = /(\d+)-(\d+)/.exec(request.headers.range ?? '') ?? []
  const [start, end] = from ? [Number(from), Math.min(Number(to), size - 1)] : [0, size - 1]
  if (from) response.setHeader('content-range', `bytes ${start}-${end}/${size}`)
  response.writeHead(from ? 206 : 200, { 'content-length': end - start + 1, 'accept-ranges': 'bytes' })
  requests++
  const file = createReadStream(path, { start, end, highWaterMark: 16 * 1024 })
  pipeline(file, response, () => {})
  file.on('data', (piece) => (sent += piece.length))
})
await once(server.listen(0, '127.0.0.1'), 'listening')
const origin = `http://127.0.0.1:${server.address().port}`
const OPTIONS = { allowPrivate: true, sideRequests: false }

/** Counts the bytes that the server sent, including those still in transit when Descry closed the connection. */
async function withRanges(name) {
  sent = requests = 0
  const result = await preview(`${origin}/${encodeURIComponent(name)}`, OPTIONS)
  await new Promise((resolve) => setTimeout(resolve, 50))
  return { result, bytes: sent, requests }
}

/**
 * Counts the bytes that Descry read from the body, in 16 KB pieces. Bytes in transit depend on the network and are not
 * counted.
 */
async function withoutRanges(name) {
  let bytes = 0
  const fetch = () => {
    const path = join(folder, name)
    const pieces = createReadStream(path, { highWaterMark: 16 * 1024 })[Symbol.asyncIterator]()
    const pull = async (controller) => {
      const { value } = await pieces.next()
      bytes += value?.length ?? 0
      value ? controller.enqueue(value) : controller.close()
    }
    const body = new ReadableStream({ pull, cancel: () => pieces.return() }, { highWaterMark: 0 })
    return new Response(body, { headers: { 'content-length': statSync(path).size } })
  }
  const result = await preview(`${origin}/${encodeURIComponent(name)}`, { ...OPTIONS, fetch })
  return { result, bytes }
}

const amount = (bytes) => (bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`)
const outcome = ({ warnings }) => warnings.map(({ code }) => `warns: ${code}`).join(', ') || 'complete'

console.log('| File | Size | Sent, with ranges | Requests | Result | Read, without ranges | Result |')
console.log('| --- | ---: | ---: | ---: | --- | ---: | --- |')
for (const name of readdirSync(folder).filter((each) => !/^\.|\.(?:html|fodp)$/.test(each))) {
  const [ranged, plain] = [await withRanges(name), await withoutRanges(name)]
  const cells = [name, amount(ranged.result.size), amount(ranged.bytes), ranged.requests, outcome(ranged.result)]
  console.log(`| ${[...cells, amount(plain.bytes), outcome(plain.result)].join(' | ')} |`)
}
server.close().closeAllConnections()
